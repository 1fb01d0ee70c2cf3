"""The sizes and the stresses of contacts."""

from collections.abc import Iterator

from fatigue_cli.model.arrays import COMPONENTS
from fatigue_cli.model.errors import counted
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.base import to_json
from fatigue_cli.model.summaries.contact import (
    ContactPoint,
    ContactSite,
    ContactStressSummary,
    Instant,
)
from fatigue_cli.report import requirement
from fatigue_cli.report.contact import basis
from fatigue_cli.report.contact.worked_stress import worked_stress
from fatigue_cli.report.content import Block, Facts, KeyFigure, Measure, Page, Table
from fatigue_cli.report.kinds.contact_stress.drawings import drawings, slip, whole_field
from fatigue_cli.report.numbers import fixed, significant

_SIZES = {
    "half_width": "a, mm",
    "peak_pressure": "p0, MPa",
    "stick_half_width": "c, mm",
    "stick_offset": "e, mm",
    "hot_spot_max": "Edge max, MPa",
    "hot_spot_min": "Edge min, MPa",
}


def page(result: Result, full: bool) -> Page:
    tests = result.summary_as(ContactStressSummary).tests
    worst = max(tests, key=lambda test: test.hot_spot_max)
    peak = significant(worst.hot_spot_max)
    among = f" in {worst.label}, of {counted(len(tests), 'case')}" if len(tests) > 1 else ""
    figures = [
        KeyFigure("Half width", significant(worst.half_width), "mm"),
        KeyFigure("Peak pressure", significant(worst.peak_pressure), "MPa"),
        KeyFigure("Stress at the edge", peak, "MPa"),
    ]
    return Page(
        "Contact stresses",
        f"up to {peak} MPa at the trailing edge{among}",
        _blocks(result, full),
        figures=figures if full and len(tests) == 1 else (),
        measure=Measure("stress at the edge", worst.hot_spot_max, has_limit=False),
    )


def records(result: Result) -> list[Json]:
    summary = result.summary_as(ContactStressSummary)
    return to_json(summary.at_points or summary.tests)


def loads(test: ContactSite) -> Facts:
    """Of a case, or the place of a hot spot in an export."""
    if test.point is not None:
        pairs = [
            (title, ", ".join(fixed(part, 4) for part in vector))
            for title, vector in (
                ("Position, mm", [getattr(test, axis) for axis in "xyz"]),
                ("Toward the pad", test.toward),
                ("Into the body", test.inward),
            )
        ]
        pairs += [("Node spacing", f"{significant(test.node_spacing, 3)} mm")]
    else:
        unit = "N" if test.geometry == "sphere" else "N/mm"
        lag = f", lagging by {test.phase:g}°" if test.phase else ""
        pairs = [
            ("Pad", f"{test.geometry} of radius {test.radius:g} mm"),
            ("Friction", f"{test.friction:g}"),
            ("Normal load", f"{significant(test.normal_load)} {unit}"),
            ("Tangential load", f"±{significant(test.tangential_load)} {unit}"),
            ("Bulk stress", f"{test.bulk_mean:g} ± {test.bulk_amplitude:g} MPa{lag}"),
            ("Tractions", str(test.tractions)),
        ]
    span = f"{fixed(test.hot_spot_min)} to {fixed(test.hot_spot_max)} MPa"
    return Facts("Contact", [("Material", test.material), *pairs, ("Stress at the edge", span)])


def _blocks(result: Result, full: bool) -> Iterator[Block]:
    summary, details = result.summary_as(ContactStressSummary), result.details
    tests = summary.tests
    if full:
        peak = significant(max(test.hot_spot_max for test in tests))
        yield requirement.without_verdict(
            summary,
            "The size of each contact, and its elastic stresses through one cycle.",
            f"The stress along the surface reaches {peak} MPa, at the trailing edge.",
            "This stress has no limit of its own: fatigue contact life gives a life.",
        )
        tractions, hot_spot = drawings(details)
        yield from (
            tractions,
            slip(details["surface"], details["name"]),
            whole_field(details),
            hot_spot,
        )
    if len(tests) == 1:
        yield loads(tests[0])
    yield Table(
        "Contacts",
        ("Case", *_SIZES.values(), "Tractions"),
        [(t.label, *(significant(getattr(t, key)) for key in _SIZES), t.tractions) for t in tests],
        "The stick zone has the half width c and the offset e, by the closed form.",
    )
    if summary.at_points:
        yield _at_points(summary.at_points, len(tests) > 1)
    elif summary.steps:
        yield _cycle(summary.steps)
    if full:
        yield from worked_stress(tests, details.get("working"))
        yield from basis.blocks(result, tests, [])


def _at_points(rows: list[ContactPoint], several: bool) -> Table:
    return Table(
        "Stresses, MPa",
        (*["Case"] * several, "x, y, z in mm", "Instant", *COMPONENTS),
        [
            (
                *[row.label] * several,
                ", ".join(significant(getattr(row, axis)) for axis in "xyz"),
                f"{row.instant:g}",
                *(fixed(getattr(row, key), 2) for key in COMPONENTS),
            )
            for row in rows
        ],
    )


def _cycle(steps: list[Instant]) -> Table:
    return Table(
        "Through the cycle",
        ("Step", "Instant", "Tangential load", "Bulk, MPa", "Edge, MPa", "Slip at the edge, µm"),
        [
            (
                step.step,
                f"{step.instant:g}",
                *(
                    fixed(getattr(step, key), 2)
                    for key in ("tangential_load", "bulk_stress", "hot_spot_stress")
                ),
                fixed(1000 * step.hot_spot_slip, 3),
            )
            for step in steps
        ],
    )
