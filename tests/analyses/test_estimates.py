"""Materials from a data sheet, against values worked by hand from the published formulas."""

from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq

from tests.welds import pairs, table

STEEL = ("--ultimate-strength", 700)
FKM = ("material", "estimate", "--method", "fkm")
SHIGLEY = ("material", "estimate", "--method", "shigley")


def test_shigley(fatigue):
    part = ("--finish", "machined", "--load", "bending", "--diameter", 30, "--reliability", 0.99)
    ran = fatigue(*SHIGLEY, *STEEL, *part, "-o", "steel.yaml")
    factors = {step["symbol"]: step["value"] for step in ran.json["estimate"]}
    assert [factors[k] for k in ("ka", "kb", "ke")] == pytest.approx(
        [0.7336, 0.8617, 0.8139], abs=1e-4
    )
    curve = ran.json["material"]["curve"]
    assert (curve["stress"], curve["slope"]) == pytest.approx((180.1, 5.8), rel=5e-4)
    duty = pairs("steel.yaml", [(300, -300)], [51_824])
    assert fatigue("damage", table(np.eye(6)[0]), "-s", duty).json["max_damage"] == pytest.approx(
        1, 1e-3
    )


def test_fkm(fatigue):
    material = fatigue(*FKM, *STEEL, "--roughness", 25).json["material"]
    limits = material["fatigue_limit"]
    assert (limits["normal"], limits["shear"]) == pytest.approx((262.3, 181.8 * 0.9035), rel=5e-4)
    assert material["mean_stress_sensitivity"] == pytest.approx(0.145)


@pytest.mark.parametrize(
    ("options", "modulus", "strain", "cycles"),
    [
        ((*STEEL, "--strain-life", "uniform"), 210_000, 0.004, 9403),
        ((*STEEL, "--hardness", 200), 210_000, 0.004, 10_622),
        ((*STEEL, "--strain-life", "medians"), 210_000, 0.004, 5590),
        (("--ultimate-strength", 480, "--group", "wrought-aluminium"), 72_000, 0.006, 2371),
    ],
)
def test_strain_life(fatigue, options, modulus, strain, cycles):
    curve = fatigue(*FKM, *options, "--youngs-modulus", modulus).json["material"]["strain_life"]

    def strain_at(life):
        elastic = curve["strength"] / modulus * (2 * life) ** curve["strength_exponent"]
        return elastic + curve["ductility"] * (2 * life) ** curve["ductility_exponent"]

    assert brentq(lambda life: strain_at(life) - strain, 1, 1e9) == pytest.approx(cycles, rel=5e-4)


@pytest.mark.parametrize(
    "command", [("damage",), ("plane",), ("damage", "--plasticity", "neuber")], ids=" ".join
)
def test_every_result_says_that_it_is_estimated(fatigue, command):
    fatigue(*FKM, *STEEL, "--roughness", 25, "-o", "steel.yaml")
    duty = pairs("steel.yaml", [(300, -300)], [100])
    ran = fatigue(*command, table(np.eye(6)[0]), "-s", duty, "-o", "page.html")
    assert "estimated-material" in ran.codes
    assert "estimated material" in Path("page.html").read_text().lower()


def test_a_psd_says_so_too(fatigue):
    fatigue(*FKM, *STEEL, "-o", "steel.yaml")
    Path("psd.csv").write_text("frequency [Hz],psd [MPa^2/Hz]\n90,200\n110,200\n")
    ran = fatigue("spectral", "psd.csv", "-m", "steel.yaml", "--duration", 10)
    assert "estimated-material" in ran.codes


@pytest.mark.parametrize(
    ("options", "word"),
    [
        ((*FKM, "--ultimate-strength", 100), "250"),
        ((*FKM, "--hardness", 100, "--group", "cast-aluminium"), "steel alone"),
        ((*FKM, *STEEL, "--reliability", 0.99), "shigley"),
        ((*SHIGLEY, *STEEL, "--load", "bending", "--diameter", 300), "254"),
        ((*SHIGLEY, *STEEL, "--temperature", 900), "temperature"),
        ((*SHIGLEY, *STEEL, "--group", "nodular-iron"), "wrought steel"),
    ],
)
def test_what_lies_outside_a_method_is_refused(fatigue, options, word):
    assert fatigue(*options).refused(word)
