"""After every point has been estimated from above, count in full all those that could matter."""

from dataclasses import replace

import numpy as np

from fatigue_cli.assessment.blocks import store
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.judge import SCREENED
from fatigue_cli.compiled import kernel
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.methods.hot_spots import highest_rows, hot_spots
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.findings import Finding, note
from fatigue_cli.model.result import DAMAGE_LIMIT

WITHIN = 100
"""Of the worst damage."""
_ROOM_FOR_A_PEAK = 1.25
_TRIED, _AT_A_TIME, _RIVALS = 48, 32, 8
_RAISED_BY = 1.3
"""Beyond what the estimate that was furthest too low has lacked."""
_ROUNDING = 1 + 1e-3


def counted_where_it_matters(estimated: Outcome, engine: Engine) -> Outcome:
    """The verdict, the worst point of each region and the hot spots are then those of a full run.

    Every point that is counted also tests its estimate.
    """
    judges = [judge.stands_for or judge for judge in estimated.judging.judges]
    outcome = replace(estimated, judging=replace(estimated.judging, judges=judges))
    spots, rows = _SpotSearch(), _spread_evenly(outcome)
    while len(rows):
        outcome = _counted_and_tested(outcome, rows, engine)
        if not len(rows := _near_a_limit(outcome)):
            rows = spots.undecided(outcome)
    return outcome


def count_in_full(outcome: Outcome, rows: Integers, engine: Engine) -> None:
    """Replace the values of those of these rising rows that were only estimated."""
    values, judging = outcome.values, outcome.judging
    if SCREENED not in values:
        return
    rows = rows[values[SCREENED][rows] > 0]
    size = min(-(-len(rows) // engine.usable_threads), 2 * _AT_A_TIME)
    blocks = replace(engine, block_points=engine.block_points or max(size, 1)).map(
        "Counting in full", lambda block: judging.at(rows[block]), len(rows), 1
    )
    for block, exact in blocks:
        store(values, len(outcome.points), rows[block], exact)
    values[SCREENED][rows] = 0


def estimated_points(outcome: Outcome) -> int | None:
    return int(outcome.values[SCREENED].sum()) if SCREENED in outcome.values else None


def of_screening(outcome: Outcome) -> list[Finding]:
    if not (count := estimated_points(outcome)):
        return []
    message = (
        f"Of {len(outcome.points)} points, {count} were only estimated, from above. The map "
        f"`{SCREENED}` marks them. Each has under 1/{WITHIN} of the worst damage, or none."
    )
    return [note("screened", message)]


def _spread_evenly(outcome: Outcome) -> Integers:
    """Some of every size of damage, and any whose hand check is asked for."""
    by_damage = np.lexsort((outcome.values["peak_stress"], outcome.severity))
    places = len(by_damage) * np.geomspace(1e-4, 1, _TRIED, endpoint=False)
    rows = by_damage[-1 - np.append(0, places).astype(np.int64)]
    if outcome.explain is None:
        return np.unique(rows)
    return np.union1d(
        rows, outcome.points.rows_named(outcome.explain, outcome.job.where("explain"))
    )


def _counted_and_tested(outcome: Outcome, rows: Integers, engine: Engine) -> Outcome:
    """If an estimate was too low, all others are raised. If that cannot serve, all are counted."""
    values, keys = outcome.values, [limit.key for limit in outcome.limits]
    rows = rows[values[SCREENED][rows] > 0]
    damage, factors = values["damage"][rows], values.get("load_factor", values["damage"])[rows]
    count_in_full(outcome, rows, engine)
    exact, others = values["damage"][rows], np.flatnonzero(values[SCREENED])
    with np.errstate(divide="ignore"):
        lack = np.max(exact[exact > 0] / damage[exact > 0], initial=0)
    has_lower_factor = "load_factor" in values and (
        lack > _ROUNDING or (_ROUNDING * values["load_factor"][rows] < factors).any()
    )
    if np.isinf(lack) or has_lower_factor:
        count_in_full(outcome, others, engine)
    elif lack > _ROUNDING:
        for key in keys:
            values[key][others] *= _RAISED_BY * lack
    return replace(outcome)  # What it had worked out from the old values is dropped.


def _near_a_limit(outcome: Outcome) -> Integers:
    """Estimated rows that could fail, yield, lie near the worst, or be the worst of a region."""
    values, zones, severity = outcome.values, outcome.judging.zones, outcome.severity
    is_estimated, peak = values[SCREENED] > 0, values["peak_stress"]
    near = outcome.judging.rank(values) > DAMAGE_LIMIT
    if outcome.is_harmed:
        near |= (severity > 0) & (severity >= severity[~is_estimated].max() / WITHIN)
    for number, zone in enumerate(zones.listed):
        near |= zones.inside(number) & (_ROOM_FOR_A_PEAK * peak > zone.yields_at)
    rankings = [severity, peak, *([-values["load_factor"]] if "load_factor" in values else [])]
    everywhere = np.ones(len(peak), bool)
    for mask in (everywhere, *(mask for _, mask in zones.region_masks())):
        for ranking in rankings:
            best = ranking[mask & ~is_estimated].max(initial=-np.inf)
            near[highest_rows(ranking, np.flatnonzero(mask & (ranking > best)), _AT_A_TIME)] = True
    return np.flatnonzero(near & is_estimated)


class _SpotSearch:
    """A point is no hot spot if its estimate is below the damage of a counted neighbour."""

    def __init__(self) -> None:
        self._rounds = 0

    def undecided(self, outcome: Outcome) -> Integers:
        """Estimated rows that could be a hot spot, or could keep a counted one from being one."""
        severity, is_estimated = outcome.severity, outcome.values[SCREENED] > 0
        points, most, self._rounds = outcome.points, outcome.job.hot_spots, self._rounds + 1
        if not most:
            return np.empty(0, np.int64)
        spots = hot_spots(np.where(is_estimated, 0, severity), points, outcome.radius, most)
        least = severity[spots[-1]] if len(spots) == most else 0
        waiting = np.flatnonzero(is_estimated & (severity >= least) & (severity > 0))
        if points.positions is None:
            return highest_rows(severity, waiting, _AT_A_TIME * self._rounds)
        rivals = [self._rivals(outcome, spot, waiting) for spot in spots]
        return np.unique(np.concatenate([*rivals, self._candidates(outcome, waiting)]))

    def _rivals(self, outcome: Outcome, spot: int, waiting: Integers) -> Integers:
        """Those within the radius or, once there is none, the nearest: they may share a cell."""
        severity, positions = outcome.severity, outcome.points.positions
        assert positions is not None
        if spot in outcome.hot_spots:
            return waiting[:0]
        worse = waiting[severity[waiting] >= severity[spot]]
        distances = np.linalg.norm(positions[worse] - positions[spot], axis=1)
        if len(near := worse[distances <= outcome.radius]):
            return highest_rows(severity, near, _RIVALS * self._rounds)
        return worse[np.argsort(distances)[: _RIVALS * self._rounds]]

    def _candidates(self, outcome: Outcome, waiting: Integers) -> Integers:
        """The estimates that stand out, and the highest others that nothing counted rules out."""
        severity, points, is_estimated = outcome.severity, outcome.points, outcome.values[SCREENED]
        standing_out = np.intersect1d(np.array(outcome.hot_spots, np.int64), waiting)
        counted = np.flatnonzero(is_estimated == 0)
        counted = counted[np.argsort(severity[counted])]
        # A place stands where its worst point does, and that is not known yet.
        radius = 0.0 if points.node_rows is not None else outcome.radius
        is_open = np.ones(len(waiting), bool)
        assert points.positions is not None
        _rule_out(severity, points.positions, waiting, counted, radius or 0.0, is_open)
        highest = highest_rows(severity, waiting[is_open], _AT_A_TIME * self._rounds)
        return np.union1d(standing_out, highest)


@kernel
def _rule_out(
    severity: Floats,
    positions: Floats,
    waiting: Integers,
    counted: Integers,
    radius: float,
    is_open: Array,
) -> None:
    """The `counted` rows are in order of rising severity."""
    for k in range(len(waiting)):
        row, place = waiting[k], len(counted) - 1
        while is_open[k] and place >= 0 and severity[counted[place]] > severity[row]:
            squared = 0.0
            for axis in range(3):
                squared += (positions[counted[place], axis] - positions[row, axis]) ** 2
            is_open[k], place = squared > radius * radius, place - 1
