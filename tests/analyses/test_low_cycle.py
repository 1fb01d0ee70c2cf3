"""Strain-life in `damage`, and the strain and energy criteria in `plane`."""

import json
from pathlib import Path

import meshio
import numpy as np
import pytest

from fatigue_cli.methods.low_cycle import STRAIN_CRITERIA
from tests import groove
from tests.methods.low_cycle import metal
from tests.methods.low_cycle.metal import MATERIAL
from tests.samples import FORK, ROOT, plain_hdf5, spectrum, text, uniaxial

PEAK = metal.tip_at(1e4)[2]
NEUBER = "--plasticity", "neuber"


def steel(**changes):
    content = {key: value for key, value in (MATERIAL | changes).items() if value is not None}
    return "-m", text("steel.yaml", json.dumps(content))


def reversed_load(peak=PEAK):
    return plain_hdf5(uniaxial([peak, 10], [-peak, -10])), "-s", spectrum(material=MATERIAL)


def sequence(loads, **more):
    cases = {f"c{k}": {"combine": {"unit": load}} for k, load in enumerate(loads)}
    events = [{"name": "flight", "steps": list(cases), "count": 10, **more}]
    name = spectrum(
        material=MATERIAL, load_cases={"unit": {"step": 1}} | cases, cycles=None, sequences=events
    )
    return plain_hdf5(uniaxial([1.0, 0.1])), "-s", name


def solved(stress, strain):
    """One file for each step, as (steps, 6) of a single node."""
    for step, tensors in enumerate(zip(stress, strain, strict=True)):
        arrays = {name: [own] for name, own in zip(("stress", "strain"), tensors, strict=True)}
        meshio.write(f"{step}.vtu", meshio.Mesh([[0.0, 0, 0]], [("vertex", [[0]])], arrays))
    return *(f"{step}.vtu" for step in range(len(stress))), *steel(), "--plasticity", "solver"


@pytest.mark.parametrize("rule", ["swt", "morrow", "none"])
def test_damage_is_the_count_over_the_life_on_the_curve(fatigue, rule):
    summary = fatigue(
        "damage", *reversed_load(), *NEUBER, "--mean-stress", rule, "--explain", 0
    ).json
    assert (summary["max_damage"], summary["warnings"]) == (pytest.approx(0.1), [])
    (loop,) = summary["explain"]["counted_events"][0]["cycles"]
    found = loop["maximum"], loop["strain_amplitude"], loop["elastic_maximum"]
    assert found == pytest.approx(metal.tip_at(1e4))


def test_both_commands_sum_a_sequence_with_memory(fatigue):
    loads = [-900, 700, 100, 500, -200, 600]
    stress, strain = metal.remembered(loads)
    tips = [(1, 0), (3, 2), (5, 4)]
    expected = sum(10 / metal.swt_life(stress[a], (strain[a] - strain[b]) / 2) for a, b in tips)
    for command in (("damage", *NEUBER), ("plane", "--criterion", "swt")):
        assert fatigue(*command, *sequence(loads)).json["max_damage"] == pytest.approx(expected)


def test_a_history_that_occurs_once_starts_from_rest_and_leaves_half_cycles(fatigue):
    loads = [0, 500, -800, 300, -100, 900, 200]
    text("load.csv", "\n".join(map(str, ["F", *loads])))
    events = [
        {"name": "run", "file": "load.csv", "channels": {"F": "a"}, "count": 1, "residue": "half"}
    ]
    name = spectrum(material=MATERIAL, load_cases={"a": {"step": 1}}, cycles=None, histories=events)
    stress, strain = metal.remembered(loads)
    tips = [(1, 0, 0.5), (1, 2, 0.5), (3, 4, 1), (5, 2, 0.5), (5, 6, 0.5)]
    expected = sum(n / metal.swt_life(stress[a], (strain[a] - strain[b]) / 2) for a, b, n in tips)
    for command in (("damage", *NEUBER), ("plane", "--criterion", "swt")):
        found = fatigue(*command, plain_hdf5(uniaxial([1.0, 0.1])), "-s", name).json
        assert found["max_damage"] == pytest.approx(expected)


def test_glinka_gives_less_and_the_load_factor_reaches_the_limit(fatigue):
    summary = fatigue("damage", *reversed_load(), *NEUBER, "--load-factor").json
    assert summary["min_load_factor"] == pytest.approx(metal.tip_at(1e3)[2] / PEAK, rel=1e-5)
    assert fatigue("damage", *reversed_load(), "--plasticity", "glinka").json["max_damage"] < 0.07


@pytest.mark.parametrize("command", [("damage", *NEUBER), ("plane", *NEUBER, "--criterion", "all")])
def test_units_and_factors_act_as_stated(fatigue, command):
    def damage(*flags, peak=PEAK):
        return fatigue(*command, *reversed_load(peak), *flags).json["max_damage"]

    ksi = 6.894757293168361
    scaled = {
        key: MATERIAL[key] / ksi
        for key in ("youngs_modulus", "yield_strength", "ultimate_strength")
    }
    curve = MATERIAL["strain_life"] | {"strength": metal.SF / ksi}
    assert damage(*steel(unit="ksi", strain_life=curve, **scaled)) == pytest.approx(0.1)
    assert damage("--kf", 2, peak=PEAK / 2) == pytest.approx(0.1)
    assert damage(*steel(scatter=0.2), "--survival", 0.9772498680518208) == pytest.approx(
        0.1 * 10**0.4
    )
    assert damage("--surface-factor", 0.8) > 0.15


def test_stated_energy_laws_take_the_place_of_the_curve(fatigue):
    stress, strain, _ = metal.tip_at(1e4)
    work = 4 * (1 - metal.N) / (1 + metal.N) * stress * (strain - stress / metal.E)
    total = work + stress**2 / (2 * metal.E)
    laws = {
        "plastic_work": {"coefficient": work * 100, "exponent": -0.4},
        "total_energy": {"coefficient": (total - 0.1) * 1000, "exponent": -0.6, "limit": 0.1},
    }
    found = fatigue("plane", *reversed_load(), *steel(**laws), "--criterion", "garud,ellyin").json
    assert [each["max_damage"] for each in found["criteria"]] == pytest.approx([0.01, 0.01])


@pytest.mark.parametrize("command", [("damage", *NEUBER), ("plane", "--criterion", "swt")])
def test_an_elastic_stress_above_the_strength_is_no_failure_but_a_vast_one_is(fatigue, command):
    assert not fatigue(*command, *reversed_load(900)).json["static_failure"]
    ran = fatigue(*command, *reversed_load(9000), "--fail-above", 1e9)
    assert (ran.status, ran.json["static_failures"]) == (1, 1)
    assert fatigue(*command, *reversed_load(3e8)).refused("is this export in Pa?")
    assert fatigue(*command, *reversed_load(np.nan)).refused("NaN", "point 0")
    for changes, words in (
        ({"strain_life": None}, "has no strain_life"),
        ({"youngs_modulus": None}, "has no youngs_modulus"),
        ({"youngs_modulus": 200}, "State both in MPa"),
        ({"strain_life": MATERIAL["strain_life"] | {"ductility": 26}}, "ductility"),
        ({"strain_life": MATERIAL["strain_life"] | {"strength_exponent": -0.5}}, "exchanged"),
    ):
        assert fatigue(*command, *reversed_load(), *steel(**changes)).refused(words)


def test_options_that_would_play_no_part_are_refused(fatigue):
    load = reversed_load()
    for rule in ("goodman", "handbook"):
        assert fatigue("damage", *load, *NEUBER, "--mean-stress", rule).refused("swt, morrow, none")
    assert fatigue("plane", *load, *NEUBER, "--method", "exact").refused("cannot apply it")
    assert fatigue("plane", *load, "--criterion", "swt,findley").refused("findley cannot")
    assert fatigue("plane", *load, "--multiaxial", "incremental").refused("--multiaxial")
    assert fatigue("plane", *load, "--criterion", "swt", "--plasticity", "solver").refused(
        "--spectrum"
    )
    assert fatigue("plane", *load, "--strain-field", "E").refused("--plasticity solver")
    lacking = *load, *steel(brown_miller_constant=None), *NEUBER, "--criterion"
    assert fatigue("plane", *lacking, "brown-miller").refused("has no brown_miller_constant")
    assert "brown-miller is left out" in fatigue("plane", *lacking, "all").err


def test_yielding_out_of_phase_or_in_several_events_is_warned_of(fatigue):
    nominal = "plane", *steel(), "--criterion", "fatemi-socie", "--bending", 600, "--torsion", 300
    assert fatigue(*nominal).json["warnings"] == []
    assert "not proportional" in fatigue(*nominal, "--phase", 90).err
    twice = spectrum(
        "two.yaml", material=MATERIAL, cycles=[{"between": ["a", "b"], "count": 1}] * 2
    )
    for command in (("damage", *NEUBER), ("plane", "--criterion", "swt")):
        assert "one sequence" in fatigue(*command, reversed_load()[0], "-s", twice).err


def test_a_solvers_cycle_is_judged_as_it_stands_in_either_convention(fatigue):
    own = json.loads(groove.FIXTURE.read_text())["out of phase"]
    stress, strain = np.array(own["stress"]), np.array(own["strain"])
    *_, work, life = groove.compared("out of phase", "neuber", None)[0]
    for name, factor in (("tensor", 1), ("engineering", [1, 1, 1, 2, 2, 2])):
        ran = fatigue(
            "plane", *solved(stress, strain * factor), "--criterion", "all", "--shear-strain", name
        )
        each = {one["name"]: one["critical"] for one in ran.json["criteria"]}
        assert tuple(each) == STRAIN_CRITERIA
        assert ["another plane" in said for said in ran.json["warnings"]] == [True, True]
        assert each["fatemi-socie"]["cycles_to_failure"] == pytest.approx(life)
        assert each["garud"]["plastic_work"] == pytest.approx(work)
    flags = "--criterion", "garud", "--shear-strain", "tensor"
    assert fatigue("plane", *solved(stress[::12], strain[::12]), *flags).refused(
        "shape of the loop"
    )
    assert "far from the material's" in fatigue("plane", *solved(stress, strain / 4), *flags).err
    assert "does not close" in fatigue("plane", *solved(stress[:14], strain[:14]), *flags).err


def test_the_sample_runs_and_its_reports_show_the_loops(fatigue):
    landings = (
        FORK,
        "-s",
        ROOT / "configs/hard-landings.yaml",
        *NEUBER,
        "--include",
        "ids:5200-5300",
    )
    by_damage = fatigue("damage", *landings, "-o", "a.h5").json
    by_plane = fatigue("plane", *landings, "--criterion", "swt,ellyin", "-o", "b.h5").json
    assert by_damage["critical_point"] == by_plane["critical_point"] == 5284
    assert by_plane["max_damage"] == pytest.approx(by_damage["max_damage"], rel=0.3)
    for name, title in (("a", "Hysteresis loops"), ("b", "Ellyin: hysteresis on the plane")):
        assert fatigue("report", f"{name}.h5", "-o", "page.html").status == 0
        assert title in Path("page.html").read_text()
