import csv
import io
import re
from pathlib import Path

import pytest

from tests.samples import FORK, NOSE_GEAR, PATCH, plain_hdf5, spectrum, text, uniaxial


def test_a_report_needs_only_the_result_and_gives_each_hot_spots_shares(fatigue):
    Path("fork.frd").write_bytes(FORK.read_bytes())
    summary = fatigue("damage", "fork.frd", "-s", NOSE_GEAR, "-o", "d.h5").json
    Path("fork.frd").unlink()
    spots = fatigue("report", "d.h5", "--top", 6).json["hot_spots"]
    assert [spot["point"] for spot in spots] == [spot["point"] for spot in summary["hot_spots"][:6]]
    for spot in spots:
        events = [*spot["cycles"], *spot["counted_events"]]
        assert sum(event["damage"] for event in events) == pytest.approx(spot["damage"])
        assert max(events, key=lambda event: event["share"])["cycle"] == spot["governing_cycle"]
    table = fatigue("report", "d.h5", "--format", "table").out
    assert re.search(r"PASS .* at node \d+(?s:.*)Inline tow +320000 .* \d+\.\d%", table)


def test_the_hand_check_shows_every_step(fatigue):
    export = plain_hdf5(uniaxial([200], [-100]))
    table = fatigue("damage", export, "-s", spectrum(), "--explain", 0, "--format", "table").out
    equivalent = 200 * 1.5**0.49
    life = 10**14.86 / (equivalent / 6.894757) ** 5.8
    assert re.search(r"1000 +a +200.0 +0.0 +0.0\n +b +0.0 +0.0 +-100.0", table)
    row = f"1 200.0 -100.0 50.0 150.0 -0.50 handbook {equivalent:.1f} {life:.0f} {1000 / life:.3g}"
    assert row in " ".join(table.split())


@pytest.mark.parametrize("name", ["[bold]x[/]", "[/oops]", "=1+1", "$\\frac{$", "\x1b[2Jx", "着陆"])
def test_a_name_stays_text(fatigue, name):
    loads = spectrum(
        load_cases={name: {"step": 1}}, cycles=[{"between": [name, "zero"], "count": 1}]
    )
    shown = name.replace("\x1b", "\\x1b")
    for command in (
        ("loads", loads),
        ("damage", PATCH, "-s", loads, "--explain", 101, "-o", "d.h5"),
        ("report", "d.h5", "-o", "d.png"),
    ):
        ran = fatigue(*command, "--format", "table")
        assert shown in ran.out
        assert (ran.status, "\x1b" in ran.out + ran.err) == (0, False)
    (row,) = csv.DictReader(io.StringIO(fatigue("loads", loads, "--format", "csv").out))
    assert row["between"] == "'" * name.startswith("=") + f"{shown} / zero"


@pytest.mark.parametrize(
    ("command", "column", "rows"),
    [
        (("loads", NOSE_GEAR), "occurrences", 7),
        (("stress", FORK), "max_mises", 3),
        (("stress", FORK, "--point", 1), "sxz", 3),
        (("damage", FORK, "-s", NOSE_GEAR), "damage", 10),
        (("damage", FORK, "-s", NOSE_GEAR, "--explain", 1), "amplitude", 9),
    ],
)
def test_each_command_has_a_csv_and_a_table(fatigue, command, column, rows):
    table = csv.DictReader(io.StringIO(fatigue(*command, "--format", "csv").out))
    assert len([float(row[column]) for row in table]) == rows
    assert "─" in fatigue(*command, "--format", "table").out


def test_a_report_does_not_follow_json_to_a_result_that_was_since_replaced(fatigue):
    stale = text("run.json", fatigue("damage", PATCH, "-s", spectrum(), "-o", "d.h5").out)
    fatigue("damage", PATCH, "-s", spectrum(life={"blocks": 2}), "-o", "d.h5")
    assert fatigue("report", stale).refused("d.h5", "replaced")
