"""The verdict of crack and contact life."""

import json
from math import pi

import pytest

from tests.report.checker import Page
from tests.samples import ROOT, text

FRETTING = ROOT / "configs/fretting.yaml"
PARIS_LIFE = 2 * (1e-3**-0.5 - 1e-2**-0.5) / (1e-11 * (100 * pi**0.5) ** 3)


def crack(threshold=0, **more):
    units = {"rate": "m/cycle", "intensity": "MPa*sqrt(m)"}
    content = {
        "growth": {"c": 1e-11, "m": 3, "threshold": threshold, "units": units},
        "crack": {"initial": 1, "final": 10},
        "geometry": 1,
        "load": {"maximum": 100, "minimum": 0},
    }
    return "crack", text("crack.yaml", json.dumps(content | more))


@pytest.mark.parametrize(("scatter", "verdict", "status"), [(3, "pass", 0), (4, "fail", 1)])
def test_a_crack_is_judged_by_the_required_cycles(fatigue, scatter, verdict, status):
    flags = "--required-cycles", 2e5, "--scatter-factor", scatter, "--fail-above", 1
    ran = fatigue(*crack(), *flags, "-o", "c.h5", "-o", "c.md")
    assert ran.json["max_damage"] == pytest.approx(2e5 * scatter / PARIS_LIFE, rel=1e-4)
    assert (ran.json["verdict"], ran.status) == (verdict, status)
    assert f"At least 200000 cycles, times a scatter factor of {scatter}" in Page("c.md").text
    assert fatigue("report", "c.h5", "--fail-above", 1).status == status


def test_the_file_may_state_it_and_a_crack_that_never_grows_passes(fatigue):
    summary = fatigue(*crack(threshold=50, analysis={"required_cycles": 1e9})).json
    assert (summary["max_damage"], summary["verdict"]) == (0, "pass")


def test_with_no_required_life_there_is_no_verdict_and_nothing_is_dropped(fatigue):
    ran = fatigue(*crack(), "--scatter-factor", 4)
    assert ("verdict" in ran.json, ran.codes) == (False, ["unused-option"])
    assert fatigue(*crack(), "--fail-above", 1).refused("--required-cycles")
    assert fatigue(*crack(), "--required-cycles", 0).refused("--required-cycles")


def test_the_shortest_fretting_life_gives_the_verdict(fatigue):
    header = "geometry,material,friction,radius,peak_pressure,tangential_ratio,bulk_amplitude"
    rows = (f"cylinder,Al4Cu,0.75,50,157,0.45,{bulk}" for bulk in (80, 92.7))
    cases = text("cases.csv", "\n".join([header, *rows]))
    shortest = fatigue("contact", "life", FRETTING).json["tests"][0]["predicted_cycles"]
    ran = fatigue("contact", "life", cases, "--required-cycles", 1.1 * shortest, "--fail-above", 1)
    assert (ran.status, ran.json["failed_by"]) == (1, ["damage"])
    assert ran.json["max_damage"] == pytest.approx(1.1)


def test_a_case_with_no_life_cannot_pass(fatigue):
    tests = ROOT / "sample_data/fretting_lives.csv"
    ran = fatigue("contact", "life", tests, "--method", "gradient", "--required-cycles", 1)
    assert ran.refused("fretting_lives.csv", "no life to judge")
