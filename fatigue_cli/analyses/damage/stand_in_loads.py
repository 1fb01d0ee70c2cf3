"""A spectrum with short stand-ins for its long histories, which err on the high side."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fatigue_cli.assessment.bind.events import BoundEvent, SpectrumLoads
from fatigue_cli.methods.superposition import Loading
from fatigue_cli.methods.thinning import MARGIN_ON_DAMAGE, is_long, margin_on_stress, stand_ins
from fatigue_cli.model.resistance import LifeLaw


def has_long_history(loads: SpectrumLoads) -> bool:
    return any(map(_is_long_history, loads.events))


def stand_in_loads(loads: SpectrumLoads, law: LifeLaw) -> SpectrumLoads:
    return replace(loads, events=[one for event in loads.events for one in _parts(event, law)])


def _is_long_history(event: BoundEvent) -> bool:
    return event.stated.kind == "history" and is_long(event.path)


def _parts(event: BoundEvent, law: LifeLaw) -> Iterator[BoundEvent]:
    """Under a high mean, the damage grows only with the root of the amplitude's power."""
    if not _is_long_history(event):
        yield event
        return
    steps, slopes = event.loading.steps, [law.least_slope / 2, law.least_slope]
    for part in stand_ins([event.path], slopes, for_any_signal=True):
        loads = np.ascontiguousarray(margin_on_stress(law) * part.channels[:, steps].T)
        loading = Loading(steps, loads, event.loading.order)
        yield replace(
            event,
            loading=loading,
            occurrences=MARGIN_ON_DAMAGE * part.occurrences,
            part_of=event.path,
        )
