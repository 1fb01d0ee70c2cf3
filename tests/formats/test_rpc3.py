import re
from pathlib import Path

import numpy as np
import pytest

from fatigue_cli.formats.signal_files import rpc3
from fatigue_cli.formats.signals import read_signals
from fatigue_cli.formats.sources import Sources
from tests.samples import text, third_party_signal

STORED = np.random.default_rng(0).integers(-32768, 32767, (2, 1280))


def recording(stored=STORED, kind="<i2", **changes):
    """Five frames of 256 points in groups of 512, so that the last group is padded."""
    header = {
        "FORMAT": "BINARY_IEEE_BIG_END" if kind[0] == ">" else "BINARY",
        "NUM_HEADER_BLOCKS": 5,
        "DATA_TYPE": "FLOATING_POINT" if "f" in kind else "SHORT_INTEGER",
        "CHANNELS": 2,
        "FRAMES": 5,
        "PTS_PER_FRAME": 256,
        "PTS_PER_GROUP": 512,
        "DELTA_T": 0.01,
        "DESC.CHAN_1": "Fz",
        "UNITS.CHAN_1": "kN",
        "SCALE.CHAN_1": 0.5,
        "SCALE.CHAN_2": 1,
    } | changes
    records = "".join(key.ljust(32, "\0") + str(v).ljust(96, "\0") for key, v in header.items())
    groups = np.pad(stored, [(0, 0), (0, 256)]).reshape(2, 3, 512).transpose(1, 0, 2)
    Path("s.rsp").write_bytes(records.encode().ljust(2560, b"\0") + groups.astype(kind).tobytes())
    return "s.rsp"


def read(name, *wanted):
    with Sources(digests=False) as sources:
        return read_signals(sources.open(str(name)), wanted)


@pytest.mark.parametrize("kind", ["<i2", ">i2", "<f4"])
def test_channels_come_out_of_their_groups_without_the_padding(kind, monkeypatch):
    monkeypatch.setattr(rpc3, "PIECE_BYTES", 4096)
    found = read(recording(kind=kind), "2", "fz")
    np.testing.assert_array_equal(found.values, STORED[::-1].T * [1, 1 if "f" in kind else 0.5])
    assert (found.names, found.units, found.time_step) == (("channel 2", "Fz"), (None, "kN"), 0.01)
    assert len(found.warnings) == ("f" in kind)
    assert len(read(recording(SAMPLES=1100), "1").values) == 1100


def test_a_file_of_ncode_has_the_statistics_that_its_header_states():
    path = third_party_signal("SignalExample.rsp")
    stated = re.findall(rb"NCODE_STAT1_CHAN_\d\0+([^\0]+)", path.read_bytes())
    expected = np.array([each.split(b",") for each in stated], float)
    values = read(path, *"12345").values
    found = np.c_[values.max(0), values.min(0), values.mean(0), values.std(0, ddof=1)]
    # The statistics were taken before the values were rounded to 16 bits.
    assert (np.abs(found - expected[:, :4]) <= 2 * expected[:, :1] / 32767).all()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"FRAMES": 2**30}, "ends before"),
        ({"NUM_HEADER_BLOCKS": 1e9}, "NUM_HEADER_BLOCKS"),
        ({"PTS_PER_GROUP": 0}, "PTS_PER_GROUP"),
        ({"SCALE.CHAN_1": "nan"}, "SCALE.CHAN_1"),
        ({"FORMAT": "ASCII"}, "ASCII"),
        ({"FILE_TYPE": "MATRIX"}, "MATRIX"),
        ({"stored": np.where(np.arange(1280) == 700, np.nan, STORED), "kind": "<f4"}, "sample 701"),
    ],
)
def test_what_cannot_be_read_is_refused(fatigue, changes, words):
    assert fatigue("loads", "--rainflow", recording(**changes), "--channel", 1).refused(words)


def test_a_table_has_a_time_step_only_if_its_time_is_even():
    assert read(text("s.csv", "time [ms],F\n0,1\n2,5\n4,1\n")).time_step == 0.002
    assert read(text("s.csv", "time,F\n0,1\n2,5\n3,1\n")).time_step is None
    assert "backward" in read(text("s.csv", "time,F\n0,1\n2,5\n1,1\n"), "F").warnings[0].message
