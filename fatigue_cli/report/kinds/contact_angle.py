"""The angles at which fretting cracks start."""

from collections.abc import Iterator

from fatigue_cli.model.errors import counted
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.base import to_json
from fatigue_cli.model.summaries.contact import ContactAngleSummary, CrackAngle
from fatigue_cli.report import requirement
from fatigue_cli.report.charts import RED, Axis, Chart, Dots, Level, Line
from fatigue_cli.report.contact import basis
from fatigue_cli.report.contact.worked_angle import worked_angle
from fatigue_cli.report.content import Block, Page, Table
from fatigue_cli.report.kinds.contact_stress import loads
from fatigue_cli.report.kinds.contact_stress.drawings import drawings, titled
from fatigue_cli.report.numbers import NO_VALUE, fixed

_COLUMNS = {
    "angle": "Angle",
    "inward_angle": "Inward plane",
    "limit_angle": "At the limit",
    "published_angle": "Published",
    "error": "Less the mean measured",
}
_ANGLE = "Angle from the normal, degrees"


def page(result: Result, full: bool) -> Page:
    summary = result.summary_as(ContactAngleSummary)
    off = [f"{fixed(summary.mean_error)} degrees from the measured angles, on average"]
    return Page(
        "Crack angle",
        _headline(summary),
        _blocks(result, full),
        lines=[] if summary.mean_error is None else off,
    )


def records(result: Result) -> list[Json]:
    return to_json(result.summary_as(ContactAngleSummary).tests)


def _headline(summary: ContactAngleSummary) -> str:
    low, high = (fixed(extreme(test.angle for test in summary.tests)) for extreme in (min, max))
    cases = f" in {counted(len(summary.tests), 'case')}" if len(summary.tests) > 1 else ""
    span = low if low == high else f"{low} to {high}"
    return f"{span} degrees from the normal{cases}, by the method {summary.method}"


def _blocks(result: Result, full: bool) -> Iterator[Block]:
    summary = result.summary_as(ContactAngleSummary)
    tests, details = summary.tests, result.details
    if full:
        yield requirement.without_verdict(
            summary,
            "The angle at which a fretting crack starts from the surface.",
            f"{_headline(summary)}.",
            "An angle has no limit.",
        )
        yield from drawings(details)
        if "fan" in details:
            yield _fan(details["fan"], details["name"])
        if any(test.measured_angles for test in tests):
            yield _against_measured(tests)
    if len(tests) == 1:
        yield loads(tests[0])
    columns = {"Case": [test.label for test in tests]}
    columns |= {
        title: [fixed(getattr(test, key)) for test in tests] for key, title in _COLUMNS.items()
    }
    columns["Measured"] = [", ".join(map(fixed, t.measured_angles)) or NO_VALUE for t in tests]
    shown = {title: cells for title, cells in columns.items() if set(cells) != {NO_VALUE}}
    rows = list(zip(*shown.values(), strict=True))
    yield Table("Angles, in degrees", list(shown), rows, "They are positive under the pad.")
    if full:
        yield from worked_angle(tests[0], details)
        yield from basis.blocks(result, tests, basis.angle_method(summary.method))


def _fan(fan: Json, name: str) -> Chart:
    return Chart(
        titled("On each ray", name),
        Axis(_ANGLE, low=-90, high=90),
        Axis("Equivalent amplitude, MPa", low=0),
        [Line(fan["angles"], fan["amplitudes"]), Level("y", fan["limit"], "fatigue limit", RED)],
    )


def _against_measured(tests: list[CrackAngle]) -> Chart:
    rows, names = range(1, len(tests) + 1), [test.label for test in tests]
    measured = [(row, angle) for row in rows for angle in tests[row - 1].measured_angles]
    layers = [Dots([row for row, _ in measured], [a for _, a in measured], "measured", hollow=True)]
    for key in ("angle", "inward_angle"):
        if getattr(tests[0], key) is not None:
            angles = [getattr(test, key) for test in tests]
            layers.append(Dots(rows, angles, _COLUMNS[key].lower(), tips=names))
    return Chart("Predicted and measured", Axis("Row of the table below"), Axis(_ANGLE), layers)
