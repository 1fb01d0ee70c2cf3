"""--screen gives the verdict and the hot spots of the full run, and marks what it estimated."""

import numpy as np
import pytest

from fatigue_cli.analyses.damage import judge, stand_in_loads
from tests import plates
from tests.analyses.test_cross_check import long_signals
from tests.paths import CURVE, STEEL
from tests.reference import SHEET
from tests.samples import history_on
from tests.welds import weld

CUT_OFF = STEEL | {"curve": CURVE | {"knee": "original", "stress": 120}}
MESH = plates.block("hexahedron", (24, 12, 1), lambda places: places * [120, 60, 2])
_ONLY_WHEN_SCREENED = ("estimated_points", "findings", "notes", "warnings", "outputs")


def hills(size=60, seed=0):
    """Three steps whose stresses each have six summits of many heights."""
    rng, steps = np.random.default_rng(seed), []
    for _ in range(3):
        centres = MESH.nodes[rng.integers(len(MESH.nodes), size=6)]
        shapes = np.exp(-((MESH.nodes[:, None] - centres) ** 2).sum(axis=2) / 150)
        steps.append(size * shapes @ (rng.normal(size=(6, 6)) * rng.uniform(0.1, 1, (6, 1))))
    return np.array(steps)


def plate(kind="noise", size=60, seed=0, **changes):
    exports = [plates.export(f"{k}.vtu", MESH, step) for k, step in enumerate(hills(size, seed))]
    channels = long_signals(kind, np.random.default_rng(seed))
    return *exports, "-s", history_on(exports, channels, **{"material": STEEL} | changes)[1]


@pytest.fixture
def compared(fatigue, columns):
    """It requires the same summary with and without, and gives the share that was estimated."""

    def compare(*arguments):
        full = fatigue("damage", *arguments, "-o", "full.csv").json
        quick = fatigue("damage", *arguments, "--screen", "-o", "quick.csv").json
        for key in full.keys() - _ONLY_WHEN_SCREENED:
            assert quick[key] == full[key], key
        whole, estimates = columns("full.csv")["damage"], columns("quick.csv")["damage"]
        marked = columns("quick.csv")["screened"] > 0
        assert quick["estimated_points"] == marked.sum()
        assert (estimates[~marked] == whole[~marked]).all()
        assert (whole[marked] <= estimates[marked]).all()
        assert (estimates[marked] <= whole.max() / 100).all()
        assert codes_in(quick) == codes_in(full) | ({"screened"} if marked.any() else set())
        return marked.mean()

    return compare


def codes_in(summary):
    return {finding["code"] for finding in summary["findings"]}


@pytest.mark.parametrize(
    ("kind", "material"),
    [
        ("noise", STEEL),
        ("sines", SHEET),
        ("spikes", STEEL),
        ("drift", CUT_OFF),
        ("vibration on a rare plateau", STEEL),
    ],
)
def test_it_equals_the_full_run(compared, kind, material):
    assert compared(*plate(kind, material=material, seed=len(kind))) > 0.1


@pytest.mark.parametrize(
    "flags",
    [
        ("--method", "invariant"),
        ("--load-factor",),
        ("--hot-spots", 4, "--hot-spot-radius", 1),
        ("--explain", 0, "--kf", 1.5, "--residual-stress", 50, "--scalar", "signed-mises"),
    ],
)
def test_it_goes_with_other_options(compared, flags):
    assert compared(*plate(), *flags) > 0.2


def test_each_region_has_its_own_worst_point_and_a_weld_is_counted(compared):
    regions = [
        {"name": "corner", "where": "ids:0-40", "material": SHEET},
        {"name": "seam", "where": "ids:600-620", "material": weld()},
    ]
    cycles = [{"between": ["c0", "c1"], "count": 10}]
    assert compared(*plate(regions=regions, cycles=cycles)) > 0.2


def test_every_point_that_fails_or_breaks_is_counted(compared):
    assert compared(*plate(size=250, count=100)) > 0.05


def test_with_no_damage_the_margin_is_screened(compared):
    assert compared(*plate(size=10, material=CUT_OFF)) > 0.4


def test_with_no_mesh_the_hot_spots_are_the_worst_points(compared):
    channels = long_signals("noise", np.random.default_rng(1))
    export, loads = history_on(hills(), channels, material=STEEL)
    assert compared(export, "-s", loads) > 0.4


@pytest.mark.parametrize(
    ("margin", "value", "material"),
    [("MARGIN_ON_DAMAGE", 0.01, STEEL), ("margin_on_stress", lambda _: 0.6, CUT_OFF)],
)
def test_an_estimate_that_is_too_low_is_found_out(compared, monkeypatch, margin, value, material):
    monkeypatch.setattr(stand_in_loads, margin, value)
    assert compared(*plate(material=material)) < 1


def test_a_long_run_suggests_it_and_a_short_one_does_not(fatigue, monkeypatch):
    arguments = plate()
    assert "--screen" not in fatigue("damage", *arguments).err
    monkeypatch.setattr(judge, "_MANY_POINT_SAMPLES", 1000)
    assert "time: --screen gives the same verdict" in fatigue("damage", *arguments).err
    assert "--screen" not in fatigue("damage", *arguments, "--screen").err


def test_where_it_cannot_serve_it_says_so(fatigue):
    export, loads = history_on(hills(), np.random.default_rng(0).normal(size=(50, 3)))
    summary = fatigue("damage", export, "-s", loads, "--screen").json
    assert "no history has 4000 samples" in str(summary["notes"])
    assert "estimated_points" not in summary
    flags = "--screen", "--distance", "point", "--critical-distance", 1
    assert "a stress at a distance cannot be estimated" in fatigue("damage", *plate(), *flags).err
