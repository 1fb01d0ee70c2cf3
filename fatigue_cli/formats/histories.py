"""The measured channels of a history, as factors on its load cases."""

import numpy as np

from fatigue_cli.formats.signals import read_signals
from fatigue_cli.formats.sources import Sources
from fatigue_cli.formats.spectrum_file import SpectrumFile, open_named, unit_factor
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.events import History


def history_loads(history: History, file: SpectrumFile, sources: Sources) -> Floats:
    """(load cases, samples), in the order of `history.uses()`. Warnings go to the document's."""
    spectrum, warnings = file.duty, file.document.warnings
    row = (spectrum.histories or []).index(history)
    source = open_named(history.file, file.document.where(("histories", row, "file")), sources)
    signals = read_signals(source, list(history.channels))
    if len(signals.values) < 2:
        raise InputError(source.name, "it has only one sample", "A history needs at least two.")
    warnings += signals.warnings
    factors = []
    for channel, unit, case in zip(
        signals.names, signals.units, history.channels.values(), strict=True
    ):
        of_case = getattr(spectrum.load_cases.get(case), "unit", None)
        factors.append(
            unit_factor(channel, unit, of_case, source.name, warnings) / spectrum.load_of(case)
        )
    loads = (signals.values * factors).T
    return loads if history.steady is None else np.vstack([loads, np.ones(loads.shape[1])])
