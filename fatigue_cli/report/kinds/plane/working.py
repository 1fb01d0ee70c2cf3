"""The worked point of a multiaxial check: the event that counts most, by the severest criterion."""

from collections.abc import Iterator

from fatigue_cli.model.arrays import COMPONENTS
from fatigue_cli.model.result import Result
from fatigue_cli.model.summaries.plane import PlaneCheck, PlaneSummary
from fatigue_cli.report import numbers
from fatigue_cli.report.content import Block, Table, Text
from fatigue_cli.report.kinds.plane import (
    formulas,
    worked_counting,
    worked_criterion,
    worked_strain,
)
from fatigue_cli.report.kinds.plane.worked_event import WorkedEvent
from fatigue_cli.report.numbers import fixed
from fatigue_cli.report.working import NOT_STORED


def worked_point(result: Result, point: PlaneCheck) -> Iterator[Block]:
    summary = result.summary_as(PlaneSummary)
    if "working" not in result.details:
        yield NOT_STORED
        return
    worked = WorkedEvent(summary.lead.name, point, result.details["working"])
    yield _states(summary, worked)
    title = f"Worked by {summary.lead.title}"
    if summary.methods:
        yield from worked_counting.blocks(worked, title)
    elif summary.plasticity and worked.name in formulas.STRAIN_CRITERIA:
        yield from worked_strain.blocks(worked, title)
    elif worked.name in formulas.CRITERIA:
        yield from worked_criterion.blocks(worked, title)
    else:
        yield Text(f"This report has no formula for {summary.lead.title}, so it is not worked.")


def _states(summary: PlaneSummary, worked: WorkedEvent) -> Table:
    event, states = worked.event, worked.numbers["states"]
    title = "Worked point"
    if summary.points > 1:
        title += f": {numbers.place(worked.point)}"
    if len(worked.point.events) > 1:
        title += f", event {event.event}, {event.name}"
    headers, sentences = ["Step", *COMPONENTS], [_kind_of_stress(summary, worked)]
    if len(states) < worked.numbers["steps"]:
        sentences.append(f"Of {worked.numbers['steps']} steps, those with the extremes are listed.")
    if event.normal and event.shear_direction:
        n, m = (", ".join(fixed(x, 5) for x in of) for of in (event.normal, event.shear_direction))
        headers += ["Sn", "T along", "T across"]
        sentences.append(
            f"The plane has the normal n = ({n}) and the shear direction m = ({m}). "
            "With the tensor S, Sn = n·S·n, and T along = m·S·n."
        )
    rows = [
        (state["step"], *(fixed(stress, 2) for stress in (*state["stress"], *state["on_plane"])))
        for state in states
    ]
    return Table(title, headers, rows, " ".join(sentences))


def _kind_of_stress(summary: PlaneSummary, worked: WorkedEvent) -> str:
    if summary.plasticity:
        return "Local stresses in MPa, after any yielding."
    if "bending_amplitude" in worked.values:
        return "Nominal stresses in MPa."
    return "Stresses in MPa, with any Kf."
