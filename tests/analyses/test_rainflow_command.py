import io
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
import rainflow as peer

from tests.samples import NOSE_GEAR, text, third_party_signal

ASTM = "-2\n1\n-3\n5\n-1\n3\n-4\n4\n-2\n"


def tally(found):
    return {(cycle["range"], cycle["mean"]): cycle["count"] for cycle in found["cycles"]}


def by_peer(signal):
    found = Counter()
    for size, mean, count, *_ in peer.extract_cycles(signal):
        found[size, mean] += count
    return found


def test_the_example_of_astm_e1049_with_all_that_follows_from_it(fatigue):
    flags = "--bins", 2, "--slope", 2, "--equivalent-cycles", 10
    found = fatigue("loads", "--rainflow", text("s.csv", ASTM), *flags).json
    assert list(tally(found).items()) == [
        *(((9, 0.5), 0.5), ((8, 0), 0.5), ((8, 1), 0.5), ((6, 1), 0.5)),
        *(((4, -1), 0.5), ((4, 1), 1), ((3, -0.5), 0.5)),
    ]
    assert [found[key] for key in ("samples", "minimum", "maximum", "total_cycles")] == [
        9,
        -4,
        5,
        4,
    ]
    levels = [(level["range"], level["count"]) for level in found["exceedance"]]
    assert levels == [(9, 0.5), (8, 1.5), (6, 2), (4, 3.5), (3, 4)]
    edges = {"range_edges": [0, 4.5, 9], "mean_edges": [-1, 0, 1]}
    assert found["matrix"] == {"counts": [[1, 1], [0, 2]], **edges}
    squares = 0.5 * 81 + 64 + 0.5 * 36 + 1.5 * 16 + 0.5 * 9
    assert found["equivalent_loads"][0]["range"] == pytest.approx((squares / 10) ** 0.5)


def test_the_residue_the_gate_and_the_top(fatigue):
    command = "loads", "--rainflow", text("s.csv", ASTM), "--residue", "repeat"
    assert tally(fatigue(*command).json) == {(9, 0.5): 1, (7, 0.5): 1, (4, 1): 1, (3, -0.5): 1}
    assert list(tally(fatigue(*command, "--top", 2).json)) == [(9, 0.5), (7, 0.5)]
    assert fatigue(*command, "--top", 0).json["cycles"] == []
    for gate, left_out in ((4, 1), ("50%", 2), (10, 4)):
        found = fatigue(*command, "--gate", gate).json
        assert (found["total_cycles"], found["gated_cycles"]) == (4 - left_out, left_out)


@pytest.mark.parametrize("form", ["json", "table", "csv"])
@pytest.mark.parametrize("signal", ["3\n3\n3\n", "3\n"])
def test_a_constant_signal_has_no_cycles(fatigue, signal, form):
    ran = fatigue("loads", "--rainflow", text("s.csv", signal), "--format", form)
    assert (ran.status, "constant" in ran.err) == (0, True)


def test_a_long_measured_series_equals_the_rainflow_package(fatigue):
    path = third_party_signal("long_series.csv")
    found, expected = fatigue("loads", "--rainflow", path).json, by_peer(np.loadtxt(path))
    assert tally(found) == expected
    assert len(found["exceedance"]) <= 200
    for level in found["exceedance"]:
        assert level["count"] == sum(
            n for (size, _), n in expected.items() if size >= level["range"]
        )


class Pipe(io.RawIOBase):
    """It cannot seek, and gives little at a time."""

    def __init__(self, content):
        self.content = io.BytesIO(content)

    def readable(self):
        return True

    def readinto(self, buffer):
        return self.content.readinto(memoryview(buffer)[:4093])


def test_a_pipe_of_many_pieces_is_counted_with_no_copy(fatigue, monkeypatch):
    signal = np.random.default_rng(1).integers(-9, 9, 60_000)
    content = "".join(f"{'x' * 80},{value}\n" for value in signal)
    stream = io.BufferedReader(Pipe(f"remark,Fz [kN]\n{content}".encode()))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(stream))
    monkeypatch.setattr("shutil.copyfileobj", None)
    found = fatigue("loads", "--rainflow", "-").json
    assert (found["channel"], found["unit"], tally(found)) == ("Fz", "kN", by_peer(signal))


def test_a_channel_is_chosen_by_name_or_number_and_never_guessed(fatigue):
    command = "loads", "--rainflow", text("s.csv", "Time,Fz,Fx\n0,0,0\n1,2,5\n2,0,0\n")
    assert fatigue(*command).refused("2 channels", "--channel", "2 (Fz), 3 (Fx)")
    assert tally(fatigue(*command, "--channel", "fx").json) == {(5, 2.5): 1}
    assert fatigue("loads", "--rainflow", text("t.csv", "T,F\n0,1\n9,3\n0,1\n")).refused(
        "2 channels"
    )
    assert tally(fatigue(*command, "--channel", 2).json) == {(2, 1): 1}
    assert fatigue("loads", "--rainflow", text("t.csv", "t,Fz\n0,1\n1,3\n")).json["channel"] == "Fz"


@pytest.mark.parametrize("bad", ["nan", "inf", "", "1e300"])
def test_a_gap_in_the_signal_is_refused_with_its_line(fatigue, bad):
    signal = text("s.csv", f"t,Fz\n0,1\n1,3\n2,{bad}\n3,0\n")
    assert fatigue("loads", "--rainflow", signal).refused("s.csv, line 4")


def test_options_of_a_count_are_not_ignored_on_a_spectrum(fatigue):
    ran = fatigue("loads", NOSE_GEAR, "--gate", 0)
    assert (ran.status, "--gate: it goes with --rainflow" in ran.err) == (2, True)


def test_the_count_is_written_as_a_table_and_a_report(fatigue, columns):
    fatigue("loads", "--rainflow", text("s.csv", ASTM), "-o", "c.csv", "-o", "c.html")
    assert list(columns("c.csv")["range"]) == [9, 8, 8, 6, 4, 4, 3]
    assert "Range-mean matrix" in Path("c.html").read_text(encoding="utf-8")
