"""However a table is saved, each command gives the result of the clean file."""

import os
from pathlib import Path

import numpy as np
import pytest

from fatigue_cli import api
from tests.saving import Plain, save_at_random, save_clean

pytestmark = pytest.mark.filterwarnings("ignore::fatigue_cli.api.FatigueWarning")
SEEDS = range(int(os.environ.get("FATIGUE_SAVINGS", "40")))
MATERIAL = """{name: Alloy, yield_strength: 480, ultimate_strength: 560,
  curve: {type: basquin, measure: amplitude, stress: 124, cycles: 1e7, slope: 9}}"""
LOADS = [-2.5, 1, -3, 5.25, -1, 3, -4, 4, -2]
TESTS = [[58.5, 7900], [58.5, 12600], [52, 100000], [52, 158000], [46, 1580000], [46, 1000000]]


def _spectrum(more):
    Path("s.yaml").write_text(
        f"material: {MATERIAL}\nload_cases: {{a: {{step: 1}}, b: {{step: 2}}}}\n{more}"
    )
    return api.run("loads", "s.yaml").summary


def _count():
    summary = api.run("loads", "t.csv", rainflow=True).summary
    assert summary["unit"].lower() == "kn"
    return [summary["samples"], *(v for cycle in summary["cycles"] for v in cycle.values())]


def _fit():
    material = api.run("material fit", "t.csv").summary["material"]
    assert material["unit"] == "ksi"
    return [material["curve"][key] for key in ("stress", "cycles", "slope", "ratio")]


def _random_life():
    Path("m.yaml").write_text(MATERIAL)
    summary = api.run("spectral", "t.csv", material="m.yaml", interpolation="linear").summary
    return [summary["rms"], summary["damage_per_second"]]


def _load_table():
    more = "load_table: {file: t.csv, channels: {Fz: a, Mx: b}}\n"
    cases = _spectrum(f"{more}cycles: [{{between: [taxi, tow], count: 1}}]")["load_cases"]
    return [factor for case in cases.values() for factor in case.get("combine", {}).values()]


def _cycle_table():
    return [cycle["count"] for cycle in _spectrum("cycle_table: t.csv")["cycles"]]


def _fretting():
    rows = api.run("contact life", "t.csv", material="Al4Cu", method="point").summary["tests"]
    return [value for row in rows for value in row.values() if isinstance(value, float)]


KINDS = {
    "signal": (
        Plain([("time", "s"), ("Fz", "kN")], [[k / 4, v] for k, v in enumerate(LOADS)]),
        _count,
    ),
    "named samples": (
        Plain([("case", None), ("Fz", "kN")], [[f"P{k}", v] for k, v in enumerate(LOADS)]),
        _count,
    ),
    "one column": (Plain([("Force", "kN")], [[value] for value in LOADS], key=False), _count),
    "psd": (
        Plain(
            [("Frequency", "kHz"), ("Stress", "ksi^2/Hz")],
            [[0.01, 0.2], [0.02, 0.8], [0.04, 0.8], [0.08, 0.1]],
        ),
        _random_life,
    ),
    "s-n": (
        Plain(
            [("Specimen", None), ("Amplitude", "ksi"), ("Cycles", None), ("R-ratio", None)],
            [[f"A{k}", *test, 0.1] for k, test in enumerate(TESTS)],
        ),
        _fit,
    ),
    "stress": (
        Plain(
            [("step", None), ("point", None), ("S11", "ksi"), ("S22", "ksi"), ("S12", "ksi")],
            [[1, 1, 30.5, 5, 2], [1, 2, 22, 4, 1], [2, 1, -10, 2, 6], [2, 2, -8, 1, 4]],
        ),
        lambda: [step["max_mises"] for step in api.stress("t.csv").summary["steps"]],
    ),
    "load table": (
        Plain(
            [("case", None), ("Fz", "kN"), ("Mx", "kN m")],
            [["taxi", 1.5, -2], ["tow", -3, 0.5], ["brake", 7, 4]],
        ),
        _load_table,
    ),
    "cycle table": (
        Plain(
            [("from", None), ("to", None), ("count", None)],
            [["a", "b", 100], ["b", "a", 2.5], ["a", "b", 30]],
        ),
        _cycle_table,
    ),
    "fretting": (
        Plain(
            [
                *[("geometry", None), ("radius", "in"), ("friction", None)],
                *[("peak_pressure", "ksi"), ("tangential_ratio", None), ("bulk_amplitude", "ksi")],
            ],
            [["cylinder", 2, 0.75, 22.5, 0.45, 13.5], ["cylinder", 4, 0.75, 20.5, 0.45, 11]],
        ),
        _fretting,
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_table_gives_the_clean_result_however_it_is_saved(kind):
    table, result = KINDS[kind]
    save_clean(table, "t.csv")
    expected, wrong = result(), {}
    assert len(expected) > 1
    for seed in SEEDS:
        save_at_random(table, "t.csv", f"{kind} {seed}")
        try:
            np.testing.assert_allclose(result(), expected, rtol=1e-9)
        except (api.InputError, AssertionError, AttributeError) as error:
            wrong[seed] = (str(error)[:200], Path("t.csv").read_bytes()[:400].replace(b"\0", b""))
    assert not wrong, "\n".join(map(str, [len(wrong), *list(wrong.items())[:6]]))
