"""The measured channels of a history, as factors on its load cases."""

from collections.abc import Iterator

import numpy as np

from fatigue_cli.formats.signal_files.gaps import Gaps
from fatigue_cli.formats.signals import read_signals
from fatigue_cli.formats.sources import Sources
from fatigue_cli.formats.spectrum_file import SpectrumFile, open_named, unit_factor
from fatigue_cli.model import limits
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError, some
from fatigue_cli.model.events import History, Piecewise
from fatigue_cli.model.findings import Finding, warning
from fatigue_cli.model.levels import A_LITTLE_BEYOND, Levels, share_skipped, through_levels
from fatigue_cli.model.spectrum import Spectrum

_SKIPPED_THAT_MATTERS = 1 / 3
"""Of the damage. A sine wave has that at about 20 samples a period."""


def history_loads(history: History, file: SpectrumFile, sources: Sources) -> list[Floats]:
    """For each stretch between gaps: (load cases, samples), in the order of `history.uses()`.

    Warnings go to the document's.
    """
    spectrum, warnings = file.duty, file.document.warnings
    place = spectrum.place_of(history)
    source = open_named(history.file, file.document.where((*place, "file")), sources)
    gaps = Gaps(history.gaps == "split", "the history gaps: split")
    signals = read_signals(source, list(history.channels), gaps)
    if len(signals.values) <= gaps.stretches:
        cause = "it has only one sample" + (" between its gaps" if gaps.places else "")
        raise InputError(source.name, cause, "A history needs at least two.")
    limits.STRETCHES.require(gaps.stretches, source.name)
    warnings += signals.warnings
    factors, levels = [], dict[int, Levels]()
    for column, (channel, scaled) in enumerate(history.channels.items()):
        where = file.document.where((*place, "channels", channel))
        unit = signals.units[column], _unit_of(scaled, spectrum, where)
        factor = unit_factor(signals.names[column], *unit, source.name, warnings)
        if isinstance(scaled, str):
            factor /= spectrum.load_of(scaled)
        else:
            levels[column] = _levels_of(scaled, spectrum)
        factors.append(factor)
    stretches = np.split((signals.values * factors).T, signals.starts[1:], axis=1)
    for column, of_channel in levels.items():
        channel = f'The channel "{signals.names[column]}" of {source.name}'
        warnings += _doubts(channel, [one[column] for one in stretches], of_channel, history)
    return [_on_load_cases(stretch, levels, history) for stretch in stretches]


def _unit_of(scaled: str | Piecewise, spectrum: Spectrum, where: str) -> str | None:
    if isinstance(scaled, str):
        return spectrum.unit_of(scaled)
    units = dict.fromkeys(filter(None, map(spectrum.unit_of, scaled.uses().values())))
    if len(units) > 1:
        cause = f"the load cases of this channel differ in their units: {some(units)}"
        raise InputError(where, cause, "Give them all the same one.")
    return next(iter(units), None)


def _levels_of(scaled: Piecewise, spectrum: Spectrum) -> Levels:
    if scaled.levels:
        return Levels(np.array(sorted(scaled.levels)))
    negative, positive = (abs(spectrum.load_of(case)) for case in scaled.uses().values())
    return Levels(np.array([-negative, 0.0, positive]), is_by_sign=True)


def _on_load_cases(channels: Floats, levels: dict[int, Levels], history: History) -> Floats:
    if history.through_levels:
        channels = through_levels(channels, levels, history.residue == "repeat")
    if levels:
        by_channel = enumerate(channels)
        channels = np.vstack(
            [levels[k].shares(one) if k in levels else one for k, one in by_channel]
        )
    if history.steady is not None:
        channels = np.vstack([channels, np.ones(channels.shape[1])])
    # A lone sample has no cycle, but may break the part.
    return channels if channels.shape[1] > 1 else channels.repeat(2, axis=1)


def _doubts(
    channel: str, stretches: list[Floats], levels: Levels, history: History
) -> Iterator[Finding]:
    lowest, highest = min(map(np.min, stretches)), max(map(np.max, stretches))
    first, last = levels.values[[0, -1]]
    beyond = max(first - lowest, highest - last) / max(abs(first), abs(last))
    if beyond > A_LITTLE_BEYOND and not levels.is_by_sign:
        yield warning(
            "beyond-levels",
            f"{channel} goes from {lowest:.4g} to {highest:.4g}, and its levels only from "
            f"{first:.4g} to {last:.4g}. Beyond them the stress is carried on in a straight line. "
            "Solve a level further out.",
        )
    if history.through_levels is None:
        repeats = history.residue == "repeat"
        for level in levels.bends.tolist():
            if max(share_skipped(one, level, repeats) for one in stretches) > _SKIPPED_THAT_MATTERS:
                yield warning(
                    "skipped-level",
                    f"{channel} jumps across {level:g} with no sample near it. The stress may "
                    "turn there, and that range is then missed. Give the history "
                    "through_levels: true, which adds those samples.",
                )
                return
