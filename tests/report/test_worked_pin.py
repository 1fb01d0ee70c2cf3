"""The worked fibre of a pin leads a checker to the reported damage."""

import json
import math

import pytest

from tests.report.checker import reported
from tests.report.results import STEEL, damage_of
from tests.samples import ROOT, text


def pin(force, **changes):
    content = {
        "material": STEEL,
        "pin": {"scheme": "cantilever", "diameter": 20, "arm": 50},
        "load_cases": {"up": [0, force], "down": [0, -force]},
        "cycles": [{"between": ["up", "down"], "count": 1e6}],
    }
    return "pin", text("pin.yaml", json.dumps(content | changes))


@pytest.mark.parametrize(("force", "verdict"), [(2500, "Pass"), (4000, "Fail: the damage is")])
def test_a_cantilever_is_worked_to_beam_theory_with_its_margin(fatigue, force, verdict):
    _, page = reported(fatigue, *pin(force))
    damage = damage_of(force * 50 / (math.pi * 20**3 / 32))
    assert page.recalculated()["D"] == pytest.approx(damage, rel=1e-4)
    assert f"Verdict: {verdict}" in page.text
    assert f"the life is {1 / damage:.3g} times that required" in page.text


def test_other_units_are_worked_in_ours(fatigue):
    sizes = {"scheme": "double_shear", "diameter": 0.75, "bore": 0.25, "span": 3}
    result, page = reported(fatigue, *pin(2000, pin=sizes, units={"force": "lbf", "length": "in"}))
    values = page.recalculated()
    assert values["do"] == 19.05
    assert values["D"] == pytest.approx(result["max_damage"], rel=1e-4)


@pytest.mark.parametrize("rule", ["soderberg", "handbook", "goodman", "swt", "walker", "swt-fkm"])
def test_the_sample_is_worked_under_each_rule_with_its_factors(fatigue, rule):
    options = (
        "--mean-stress",
        rule,
        "--kf",
        1.1,
        "--residual-stress",
        -30,
        "--surface-factor",
        0.9,
    )
    result, page = reported(fatigue, "pin", ROOT / "configs/pin.yaml", *options)
    assert page.recalculated()["D"] == pytest.approx(result["max_damage"], rel=1e-4)


def test_a_static_failure_has_no_margin(fatigue):
    _, page = reported(fatigue, *pin(14000))
    assert page.recalculated()["Smax"] > STEEL["ultimate_strength"]
    assert "Margin: None: the part breaks" in page.text


def test_an_unlimited_life_shows_the_cut_off_that_gives_it(fatigue):
    material = STEEL | {"curve": STEEL["curve"] | {"knee": "original", "knee_cycles": 1e6}}
    _, page = reported(fatigue, *pin(2500, material=material))
    values = page.recalculated()
    assert values["Seq"] == pytest.approx(2500 * 50 / (math.pi * 20**3 / 32), rel=1e-4)
    assert (values["Se"], values["N"], values["D"]) == (200, math.inf, 0)
