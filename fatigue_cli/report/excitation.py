"""A vibrating load in words, and the modes or the harmonic steps that answer it."""

from collections.abc import Iterator

from fatigue_cli.model.result import Json
from fatigue_cli.report.content import Block, Table, Text
from fatigue_cli.report.numbers import NO_VALUE, percent, significant, stated


def in_words(key: str, event: Json) -> str:
    """An event of the list with this key: `dwells`, `sweeps` or `random`."""
    lasting = f"{event['hours']:g} h" if "hours" in event else f"{event.get('seconds', 0):g} s"
    if key == "random":
        loads = event.get("loads") or {"": event}
        descriptions = (
            f"{spectrum_of(load, event)} on {driven_by(load)}" for load in loads.values()
        )
        return f"{lasting} of {', and '.join(descriptions)}"
    size = f"{stated(event['amplitude'])} {event.get('unit', '')}".strip()
    if key == "dwells":
        at = f"mode {event['mode']}" if "mode" in event else f"{event['frequency']:g} Hz"
        return f"{lasting} of {size} at {at}, on {driven_by(event)}"
    band = " to ".join(f"{frequency:g}" for frequency in event["frequencies"])
    return f"{size} from {band} Hz at {event['rate']}, on {driven_by(event)}"


def spectrum_of(load: Json, excitation: Json) -> str:
    source = load.get("psd") or excitation.get("psd") or excitation["signal"]
    return source + (f", channel {load['channel']}" if "channel" in load else "")


def driven_by(load: Json) -> str:
    if "base" in load:
        return f"the base along {stated(load['base'])}"
    if "case" in load:
        return f"the load case {load['case']}"
    steps = f"step {load['step']}" if "step" in load else "the modes"
    solved_for = f"{stated(load.get('load', 1.0))} {load.get('unit', '')}".strip()
    return f"{'the harmonic steps' if load.get('harmonic') else steps}, solved for {solved_for}"


def dynamics(title: str, outline: Json) -> Iterator[Block]:
    """`title` starts the heading."""
    if lines := outline.get("lines"):
        band = f"{significant(lines[0], 6)} to {significant(lines[-1], 6)} Hz"
        yield Text(f"{title}: {len(lines)} harmonic steps are used, from {band}.", quiet=True)
    if modes := outline.get("modes"):
        rows = [
            (
                mode["mode"] or order,
                significant(mode["frequency"], 6),
                stated(mode["damping"]),
                ", ".join(significant(force, 6) for force in _without_noise(mode, modes)),
                ", ".join(map(percent, mode["masses"])) or NO_VALUE,
            )
            for order, mode in enumerate(modes, 1)
        ]
        headers = ("Mode", "Frequency, Hz", "Damping, of critical", "Modal force", "Of the mass")
        caption = "A force is for one unit of each load. A mass is along the base's direction."
        yield Table(f"{title}: modes", headers, rows, caption)


def _without_noise(mode: Json, modes: list[Json]) -> list[float]:
    largest = max(abs(force) for one in modes for force in one["forces"])
    return [force if abs(force) > 1e-6 * largest else 0.0 for force in mode["forces"]]
