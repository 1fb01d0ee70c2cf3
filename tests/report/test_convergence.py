"""One part on several meshes."""

from pathlib import Path

import pytest

from fatigue_cli.methods.mesh.convergence import trend_of
from tests.meshes import lame, reversals, solved
from tests.report.checker import Page


def results(fatigue, part, *sizes, count=1000):
    for size in sizes:
        fatigue("damage", solved(f"{part}_{size}"), *reversals(count), "-o", f"{size}.h5")
    return [f"{size}.h5" for size in sizes]


def test_the_bore_of_a_pipe_converges_in_whatever_order_it_is_given(fatigue):
    ran = fatigue("report", *results(fatigue, "pipe_hex20", 20, 100, 40), "-o", "r.md")
    (study,) = ran.json["convergence"]
    assert study["results"] == ["100.h5", "40.h5", "20.h5"]
    spot = study["hot_spots"][0]
    assert (spot["state"], "not-converged" in ran.codes) == ("converged", False)
    peak = 200 * (1000 * spot["meshes"][-1]["value"]) ** 0.25
    assert peak == pytest.approx(lame(10, 20, 150), rel=0.02)
    assert spot["stress_error"] < 0.02
    assert [row["Result"] for row in Page("r.md").rows("State")[:3]] == study["results"]


@pytest.mark.parametrize(
    ("part", "sizes"), [("sharp-bracket_hex8", (100, 40, 20)), ("sharp-bracket_hex20", (100, 40))]
)
def test_a_sharp_corner_diverges(fatigue, part, sizes):
    files = results(fatigue, part, *sizes)
    ran = fatigue("report", *files, "-o", "r.html")
    spot = ran.json["convergence"][0]["hot_spots"][0]
    assert (spot["state"], ran.status) == ("diverging", 0)
    assert all(abs(one["x"]) + abs(one["y"] - 10) < 5 for one in spot["meshes"])
    assert "as the mesh is refined" in Path("r.html").read_text()
    assert fatigue("report", *files, "--fail-on", "not-converged").status == 1


def test_other_parts_and_other_loads_are_not_taken_for_other_meshes(fatigue):
    pipe = results(fatigue, "pipe_hex20", 100)
    assert not fatigue("report", *pipe, *results(fatigue, "sharp-bracket_hex8", 40)).json[
        "convergence"
    ]
    longer = results(fatigue, "pipe_hex20", 20, count=2000)
    assert not fatigue("report", *pipe, *longer).json["convergence"]


@pytest.mark.parametrize("order", [0.5, 1, 2])
@pytest.mark.parametrize("first_error", [-0.3, -0.04, 0.04])
def test_what_is_left_of_a_power_law_is_not_understated(order, first_error):
    spacings = [1, 0.6, 0.3]
    stresses = [100 * (1 + first_error * spacing**order) for spacing in spacings]
    state, error = trend_of(spacings, stresses, "coarse")
    assert error >= 0.98 * abs(1 - 100 / stresses[-1])
    assert state == ("converged" if abs(first_error) < 0.1 else "not converged")


def test_a_stress_that_goes_with_an_inverse_power_diverges():
    """Williams's exponent for a square corner is 0.456."""
    spacings = [1, 0.5, 0.25]
    assert trend_of(spacings, [h**-0.456 for h in spacings], None).state == "diverging"
    assert trend_of([1, 0.95], [100, 100], None).state == "not refined"
