"""What a run says of its mesh, with the way out of each doubt."""

from collections.abc import Iterator, Sequence

import numpy as np

from fatigue_cli.assessment.check import STRESS_THAT_MATTERS
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.mesh.check import MeshCheck
from fatigue_cli.model.findings import Finding, note, warning
from fatigue_cli.model.result import DAMAGE_LIMIT

_AT_A_CORNER = (
    "The stress in such a corner rises without limit as the mesh is refined, so the result there "
    "says nothing. Model the radius, or use --distance. At a weld, make the corner a region "
    "with a toe. If the real part has no such corner, leave it out with --exclude."
)
_AT_A_SUPPORT = (
    "The stress there rises without limit as the mesh is refined. Spread the load or model the "
    "support, or leave the place out with --exclude. If it is a sharp notch that a plane of "
    "symmetry cuts, model the radius or use --distance."
)
_REMEDIES = {
    "gradient": "Use quadratic elements, or refine it.",
    "facets": "Use quadratic elements with their midside nodes on the surface, or refine it.",
    "distortion": "Mesh it anew with better shapes.",
    "midside": "Mesh it anew with better shapes, or refine it.",
    "place": "Export the stresses at the nodes, or refine it.",
}
_MOST_NAMED = 4
_REFINE = "Refine it, along the surface and into the depth."


def of_the_mesh(outcome: Outcome, check: MeshCheck, factors: dict[int, float]) -> Iterator[Finding]:
    """`factors` are the load factors that are known, by row."""
    yield from _of_corners(outcome, check)
    yield from _of_supports(outcome, check)
    yield from _of_coarse_spots(outcome, check, factors)
    yield from _of_the_verdict(outcome, check)
    if outcome.hot_spots and outcome.points.mesh is not None:
        row = outcome.hot_spots[0]
        if (rating := check.ratings[row]).mesh == "unknown":
            where = f"point {outcome.points.name_of(row)}"
            message = f"The mesh at {where} is not rated: {rating.reason}. Compare two meshes."
            yield outcome.points.pinned(note("mesh-unknown", message), row)


def _named(outcome: Outcome, rows: Sequence[int]) -> str:
    """The first with its position."""
    place = outcome.points.describe(rows[0])
    position = ", ".join(f"{place[axis]:z.1f}" for axis in "xyz")
    first = f"point {outcome.points.name_of(rows[0])} ({position} mm)"
    others = ", ".join(map(outcome.points.name_of, rows[1:_MOST_NAMED]))
    if len(rows) > _MOST_NAMED:
        others += f" and {len(rows) - _MOST_NAMED} more"
    return f"{first}, and at {others}" if others else first


def _of_corners(outcome: Outcome, check: MeshCheck) -> Iterator[Finding]:
    """A hot spot stands for the corner that it lies at, if that corner carries enough."""
    positions, rows = outcome.points.positions, list(check.corners)
    spots = [row for row, one in check.ratings.items() if one.cause == "corner"]
    spots = [row for row in spots if _could_govern(outcome, row)]
    if positions is not None and spots:
        away = np.linalg.norm(positions[rows][:, None] - positions[spots], axis=2).min(axis=1)
        rows = [*spots, *np.array(rows, int)[away > (outcome.radius or 0.0)].tolist()]
    if rows:
        hidden = "" if spots else " A coarse mesh hides its peak."
        message = f"A sharp re-entrant corner carries stress at {_named(outcome, rows)}.{hidden}"
        yield outcome.points.pinned(
            warning("singular-corner", f"{message} {_AT_A_CORNER}"), rows[0]
        )


def _of_supports(outcome: Outcome, check: MeshCheck) -> Iterator[Finding]:
    """The real part has no such peak, so it matters only if it could be taken for the result."""
    held = [row for row, one in check.ratings.items() if one.cause == "held"]
    if rows := [row for row in held if _could_govern(outcome, row)]:
        message = f"The peak at {_named(outcome, rows)} comes from a support or a point load."
        yield outcome.points.pinned(
            warning("singular-support", f"{message} {_AT_A_SUPPORT}"), rows[0]
        )


def _could_govern(outcome: Outcome, row: int) -> bool:
    peaks, fails = (
        outcome.values["peak_stress"],
        outcome.values[outcome.lead.key][row] > DAMAGE_LIMIT,
    )
    return bool(fails or peaks[row] >= STRESS_THAT_MATTERS * peaks[outcome.hot_spots[0]])


def _of_coarse_spots(
    outcome: Outcome, check: MeshCheck, factors: dict[int, float]
) -> Iterator[Finding]:
    """Of the worst spot, and of others that could be the worst, or fail, within their errors."""

    def matters(row: int, error: float) -> bool:
        worst = outcome.hot_spots[0]
        if outcome.goes_by_margin:
            return factors[row] <= (1 + error) * factors[worst]
        doubt = check.doubts[row]
        return doubt.high_fails or doubt.high >= outcome.values[outcome.lead.key][worst]

    coarse = {row: one for row, one in check.ratings.items() if one.mesh == "coarse"}
    rated = ((row, one.error) for row, one in coarse.items() if one.cause != "distance")
    if rows := [row for row, error in rated if error and matters(row, error)]:
        rating = coarse[rows[0]]
        message = (
            f"The mesh is too coarse at {_named(outcome, rows)}: {rating.reason}. The stress "
            f"may be {rating.error:.0%} off. {_REMEDIES.get(rating.cause or '', _REFINE)}"
        )
        yield outcome.points.pinned(warning("coarse-mesh", message), rows[0])


def _of_the_verdict(outcome: Outcome, check: MeshCheck) -> Iterator[Finding]:
    fails = outcome.judging.rank(outcome.values) > DAMAGE_LIMIT
    if not fails.any():
        rows, change = [row for row, one in check.doubts.items() if one.high_fails], "fail"
    else:
        failing = [row for row in outcome.hot_spots if fails[row]]
        are_unsure = all(row in check.doubts and not check.doubts[row].low_fails for row in failing)
        rows, change = (failing if are_unsure else []), "pass"
    if rows:
        row = min(rows, key=outcome.hot_spots.index)
        doubt, error = check.doubts[row], check.ratings[row].error
        message = (
            f"The part could {change} within the error of the mesh. With a stress that is "
            f"{error:.1%} off at point {outcome.points.name_of(row)}, the {outcome.lead.quantity} "
            f"lies between {doubt.low:.3g} and {doubt.high:.3g}. Refine the mesh there, and give "
            "both results to fatigue report."
        )
        yield outcome.points.pinned(warning("verdict-in-doubt", message), row)
