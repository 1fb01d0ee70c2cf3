"""The tables of a multiaxial check. Each has only the columns that its criteria fill."""

from collections.abc import Callable, Sequence
from typing import Any

from fatigue_cli.model.summaries.plane import PlaneCheck, PlaneSummary, PlaneValues
from fatigue_cli.report import field, numbers
from fatigue_cli.report.content import HotSpots, Table
from fatigue_cli.report.numbers import NO_VALUE, fixed, significant

MOST_EVENTS = 20


def vector(components: Sequence[float]) -> str:
    return ", ".join(fixed(component, 2) for component in components)


def cycles(life: float | None) -> str:
    return "unlimited" if life is None else significant(life, 3) if life < 1e6 else f"{life:.3g}"


_COLUMNS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "usage": ("Usage", field.judged_cell),
    "damage": ("Damage", field.judged_cell),
    "cycles_to_failure": ("Life, cycles", cycles),
    "normal": ("Normal", vector),
    "shear_direction": ("Shear along", vector),
    "shear_amplitude": ("Ta", fixed),
    "normal_max": ("Sn,max", fixed),
    "shear_strain": ("Ga, %", lambda strain: fixed(100 * strain, 3)),
    "normal_strain": ("En,a, %", lambda strain: fixed(100 * strain, 3)),
    "plastic_work": ("Work, MPa", lambda work: significant(work, 3)),
    "hydrostatic": ("SH", fixed),
    "rho": ("rho", lambda rho: fixed(rho, 2)),
    "governing_event": ("Event", str),
}
_OUTCOME = ("usage", "damage", "cycles_to_failure")
_STRAINS = ("shear_strain", "normal_strain", "plastic_work")
_STRESSES = ("shear_amplitude", "normal_max", "hydrostatic", "rho", *_STRAINS)
_LEGENDS = {"Ta": "shear amplitude", "Sn,max": "peak normal stress", "SH": "hydrostatic stress"}
_LEGENDS |= {"Ga, %": "shear strain amplitude", "En,a, %": "normal strain amplitude"}


def basis_line(summary: PlaneSummary) -> str:
    parts = [summary.material]
    if summary.fatigue_limit:
        limits = zip("ft", summary.fatigue_limit.values(), strict=True)
        parts.append(", ".join(f"{k} = {significant(limit)} MPa" for k, limit in limits if limit))
    chosen = {"amplitude": summary.amplitude, "curve": summary.curve}
    parts += [f"{key}: {value}" for key, value in chosen.items() if value]
    return "; ".join(parts + [f"{key} {value:g}" for key, value in summary.factors.items()])


def hot_spots(summary: PlaneSummary) -> HotSpots:
    # With a life beside the damage, the stresses would not fit beside the map.
    stresses = _STRESSES[:3] if summary.critical.infinite_life is None else ()
    headers, cells = _cells(summary.hot_spots, (*_OUTCOME, "normal", *stresses, "governing_event"))
    columns = dict(zip(headers, zip(*cells, strict=True), strict=True))
    return field.hot_spots(summary.hot_spots, columns, _legend(headers))


def compared(summary: PlaneSummary) -> Table:
    results = summary.compared
    headers, cells = _cells([one.critical for one in results], (*_OUTCOME, "normal"))
    rows = [(one.title, one.critical.label, *row) for one, row in zip(results, cells, strict=True)]
    title = "Compared, each at its own worst point"
    return Table(title, (_kind(summary), "Point", *headers), rows, _how_judged(summary))


def at_point(point: PlaneCheck, summary: PlaneSummary, whole: bool) -> Table:
    titles, vectors = {one.name: one.title for one in summary.compared}, ["normal"]
    if whole:
        vectors.append("shear_direction")
    headers, cells = _cells(point.compared, (*_OUTCOME, *vectors, *_STRESSES))
    rows = [(titles[one.name], *row) for one, row in zip(point.compared, cells, strict=True)]
    title = f"At {numbers.place(point)}" if summary.points > 1 else "Result"
    caption = f"{_legend(headers)} {_how_judged(summary)}".strip()
    return Table(title, (_kind(summary), *headers), rows, caption)


def events(point: PlaneCheck, summary: PlaneSummary) -> Table:
    ranked = sorted(point.events, key=lambda event: -getattr(event, summary.judged_by))
    shown, rest = ranked[:MOST_EVENTS], len(ranked) - MOST_EVENTS
    headers, cells = _cells(shown, (*_OUTCOME, "normal", *_STRESSES))
    rows = [
        (e.event, e.name, significant(e.occurrences), *row)
        for e, row in zip(shown, cells, strict=True)
    ]
    title = f"Events at {numbers.place(point)}, by {summary.lead.title}"
    caption = f"{rest} milder ones are in the JSON of --explain." if rest > 0 else ""
    return Table(title, ("Event", "Name", "Occurrences", *headers), rows, caption)


def _how_judged(summary: PlaneSummary) -> str:
    if len({one.judged_by for one in summary.compared}) == 1:
        return ""
    by_damage = ", ".join(one.title for one in summary.compared if one.judged_by == "damage")
    return f"Judged by damage: {by_damage}. The others are judged by usage."


def _legend(headers: Sequence[str]) -> str:
    meanings = "; ".join(f"{key}: {meaning}" for key, meaning in _LEGENDS.items() if key in headers)
    sentences = [f"{meanings}. Stresses in MPa."] if meanings else []
    if "Life, cycles" in headers:
        sentences.append("Life is in rounds of the whole event.")
    return " ".join(sentences)


def _kind(summary: PlaneSummary) -> str:
    return "Criterion" if summary.criteria else "Method"


def _cells(
    records: Sequence[PlaneValues], wanted: Sequence[str]
) -> tuple[list[str], list[list[str]]]:
    """Of the `wanted` values, those that any record has."""
    keys = [key for key in wanted if any(key in record.model_fields_set for record in records)]
    return [_COLUMNS[key][0] for key in keys], [
        [
            _COLUMNS[k][1](getattr(record, k)) if k in record.model_fields_set else NO_VALUE
            for k in keys
        ]
        for record in records
    ]
