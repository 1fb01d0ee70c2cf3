"""The measured channels of a history, as factors on its load cases."""

import numpy as np

from fatigue_cli.formats.signal_files.gaps import Gaps
from fatigue_cli.formats.signals import read_signals
from fatigue_cli.formats.sources import Sources
from fatigue_cli.formats.spectrum_file import SpectrumFile, open_named, unit_factor
from fatigue_cli.model import limits
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.events import History


def history_loads(history: History, file: SpectrumFile, sources: Sources) -> list[Floats]:
    """For each stretch between gaps: (load cases, samples), in the order of `history.uses()`.

    Warnings go to the document's.
    """
    spectrum, warnings = file.duty, file.document.warnings
    row = next(k for k, one in enumerate(spectrum.histories or []) if one is history)
    source = open_named(history.file, file.document.where(("histories", row, "file")), sources)
    gaps = Gaps(history.gaps == "split", "the history gaps: split")
    signals = read_signals(source, list(history.channels), gaps)
    if len(signals.values) <= gaps.stretches:
        cause = "it has only one sample" + (" between its gaps" if gaps.places else "")
        raise InputError(source.name, cause, "A history needs at least two.")
    limits.STRETCHES.require(gaps.stretches, source.name)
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
    if history.steady is not None:
        loads = np.vstack([loads, np.ones(loads.shape[1])])
    stretches = np.split(loads, signals.starts[1:], axis=1)
    # A lone sample has no cycle, but may break the part.
    return [one if one.shape[1] > 1 else one.repeat(2, axis=1) for one in stretches]
