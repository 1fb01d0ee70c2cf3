"""At a critical distance a notch may yield: its mean is capped, and its peak breaks nothing."""

from math import sqrt

import numpy as np
import pytest

from tests import plates
from tests.paths import CURVE, STEEL, XX
from tests.samples import spectrum

MATERIAL = STEEL | {
    "critical_distance": 0.1,
    "shear_curve": CURVE | {"stress": 125},
    "fatigue_limit": {"normal": 200, "shear": 125},
}
BAR = plates.block("hexahedron", (2, 8, 2), lambda places: 10 * places)
PLATE = plates.holed("hexahedron", 16, layers=1)


@pytest.fixture
def judged(fatigue):
    def call(mesh, high, low, *flags, command="damage"):
        exports = plates.export("high.vtu", mesh, high), plates.export("low.vtu", mesh, low)
        loads = spectrum(material=MATERIAL, cycles=[{"between": ["a", "b"], "count": 10}])
        return fatigue(command, *exports, "-s", loads, *flags).json

    return call


def even(stress):
    return np.tile(stress * XX, (len(BAR.nodes), 1))


@pytest.mark.parametrize("way", [("--method", "invariant"), ("--pair-rule", "range")])
@pytest.mark.parametrize(
    ("high", "low", "amplitude", "mean"),
    [(850, 450, 200, 500), (650, 250, 200, 450), (-450, -850, 200, -500), (880, -620, 750, 0)],
)
def test_the_mean_is_capped_by_yielding(judged, way, high, low, amplitude, mean):
    flags = "--distance", "point", "--mean-stress", "swt", "--explain", 0, *way
    summary = judged(BAR, even(high), even(low), *flags)
    (line,) = summary["explain"]["cycles"]
    assert (line["amplitude"], line["mean"]) == pytest.approx((amplitude, mean), abs=1e-3)
    by_swt = sqrt(amplitude * max(amplitude + mean, 0))
    assert summary["max_damage"] == pytest.approx(1e-5 * (by_swt / 200) ** 7, 1e-5)
    assert ("capped by yielding" in str(summary["warnings"])) == (max(high, -low) > 700)


@pytest.mark.parametrize("way", [("--criterion", "findley"), ("--method", "variance")])
def test_on_a_plane_too(judged, way):
    capped = judged(BAR, even(850), even(450), "--distance", "point", *way, command="plane")
    at_yield = judged(BAR, even(700), even(300), *way, command="plane")
    assert capped["max_damage"] == pytest.approx(at_yield["max_damage"], 1e-4)
    assert capped["life"]["required_blocks"] == 1


@pytest.mark.parametrize("command", ["damage", "plane"])
def test_a_notch_breaks_only_with_its_section(judged, command):
    """At 400 MPa the hole has 1200, above Su = 900 even at the distance."""
    field, flags = plates.kirsch(PLATE.nodes), ("--distance", "point", "--symmetry", "y=0")
    assert judged(PLATE, 400 * field, 0 * field, command=command)["static_failure"]
    holds = judged(PLATE, 400 * field, 0 * field, *flags, command=command)
    assert (holds["verdict"], holds["static_failure"]) == ("pass", False)
    broken = judged(PLATE, 950 * field, 0 * field, *flags, command=command)
    assert "static" in broken["failed_by"]
    assert "linearised through the section" in str(broken["warnings"])


def test_the_load_factor_stops_at_the_strength_of_the_section(judged):
    """A fully plastic bar carries 1.5 times the bending."""
    flags = "--distance", "point", "--mean-stress", "swt", "--load-factor"
    pulled = judged(BAR, even(300), even(299), *flags, "--method", "invariant")
    assert pulled["min_load_factor"] == pytest.approx(3)
    bent = even(300) * (BAR.nodes[:, 1:2] / 5 - 1)
    summary = judged(
        BAR, bent, 0.999 * bent, *flags, "--method", "invariant", "--include", "box:4,6,9,11,4,6"
    )
    assert summary["min_load_factor"] == pytest.approx(4.5)
