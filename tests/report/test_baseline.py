from pathlib import Path

import numpy as np
import pytest

from fatigue_cli.model.points import Points
from fatigue_cli.model.result import Frame, Result
from fatigue_cli.report.baseline import compare_points, point_values
from tests.report.results import STEEL, damage_of, stored
from tests.samples import DATA


@pytest.fixture
def against(fatigue):
    def call(new, old, *options, **changes):
        stored(fatigue, "old.h5", old)
        stored(fatigue, "new.h5", new, **changes)
        return fatigue("report", "new.h5", "--baseline", "old.h5", *options)

    return call


def test_a_place_that_got_worse_is_found_though_the_worst_did_not_change(against):
    ran = against([180, 150, 110, 90], [180, 100, 100, 120])
    found = ran.json["baseline"]
    assert (ran.status, found["compared"], found["worst_ratio"]) == (0, "points", 1)
    assert found["ratio"] == pytest.approx(1.5**4)
    assert (found["points_worse"], found["points_better"]) == (2, 1)
    assert [place["point"] for place in found["worse"]] == [1, 2]
    assert found["worse"][1]["baseline"] == pytest.approx(damage_of(100))
    assert found["worse"][1]["value"] == pytest.approx(damage_of(110))


@pytest.mark.parametrize(("limit", "status"), [(1.46, 1), (1.47, 0)])
def test_the_gate_is_on_the_highest_ratio(against, limit, status):
    ran = against([180, 110], [180, 100], "--fail-above-ratio", limit, "-o", "j.xml")
    assert (ran.status, ran.json["gates"][0]["passed"]) == (status, not status)
    assert ("gate: the ratio to the baseline at point 1" in ran.err) == bool(status)
    assert ("<failure" in Path("j.xml").read_text()) == bool(status)


def test_a_result_is_no_worse_than_itself(against):
    for stresses in ([150, 100], [0, 0]):
        ran = against(stresses, stresses, "--fail-above-ratio", 1)
        found = ran.json["baseline"]
        assert (ran.status, found["ratio"], found["worse"], found["changes"]) == (0, 1, [], [])


def test_a_gate_that_cannot_fail_draws_a_warning(fatigue):
    ran = fatigue("report", stored(fatigue, "a.h5", [100]), "--baseline", ".")
    assert "warning: The baseline ./a.h5 is this very run" in ran.err


def test_negligible_damage_counts_only_if_asked(against):
    assert against([180, 20], [180, 10]).json["baseline"]["ratio"] == 1
    found = against([180, 20], [180, 10], "--ignore-below", 0).json["baseline"]
    assert found["ratio"] == pytest.approx(16)


def test_a_singular_point_does_not_hide_the_others(against):
    assert against([790, 190], [790, 95]).json["baseline"]["ratio"] == pytest.approx(16)


def test_damage_where_there_was_none_fails_at_any_ratio(against):
    ran = against([180, 150], [180, 0], "--fail-above-ratio", 1e30)
    assert (ran.status, ran.json["baseline"]["ratio"]) == (1, None)
    assert ran.json["baseline"]["unbounded"]


def test_a_static_failure_is_never_compared_as_a_number(against):
    assert against([900, 100], [950, 100], "--fail-above-ratio", 100).status == 1
    mended = against([790, 100], [900, 100], "--fail-above-ratio", 1)
    assert (mended.status, mended.json["baseline"]["worst_ratio"]) == (0, 0)


@pytest.mark.parametrize(
    ("new", "mesh", "reason"),
    [([100, 165, 50], True, "the meshes differ"), ([100, 165], False, "only one of the results")],
)
def test_on_another_mesh_the_worst_values_are_compared_and_it_says_so(against, new, mesh, reason):
    ran = against(new, [150, 50], "--fail-above-ratio", 1.4, "-o", "s.md", mesh=mesh)
    found = ran.json["baseline"]
    assert (ran.status, found["compared"]) == (1, "worst values")
    assert found["ratio"] == pytest.approx(1.1**4)
    for said in (ran.err, ran.json["warnings"][0], Path("s.md").read_text()):
        assert "Only the worst values are compared" in said
        assert reason in said


def test_what_changed_in_the_inputs_is_named(against, fatigue):
    changes = against([150], [150], material=STEEL | {"yield_strength": 500}).json["baseline"][
        "changes"
    ]
    assert changes[0]["value"] == ["spectrum.yaml"]
    assert changes[1:] == [
        {"what": "spectrum: material: yield_strength", "baseline": 600, "value": 500}
    ]
    assert (
        "What changed"
        in fatigue("report", "new.h5", "--baseline", "old.h5", "--format", "table").out
    )


def test_a_folder_gives_each_result_the_baseline_of_its_name(fatigue):
    Path("old").mkdir()
    for name, stress in (
        ("old/a.h5", 100),
        ("old/b.h5", 150),
        ("a.h5", 110),
        ("b.h5", 75),
        ("c.h5", 9),
    ):
        stored(fatigue, name, [stress])
    ran = fatigue("report", "b.h5", "a.h5", "c.h5", "--baseline", "old", "--fail-above-ratio", 1.2)
    b, a, c = ran.json["results"]
    assert [b["baseline"]["ratio"], a["baseline"]["ratio"]] == pytest.approx([0.5**4, 1.1**4])
    assert (ran.status, "baseline" in c) == (1, False)
    assert "gate: a.h5: the ratio" in ran.err
    assert "warning: c.h5: There is no old/c.h5" in ran.err
    assert fatigue("report", "c.h5", "--baseline", "old").refused("no file with the name")


def test_what_cannot_be_compared_is_refused(fatigue):
    a, b = stored(fatigue, "a.h5", [100]), stored(fatigue, "b.h5", [100])
    assert fatigue("report", a, "--baseline", DATA / "version-1/stress.h5").refused("stress result")
    assert fatigue("report", a, b, "--baseline", a).refused("2 results and 1 baseline")
    assert fatigue("report", a, "--fail-above-ratio", 1).refused("Add --baseline")
    assert fatigue("report", a, "--baseline", b, "-o", b).refused("both an input and an output")


def test_usage_that_was_negative_has_risen_without_bound():
    points = Points("point", np.arange(2))
    new, old = (
        point_values(
            Result("plane", points, (Frame(lambda u=usage: {"usage": u}),), {}, {}), "usage"
        )
        for usage in np.array([[0.9, 0.8], [0.9, -0.1]])
    )
    place = compare_points(points, new, old, 0.45, 10)["highest_ratio"]
    assert (place.point, place.ratio) == (1, None)
