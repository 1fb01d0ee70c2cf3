"""findings, failed_by, --fail-on and accept."""

import re
from pathlib import Path

import pytest

from fatigue_cli import api
from fatigue_cli.model.findings import CODES
from tests.samples import DATA, NOSE_GEAR, ROOT, SAMPLE, plain_hdf5, spectrum, uniaxial

REASON = "Shaken down <b>in the proof test</b>"


@pytest.fixture
def yielding(fatigue):
    """Point 1 is above the yield strength of 524 MPa, and lasts."""

    def call(*flags, stress=530, count=10, **keys):
        loads = spectrum(cycles=[{"between": ["a", "b"], "count": count}], **keys)
        return fatigue("damage", plain_hdf5(uniaxial([9, stress], [0, 0])), "-s", loads, *flags)

    return call


def test_a_warning_has_a_code_and_a_point_and_fails_nothing(yielding):
    ran = yielding("--fail-above", 1)
    (warning,) = (one for one in ran.json["findings"] if one["level"] == "warning")
    assert (warning["code"], warning["point"]) == ("above-yield", 1)
    assert ran.json["warnings"] == [warning["message"]]
    assert len(ran.json["notes"]) == len(ran.json["findings"]) - 1
    assert (ran.status, ran.json["verdict"], ran.json["failed_by"]) == (0, "pass", [])


def test_the_sample_fork_has_no_warning(fatigue):
    assert fatigue("damage", SAMPLE, "-s", NOSE_GEAR, "--fail-on", "warning").status == 0


def test_failed_by_gives_the_reasons(yielding):
    assert yielding(count=1e7).json["failed_by"] == ["damage"]
    assert yielding(stress=600).json["failed_by"] == ["damage", "static"]


@pytest.mark.parametrize("gate", ["above-yield", "warning", "near-tie,Above_Yield"])
def test_fail_on_makes_a_gate(yielding, gate):
    for ran in (yielding("--fail-on", gate), yielding(analysis={"fail_on": gate})):
        outcome = ran.status, ran.json["verdict"], ran.json["failed_by"]
        assert outcome == (1, "fail", ["above-yield"])
        assert "gate: --fail-on" in ran.err


def test_fail_on_passes_other_findings_and_refuses_unknown_codes(yielding):
    assert yielding("--fail-on", "coarse-mesh").status == 0
    assert yielding("--fail-on", "above-yeild").refused('"above-yield"')


def test_an_accepted_finding_is_a_note_with_its_reason_in_the_report(fatigue, yielding):
    flags = "--fail-on", "warning,above-yield", "-o", "a.h5"
    ran = yielding(*flags, accept={"above-yield": REASON})
    (accepted,) = (one for one in ran.json["findings"] if "accepted" in one)
    assert (accepted["level"], accepted["accepted"]) == ("note", REASON)
    assert (ran.status, ran.json["warnings"], ran.json["verdict"]) == (0, [], "pass")
    assert fatigue("report", "a.h5", "-o", "a.html", "--fail-on", "warning").status == 0
    assert "Shaken down &lt;b&gt;in the proof test" in Path("a.html").read_text()


def test_accept_needs_a_known_code_and_a_reason_and_cannot_mend_a_broken_part(yielding):
    assert yielding(accept={"above-yeild": "x"}).refused("spectrum.yaml, line", "above-yield")
    assert yielding(accept={"above-yield": " "}).refused("spectrum.yaml, line", "reason")
    assert yielding(stress=600, accept={"static-failure": "x"}).refused("cannot be accepted")
    assert "coarse-mesh is accepted, but" in str(yielding(accept={"coarse-mesh": "x"}).json)


def test_a_report_gates_on_stored_findings(fatigue, yielding):
    yielding("-o", "a.h5")
    ran = fatigue("report", "a.h5", "--fail-on", "above-yield", "-o", "a.xml")
    assert (ran.status, ran.json["failed_by"]) == (1, ["above-yield"])
    assert "<failure" in Path("a.xml").read_text()


def test_the_api_takes_gates_and_acceptances(yielding):
    yielding()
    with pytest.warns(api.FatigueWarning, match="yield"):
        gated = api.damage("export.h5", spectrum="spectrum.yaml", fail_on="warning")
    accepted = api.damage(
        "export.h5", spectrum="spectrum.yaml", fail_on="warning", accept={"above-yield": "Seen"}
    )
    assert (gated.summary["verdict"], accepted.summary["verdict"]) == ("fail", "pass")


@pytest.mark.parametrize("file", sorted(DATA.glob("version-*/damage*.h5")), ids=str)
def test_an_earlier_result_gains_findings(file):
    summary = api.read_result(file).summary
    assert len(summary["findings"]) == len(summary["notes"] + summary["warnings"])
    assert bool(summary["failed_by"]) == (summary["verdict"] == "fail")


def test_every_code_is_in_the_manual_and_raised_somewhere():
    tables = (ROOT / "docs/findings.md").read_text().partition("## Codes")[2]
    assert sorted(re.findall(r"(?m)^\| `([a-z-]+)` \|", tables)) == sorted(CODES)
    source = "".join(file.read_text() for file in ROOT.glob("fatigue_cli/**/*.py"))
    assert [code for code in CODES if f'"{code}"' not in source] == []
