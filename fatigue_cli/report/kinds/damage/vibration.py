"""The sweeps and random events of a spectrum, at one point."""

from collections.abc import Iterator, Sequence

from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.damage import CountedEvent, EventShare
from fatigue_cli.report import excitation, numbers
from fatigue_cli.report.charts import Axis, Chart, Dots, Layer, Line
from fatigue_cli.report.content import Block, Table
from fatigue_cli.report.numbers import fixed, significant
from fatigue_cli.report.psd_chart import psd_chart

_MOST_DRAWN = 4
_HEADERS = ("#", "Name", "Seconds", "RMS", "Up-crossings, Hz", "Irregularity", "A second", "Damage")


def random_events(events: Sequence[CountedEvent], place: str) -> Table:
    rows = [
        (
            event.event,
            event.name,
            significant(event.occurrences * (event.seconds or 0.0)),
            significant(event.random.rms),
            significant(event.random.crossing_rate),
            fixed(event.random.irregularity, 3),
            significant(event.random.damage_per_second),
            numbers.damage(event.damage),
        )
        for event in events
        if event.random
    ]
    caption = (
        "The RMS is in MPa, before Kf. The damage a second is Dirlik's, from the moments of the "
        "stress PSD. fatigue spectral works it step by step, beside other methods."
    )
    return Table(f"Random loads at {place}", _HEADERS, rows, caption)


def charts(details: Json, events: Sequence[EventShare], point: str) -> Iterator[Chart]:
    """Of those that do most."""
    psds, sweeps = details.get("psds", {}), details.get("sweeps", {})
    drawn = (event for event in events if str(event.event) in psds | sweeps)
    for event in sorted(drawn, key=lambda event: -event.damage)[:_MOST_DRAWN]:
        number, title = str(event.event), f"{event.event}. {event.name}: stress at point {point}"
        if number in sweeps:
            yield _sweep_chart(
                title, sweeps[number], "lines" in details.get("dynamics", {}).get(number, {})
            )
        elif any(psds[number]["density"]):
            yield psd_chart(title, psds[number])


def structure(details: Json, events: Sequence[EventShare]) -> Iterator[Block]:
    """Events that have the same modes share a table."""
    names, outlines = (
        {str(event.event): event.name for event in events},
        details.get("dynamics", {}),
    )
    for number, outline in outlines.items():
        alike = [other for other in outlines if outlines[other] == outline]
        if number == alike[0]:
            title = f"Events {', '.join(alike)}" if alike[1:] else f"{number}. {names[number]}"
            yield from excitation.dynamics(title, outline)


def _sweep_chart(title: str, sweep: Json, is_solved: bool) -> Chart:
    points = sweep["frequencies"], sweep["amplitudes"]
    layers: list[Layer] = [Line(*points), *([Dots(*points, colour=0)] if is_solved else [])]
    axes = Axis("Frequency, Hz", log=True), Axis("Von Mises amplitude, MPa", low=0)
    return Chart(title, *axes, layers, "Each dot is a solved frequency." if is_solved else "")
