"""A spectrum's events at the point of a crack. One repeat is one sub-block."""

from collections.abc import Iterator
from math import modf

import numpy as np

from fatigue_cli.analyses.crack.at_point import Opening
from fatigue_cli.assessment.bind.events import SpectrumLoads
from fatigue_cli.assessment.bind.shaking import WholeLoads
from fatigue_cli.methods.crack.counting import ordered_cycles
from fatigue_cli.methods.crack.plane_cycles import Event, History, Noise, Waves
from fatigue_cli.methods.crack.stepping import Block
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import Finding, note

MOST_IN_A_REPEAT = 2e7


def events_of(loads: SpectrumLoads, tensors: Floats, steady: Floats) -> list[Event]:
    """From the tensors (steps, 6) as they are stored. `steady` is added to every state."""
    life, events = loads.life, list[Event]()
    sub_blocks = life.sub_blocks * life.blocks
    for event in loads.events:
        states = event.channels @ tensors[: event.bound_steps] + steady
        events.append(History(states, _in_a_sub_block(event.occurrences, loads)))
    if not isinstance(loads, WholeLoads):
        return events
    for sweep in loads.sweeps:
        cosine, sine, means = sweep.loads.factors @ tensors[sweep.rows]
        counts = _in_a_sub_block(sweep.occurrences, loads) * sweep.loads.lines.cycles
        events.append(Waves(cosine, sine, means[0] + steady, counts))
    for random in loads.randoms:
        own, moments = tensors[random.rows], random.loads.response.moments
        seconds = _in_a_sub_block(random.loads.duration, loads)
        m0, m2 = (own.T @ (moments[order] @ own) for order in (0, 2))
        events.append(Noise(m0, m2, steady, seconds, seconds * sub_blocks))
    return events


def _in_a_sub_block(over_the_life: float, loads: SpectrumLoads) -> float:
    """Rounded, so that a whole count stays whole."""
    life = loads.life
    return float(f"{over_the_life / (life.sub_blocks * life.blocks * life.scatter_factor):.14g}")


def in_order(opening: Opening, counting: str, is_retarded: bool, where: str) -> Block:
    """With retardation, an event that occurs several times is repeated in full."""
    blocks = []
    for event in opening.events:
        if not isinstance(event, History):
            if is_retarded and isinstance(event, Noise):
                cause = "retardation needs the order of the peaks, which a random event lacks"
                raise InputError(where, cause, "Remove it, or give that PSD as the only load.")
            blocks.append(event.cycles(opening.normal))
            continue
        cycles, count = ordered_cycles(event.across(opening.normal), counting), event.times
        if len(cycles.counts) > 1 and is_retarded:
            count, whole = modf(count)
            if whole * len(cycles.counts) > MOST_IN_A_REPEAT:
                cause = f"a sub-block has over {MOST_IN_A_REPEAT:.0e} cycles to follow in order"
                raise InputError(where, cause, "Make it shorter.")
            blocks.append(Block(*(np.tile(column, int(whole)) for column in cycles)))
        if count:
            blocks.append(cycles._replace(counts=cycles.counts * count))
    return Block.joined(blocks)


def remarks(loads: SpectrumLoads, name: str) -> Iterator[Finding]:
    yield note(
        "method",
        f"One repeat is one sub-block of {name}, with its events in their order. It asks "
        f"for {loads.life.sub_blocks * loads.life.blocks:g}. Its scatter_factor, surface_factor "
        "and survival are for an S-N curve, and are not applied.",
    )
    if isinstance(loads, WholeLoads) and loads.randoms:
        yield note(
            "method",
            "A random event counts as a narrow band, up to the peak that is expected once in the "
            "spectrum's life.",
        )
