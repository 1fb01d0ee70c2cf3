"""A spectrum, as `fatigue loads` lists it."""

from collections.abc import Iterator, Sequence

from fatigue_cli.model.errors import some
from fatigue_cli.model.events import EVENT_LISTS
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.inputs import LoadsSummary
from fatigue_cli.report.content import Block, Page, Table, Text
from fatigue_cli.report.excitation import in_words
from fatigue_cli.report.numbers import stated as stated_value

_MOST_STEPS = 40
_CONTENTS = ("Between", "Steps", "Channels", "Turning load", "Sine wave", "Sine sweep", "Load")
"""The header of what each list of events holds."""
_COUNTED = ("sequences", "histories")
_NESTED = ("modes", "loads", "cross_spectra")
_FACTORS = {
    "kf": "Kf {:g}",
    "surface_factor": "surface factor {:g}",
    "residual_stress": "residual stress {:g} MPa",
    "survival": "survival {:.12g}",
}


def page(result: Result, full: bool) -> Page:
    spectrum = result.summary_as(LoadsSummary).spectrum
    life, total = spectrum["life"], sum(event["occurrences"] for _, _, event in _events(spectrum))
    occurrences = (
        f"Occurrences = count x {life['sub_blocks']:g} sub-blocks x {life['blocks']:g} blocks"
        f" x a scatter factor of {life['scatter_factor']:g}"
    )
    material = spectrum.get("material", {}).get("name", "none; give one with -m")
    blocks: tuple[Block, ...] = (
        *event_tables(spectrum, result.details.get("samples", ())),
        Text(f"In all: {total:.12g} occurrences"),
        *region_table(spectrum),
        Text(f"Material: {material}{factors_line(spectrum)}"),
    )
    if analysis := spectrum.get("analysis"):
        blocks += (Text(f"Analysis: {stated_value(analysis)}"),)
    return Page("Load spectrum", spectrum.get("name", "Spectrum"), blocks, lines=[occurrences])


def records(result: Result) -> list[Json]:
    """The columns of a cycle come first, whatever the spectrum holds."""
    first = dict.fromkeys(("cycle", "name", "between", "count", "occurrences"), "")
    return [
        first
        | {"cycle": number}
        | event
        | ({"channels": _channels(event)} if key == "histories" else {})
        | {name: stated_value(event[name]) for name in _NESTED if name in event}
        for number, key, event in _events(result.summary_as(LoadsSummary).spectrum)
    ]


def factors_line(holder: Json) -> str:
    """Those that it states, to follow a material's name."""
    stated = [_FACTORS[key].format(holder[key]) for key in Factors.model_fields if key in holder]
    return f"; {', '.join(stated)}" if stated else ""


def event_tables(spectrum: Json, samples: Sequence[int] = ()) -> Iterator[Table]:
    """`samples` are those of each history, where they are known."""
    events, lengths = list(_events(spectrum)), iter(samples)
    for key, header in zip(EVENT_LISTS, _CONTENTS, strict=True):
        rows = [
            (
                number,
                event.get("name", ""),
                _content(key, event, next(lengths, None) if key == "histories" else None),
                *([event["residue"]] if key in _COUNTED else []),
                f"{event['count']:.12g}" if "count" in event else _by_speed(event),
                f"{event['occurrences']:.12g}",
            )
            for number, in_kind, event in events
            if in_kind == key
        ]
        if rows:
            headers = (
                "#",
                "Name",
                header,
                *(["Residue"] if key in _COUNTED else []),
                "Count",
                "Occurrences",
            )
            yield Table(key.capitalize(), headers, rows)


def region_table(spectrum: Json) -> Iterator[Table]:
    rows = [
        (
            region.get("name", ""),
            " + ".join(region["where"]) + _way_to_its_stress(region),
            region.get("material", {}).get("name", "the spectrum's") + factors_line(region),
        )
        for region in spectrum.get("regions", ())
    ]
    if rows:
        yield Table("Regions of the spectrum", ("Region", "Where", "Material"), rows)


def _way_to_its_stress(region: Json) -> str:
    if toe := region.get("toe"):
        return f"; a toe of the plate {' + '.join(toe['plate'])}, {toe['thickness']:g} mm thick"
    if axes := region.get("weld_axes"):
        return f"; across the weld is {axes['across']}, and along it {axes['along']}"
    return ""


def _events(spectrum: Json) -> Iterator[tuple[int, str, Json]]:
    listed = [(key, event) for key in EVENT_LISTS for event in spectrum.get(key, ())]
    return ((number, key, event) for number, (key, event) in enumerate(listed, start=1))


def _content(key: str, event: Json, samples: int | None) -> str:
    if key == "cycles":
        return " / ".join(event["between"])
    if key == "sequences":
        return some(event["steps"], _MOST_STEPS)
    steady = f"; steady: {event['steady']}" if "steady" in event else ""
    if key == "rotations":
        size = f", at {event['amplitude']:g}" if "amplitude" in event else ""
        return f"{event['cosine']} cos + {event['sine']} sin{size}{steady}"
    if key != "histories":
        return f"{in_words(key, event)}{steady}"
    length = f"{samples} samples of " if samples else ""
    return f"{', '.join(_channels(event))}{steady}; from {length}{event['file']}"


def _by_speed(rotation: Json) -> str:
    return f"{rotation['hours']:g} h at {rotation['rpm']:g} rpm"


def _channels(history: Json) -> list[str]:
    return [f"{channel} as {_scaled(case)}" for channel, case in history["channels"].items()]


def _scaled(case: Json | str) -> str:
    if isinstance(case, str):
        return case
    if levels := case.get("levels"):
        return " / ".join(f"{name} at {float(value):g}" for value, name in levels.items())
    return f"{case['positive']} if positive and {case['negative']} if negative"
