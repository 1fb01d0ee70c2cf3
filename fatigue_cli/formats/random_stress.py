"""A PSD or a measured signal, as a random stress in MPa."""

from dataclasses import dataclass, replace

import numpy as np

from fatigue_cli.formats.psd_table import PsdTable
from fatigue_cli.formats.signals import Signals
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import Finding, warning
from fatigue_cli.model.load_units import known_unit
from fatigue_cli.model.psd import Psd
from fatigue_cli.model.units import STRESS_UNITS


@dataclass(frozen=True, eq=False)
class Channel:
    """A measured one keeps its `signal`, which lasts for `seconds`."""

    name: str
    psd: Psd
    signal: Floats | None = None
    seconds: float = 0.0

    @property
    def varies(self) -> bool:
        return bool(min(self.psd.moments) > 0)


def to_mpa(stated: str | None, declared: str | None, scale: float | None, where: str) -> float:
    """From the unit that a file states, or else the one declared for it, times the scale.

    A load in another kind of unit needs a scale: the stress of one unit, in the declared unit.
    """
    known, of_declared = stated and known_unit(stated), STRESS_UNITS[declared or "MPa"]
    if known and known[0] == "MPa":
        if declared and not np.isclose(known[1], of_declared):
            cause = f"it is in {stated}, but was declared to be in {declared}"
            raise InputError(where, cause, "Remove one of the two.")
        return known[1] * (scale or 1.0)
    if stated and scale is None:
        remedy = f"Give a scale: the stress that one {stated} causes."
        raise InputError(where, f"it is in {stated}, which is no stress", remedy)
    return of_declared * (scale or 1.0)


def tabled_psd(
    table: PsdTable, column: int, interpolation: str | None, warnings: list[Finding]
) -> Psd:
    """Test specifications mean log-log lines, so a choice that matters is not made in silence."""
    psd = table.psd(column, interpolation == "log-log")
    if interpolation is None and not psd.sampled and psd.frequencies[0] > 0 and psd.density.all():
        ratio = float(replace(psd, log_log=True).moments.rms[0] / psd.moments.rms[0])
        if abs(ratio - 1) > 0.01:
            message = (
                f'The breakpoints of "{table.label(column)}" were joined on linear axes. Joined on '
                f"log-log axes, as in a test specification, the RMS differs by {ratio - 1:+.0%}. "
                "State the interpolation."
            )
            warnings.append(warning("psd-interpolation", message))
    return psd


def sample_rate(signals: Signals, rate: float | None, where: str) -> float:
    if signals.time_step is None:
        if rate is None:
            remedy = "Give --rate in samples a second, or a column of evenly spaced time."
            raise InputError(where, "it has no even time step", remedy)
        return rate
    if rate is not None and abs(rate * signals.time_step - 1) > 0.01:
        cause = f"it has {1 / signals.time_step:.6g} samples a second, not {rate:g}"
        raise InputError(where, cause, "Leave out the rate.")
    return 1 / signals.time_step
