"""Step numbers and frequencies that the export contradicts."""

from pathlib import Path

import pytest

from tests.samples import DATA, third_party
from tests.welds import PARENT, saved

KINDS = DATA / "calculix/kinds.frd"
"""Steps 2 and 3 are the increments of the solver's step 2. Step 6 is a mode of 1623.16 Hz."""


def between(*steps):
    cases = {f"case{step}": {"step": step} for step in steps}
    cycles = [{"between": [name, "zero"], "count": 1} for name in cases]
    return saved("duty.yaml", {"material": PARENT, "load_cases": cases, "cycles": cycles})


@pytest.mark.parametrize(
    ("steps", "is_suspect"), [((1, 2), True), ((1, 3), False), ((2, 3), False)]
)
def test_an_increment_that_is_taken_for_a_step(fatigue, steps, is_suspect):
    ran = fatigue("damage", KINDS, "-s", between(*steps))
    assert ("early-increment" in ran.codes) == is_suspect
    assert ("give step: 3." in ran.err) == is_suspect


def test_the_ends_of_two_steps_of_four_increments_are_named(fatigue):
    export = third_party("stop.frd", "faults/duty")
    warned = fatigue("damage", export, "-s", between(1, 2)).err
    assert "give step: 4." in warned
    assert "give step: 8." in warned
    assert "early-increment" not in fatigue("damage", export, "-s", between(4, 8)).codes


@pytest.mark.parametrize(("frequency", "is_suspect"), [(1620, False), (162.3, True), (16231, True)])
def test_a_slipped_decimal_point_in_a_frequency(fatigue, frequency, is_suspect):
    Path("psd.csv").write_text("frequency,base\n20,0.1\n2000,0.1\n")
    mode = {"step": 6, "frequency": frequency, "damping": 0.02, "forces": {"base": 10}}
    duty = {"material": PARENT, "duration": 1, "psd": "psd.csv", "loads": {"base": {}}}
    ran = fatigue("spectral", KINDS, "-s", saved("duty.yaml", duty | {"modes": [mode]}))
    assert ("mode-frequency" in ran.codes) == is_suspect
