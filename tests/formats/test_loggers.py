"""The files of loggers, and the gaps in signals."""

from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
import pytest
import rainflow

from fatigue_cli.formats import table
from fatigue_cli.formats.signals import read_signals
from fatigue_cli.formats.sources import Sources
from tests import loggers
from tests.loggers import ASTM, COUNTS
from tests.samples import plain_hdf5, spectrum, text, uniaxial

WRITERS = {
    "TOA5": loggers.campbell,
    "LVM": loggers.labview,
    "LVM with no times": partial(loggers.labview, "No"),
    "LVM in segments, with decimal commas": loggers.segments,
    "MDF 4": loggers.mdf,
    "MDF 3": partial(loggers.mdf, "3.30"),
    "TDMS": loggers.tdms,
}
GAPPED = "time,Fz\n0,-2\n1,1\n2,-3\n3,5\n4,{}\n5,{}\n6,-4\n7,4\n8,-2\n"


def by_range(counted):
    counts = Counter()
    for cycle in counted["cycles"]:
        counts[cycle["range"]] += cycle["count"]
    return counts


@pytest.mark.parametrize("kind", WRITERS)
def test_a_logger_gives_its_values_unit_and_time_step(kind):
    name = WRITERS[kind]()
    with Sources(digests=False) as sources:
        signals = read_signals(sources.open(name), ["fz"])
    assert (signals.names, signals.units) == (("Fz",), ("kN",))
    assert signals.values[:, 0].tolist() == ASTM
    assert signals.time_step == pytest.approx(0.25)


def test_the_stamp_and_the_record_of_toa5_are_no_channels(fatigue):
    ran = fatigue("loads", "--rainflow", loggers.campbell())
    assert (by_range(ran.json), ran.json["findings"]) == (COUNTS, [])
    name = loggers.campbell([1, 2, '"NAN"', 4])
    assert fatigue("loads", "--rainflow", name).refused("line 7", "NAN", "--gaps split")


def test_segments_with_other_units_are_not_joined(fatigue):
    name = loggers.labview(parts=(4, 9), units=("kN", "N"))
    assert fatigue("loads", "--rainflow", name, "--channel", "Fz").refused(
        "other channels or units"
    )


def test_a_recording_can_be_piped_and_names_its_other_channels(shell):
    counted = shell(f"cat {loggers.tdms()} | fatigue loads --rainflow - --channel Rig/Fz").json
    assert by_range(counted) == COUNTS
    assert "Rig/Speed" in counted["notes"][0]


def test_invalid_samples_of_mdf_are_a_gap(fatigue):
    command = "loads", "--rainflow", loggers.mdf(invalid=(4, 5)), "--channel", "Fz"
    assert fatigue(*command).refused("sample 5", "--gaps split")
    assert by_range(fatigue(*command, "--gaps", "split").json) == {3: 0.5, 4: 0.5, 8: 1, 6: 0.5}


@pytest.mark.parametrize("write", [loggers.mdf, loggers.tdms])
def test_a_recording_that_is_cut_or_not_on_one_time_base_is_refused(fatigue, write):
    name = write()
    history = {"file": name, "channels": {"Fz": "a", "Speed": "a"}, "count": 1}
    loads = spectrum(load_cases={"a": {"step": 1}}, cycles=[], histories=[history])
    assert fatigue("loads", loads).refused(name, "not sampled at the same times")
    Path(name).write_bytes(
        Path(name).read_bytes()[:-7] if "tdms" in name else Path(name).read_bytes()[:700]
    )
    assert fatigue("loads", "--rainflow", name, "--channel", "Fz").refused(name)


@pytest.mark.parametrize("missing", ["NaN", "", "#N/A", "#NV", "null"])
def test_each_stretch_between_gaps_is_counted_by_itself(fatigue, missing):
    name = text("s.csv", GAPPED.format(missing, missing))
    assert fatigue("loads", "--rainflow", name).refused("line 6", "--gaps split")
    ran = fatigue("loads", "--rainflow", name, "--gaps", "split")
    assert by_range(ran.json) == {3: 0.5, 4: 0.5, 8: 1, 6: 0.5}
    assert [ran.json[key] for key in ("samples", "stretches", "left_out_samples")] == [7, 2, 2]
    assert ran.codes == ["gaps"]
    assert "(line 6)" in ran.err


@pytest.mark.parametrize("hidden", ["####", "Inf", "#DIV/0!", "overload"])
def test_a_value_that_is_hidden_or_out_of_range_is_no_gap(fatigue, hidden):
    name = text("s.csv", GAPPED.format(0, hidden))
    assert fatigue("loads", "--rainflow", name, "--gaps", "split").refused("line 7", hidden)


def test_a_jump_in_an_even_time_is_a_gap_but_uneven_times_have_none(fatigue):
    def counted(times, *flags):
        rows = "".join(f"{time},{value}\n" for time, value in zip(times, ASTM, strict=True))
        return fatigue("loads", "--rainflow", text("s.csv", f"time,Fz\n{rows}"), *flags)

    jumping = [0, 1, 2, 3, 60, 61, 62, 63, 64]
    assert (counted(jumping).codes, by_range(counted(jumping).json)) == (["gaps"], COUNTS)
    assert 9 not in by_range(counted(jumping, "--gaps", "split").json)
    assert counted([0, 1, 4, 5, 60, 62, 70, 73, 90]).codes == []
    assert counted(range(9), "--gaps", "split").codes == []


@pytest.mark.parametrize("seed", range(5))
def test_stretches_do_not_depend_on_where_a_stream_is_cut(fatigue, monkeypatch, seed):
    random = np.random.default_rng(seed)
    values = np.where(random.random(3000) < 0.03, np.nan, random.integers(-99, 99, 3000))
    values[600:1300] = np.nan
    monkeypatch.setattr(
        table.stream_table, "__defaults__", (*table.stream_table.__defaults__[:-1], 64)
    )
    name = text("s.csv", "Fz\n" + "".join(f"{value}\n" for value in values))
    expected = Counter()
    for stretch in np.ma.clump_unmasked(np.ma.masked_invalid(values)):
        part = values[stretch].tolist()
        # That package needs three samples, and a repeated one changes no count.
        for size, count in rainflow.count_cycles([*part, part[-1], part[-1]]):
            expected[size] += count * (size > 0)
    assert by_range(fatigue("loads", "--rainflow", name, "--gaps", "split").json) == +expected


@pytest.mark.parametrize("command", ["damage", "plane"])
def test_a_split_history_does_the_damage_of_its_stretches(fatigue, command):
    def run(*histories, flags=()):
        listed = [{"channels": {"Fz": "a"}, "count": 1e4} | history for history in histories]
        curve = {"type": "basquin", "measure": "amplitude", "stress": 90, "cycles": 1e6, "slope": 5}
        material = {"yield_strength": 900, "curve": curve, "shear_curve": curve | {"stress": 60}}
        loads = spectrum(
            material=material, load_cases={"a": {"step": 1}}, cycles=[], histories=listed
        )
        return fatigue(command, plain_hdf5(uniaxial([40, 30])), "-s", loads, *flags)

    gapped = text("s.csv", GAPPED.format("NaN", "NaN"))
    parts = text("a.csv", "Fz\n-2\n1\n-3\n5\n"), text("b.csv", "Fz\n-4\n4\n-2\n")
    assert run({"file": gapped}).refused("gaps: split")
    split = run({"file": gapped, "gaps": "split"}, {"file": parts[0]}, flags=("-o", "r.md"))
    apart = run(*({"file": name} for name in (*parts, parts[0])))
    assert split.json["max_damage"] == pytest.approx(apart.json["max_damage"])
    assert "gaps" in split.codes
    assert "s.csv, stretch 2" in Path("r.md").read_text()
