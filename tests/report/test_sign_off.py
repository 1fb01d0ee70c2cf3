"""What every page that is signed must hold, from a run and from a stored result."""

import json
from pathlib import Path

import pytest

from fatigue_cli.assessment.run import Run
from fatigue_cli.report.content import Alarm
from fatigue_cli.report.working import Working
from tests.report.checker import Page
from tests.report.results import STEEL
from tests.samples import plain_hdf5, spectrum, text, uniaxial

SOURCE, REASON = "Tests <i>of</i> *2020*", "See <b>note</b> | 7"
METAL = STEEL | {
    "source": SOURCE,
    "yield_strength": 300,
    "ultimate_strength": 500,
    "shear_curve": STEEL["curve"] | {"stress": 120},
    "fatigue_limit": {"normal": 200, "shear": 120},
    "youngs_modulus": 210000,
    "poisson_ratio": 0.3,
    "critical_distance": 0.05,
}


def plane(accept):
    loads = spectrum(material=METAL, accept=accept)
    return "plane", plain_hdf5(uniaxial([350.0], [0.0])), "-s", loads


def spectral(accept):
    psd = text("load.csv", "f,push\n10,5\n30,5\n")
    loads = {"material": METAL, "duration": 10, "psd": psd, "loads": {"push": {"step": 1}}}
    file = text("loads.yaml", json.dumps(loads | {"accept": accept}))
    return "spectral", plain_hdf5(uniaxial([12.0])), "-s", file


def crack(accept):
    units = {"rate": "m/cycle", "intensity": "MPa*sqrt(m)"}
    content = {
        "growth": {"c": 1e-11, "m": 3, "units": units, "source": SOURCE},
        "crack": {"initial": 1, "final": 10},
        "geometry": 1.12,
        "load": {"maximum": 100, "minimum": 0},
        "accept": accept,
    }
    return "crack", text("crack.yaml", json.dumps(content)), "--seed", 1


def pin(accept):
    content = {
        "material": METAL,
        "pin": {"scheme": "cantilever", "diameter": 20, "arm": 50},
        "load_cases": {"up": [0, 5500], "off": "zero"},
        "cycles": [{"between": ["up", "off"], "count": 100}],
        "accept": accept,
    }
    return "pin", text("pin.yaml", json.dumps(content))


def contact(*words):
    def command(accept):
        case = {"geometry": "cylinder", "radius": 50, "friction": 0.8, "peak_pressure": 400}
        case |= {"tangential_ratio": 0.6, "bulk_amplitude": 100, "material": METAL}
        return "contact", *words, text("case.yaml", json.dumps(case | {"accept": accept}))

    return command


every_kind = pytest.mark.parametrize(
    ("command", "code"),
    [
        (plane, "above-yield"),
        (spectral, "above-yield"),
        (crack, "unused-option"),
        (pin, "above-yield"),
        (contact("stress"), "above-yield"),
        (contact("life", "--method", "point"), "above-yield"),
        (contact("angle"), "above-yield"),
    ],
)


@every_kind
def test_a_stored_result_gives_the_page_of_its_run_with_the_reasons(fatigue, command, code):
    outputs = ("-o", "run.h5", "-o", "run.md")
    assert fatigue(*command({code: REASON}), "--fail-on", code, *outputs).status == 0
    assert fatigue("report", "run.h5", "-o", "stored.html", "-o", "stored.md").status == 0
    pages = [Page(name) for name in ("run.md", "stored.md", "stored.html")]
    for page in pages:
        assert page.recalculated() == pages[0].recalculated()
        assert [(row["Code"], row["Reason"]) for row in page.rows("Reason")] == [(code, REASON)]
        assert len(page.rows("Signature", "Date")) == 3
        for words in ("Requirement and verdict", "Method and assumptions", SOURCE):
            assert words in page.text
        assert "<i>of" not in page.markup


@every_kind
def test_a_finding_that_is_a_gate_is_named_beside_the_verdict(fatigue, command, code):
    assert fatigue(*command({}), "--fail-on", code, "-o", "run.md").status == 1
    assert f"he finding {code}" in Page("run.md").text


@every_kind
def test_a_result_with_no_worked_numbers_still_gives_a_page(fatigue, monkeypatch, command, code):
    def as_earlier(run, kind, job, summary, details, /, *others, **record):
        kept = {key: value for key, value in details.items() if key not in ("working", "loads")}
        return result(run, kind, job, summary, kept, *others, **record)

    result = Run.result
    monkeypatch.setattr(Run, "result", as_earlier)
    assert fatigue(*command({}), "-o", "run.h5").status == 0
    assert fatigue("report", "run.h5", "-o", "stored.md").status == 0
    page = Path("stored.md").read_text()
    assert "Requirement and verdict" in page
    assert ("Run the analysis again" in page) == (command is not pin)


@every_kind
def test_a_terminal_gets_no_worked_point(fatigue, command, code):
    shown = fatigue(*command({}), "--format", "table").out
    assert shown
    assert "Worked" not in shown
    assert "Requirement" not in shown


def test_a_step_that_misses_the_analysis_is_marked():
    working = Working()
    working.given("Stress", "S", -3, "MPa")
    working.step("Its square", "Q = S^2", reported=9.1)
    table = working.table("Steps")
    assert table.rows[1][1:4] == ("Q = S^2", "(-3)^2", "9.1")
    assert isinstance(table.rows[1][3], Alarm)
    assert table.caption == "Check Q: these numbers give 9, and the analysis gave 9.1."
