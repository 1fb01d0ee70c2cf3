"""The gaps in a signal: refused, or else the places where it is cut into stretches."""

from dataclasses import dataclass, field

import numpy as np

from fatigue_cli.formats.signal_files.channels import Recorded
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.errors import InputError, counted, some
from fatigue_cli.model.findings import Finding, warning

LARGEST_VALUE = 1e100
"""Beyond this, ranges and their powers could overflow."""
_STEPS_IN_A_JUMP = 3.5
_MOST_NAMED = 5


@dataclass
class Gaps:
    """It follows one signal, piece by piece. `option` asks to `split`, where that is possible.

    A gap is a sample that a channel lacks, or a jump in a time that is otherwise even.
    """

    split: bool = False
    option: str | None = None
    left_out: int = 0
    stretches: int = 0
    places: list[str] = field(default_factory=list)
    _is_open: bool = True
    _last_time: float = np.nan
    _step: float | None = None

    def cut(self, piece: Recorded) -> tuple[Floats, Integers]:
        """The finite samples, and those among them that start a stretch."""
        values = piece.values
        if (abs(values) <= LARGEST_VALUE).all():
            missing: Array = np.zeros(len(values), bool)
        else:
            self._require_only_gaps(piece)
            missing = np.isnan(values.sum(axis=1))
        jumps = self._jumps(piece.times) if piece.times is not None else np.zeros_like(missing)
        follows_a_gap = np.append(self._is_open, missing[:-1])
        for sample in np.flatnonzero((missing | jumps) & ~follows_a_gap)[: _MOST_NAMED + 1]:
            self._name(piece, sample)
        if missing[0] and not self.stretches + self.left_out:
            self._name(piece, 0)
        starts = (follows_a_gap | (jumps & self.split))[~missing]
        self._is_open = bool(missing[-1])
        self.left_out += int(missing.sum())
        self.stretches += int(starts.sum())
        return values[~missing] if missing.any() else values, np.flatnonzero(starts)

    def findings(self, file: str) -> list[Finding]:
        if not self.places:
            return []
        places = some((place.removeprefix(f"{file}, ") for place in self.places), _MOST_NAMED)
        if not self.split:
            remedy = f" Give {self.option} to count each stretch by itself." if self.option else ""
            message = f"The time in {file} jumps ({places}), and its samples are joined there."
            return [warning("gaps", message + remedy)]
        stretches = f"{self.stretches} stretches" if self.stretches > 1 else "1 stretch"
        message = (
            f"{file} has gaps ({places}). It is counted as {stretches}, with "
            f"{counted(self.left_out, 'sample')} left out. The cycles within a gap, and those "
            "from one stretch to another, are not counted."
        )
        return [warning("gaps", message)]

    def _name(self, piece: Recorded, sample: int) -> None:
        if len(self.places) <= _MOST_NAMED:
            channel = int(np.isnan(piece.values[sample]).argmax())
            self.places.append(piece.describe(sample, channel)[0].partition(", column")[0])

    def _require_only_gaps(self, piece: Recorded) -> None:
        is_huge = abs(piece.values) > LARGEST_VALUE
        wrong = np.argwhere(is_huge if self.split else is_huge | np.isnan(piece.values))
        if not len(wrong):
            return
        value, (where, cause) = piece.values[tuple(wrong[0])], piece.describe(*wrong[0])
        if not np.isnan(value):
            raise InputError(where, f"{value:g} is beyond any load", "Check the recording.")
        if self.option is None:
            raise InputError(where, cause, "Fill in the gap, or cut the signal there.")
        remedy = f"Fill in the gap, or give {self.option} to count each stretch by itself."
        raise InputError(where, cause, remedy)

    def _jumps(self, times: Floats) -> Array:
        """Times of peaks and valleys alone are uneven, and have no jump."""
        steps = np.diff(times, prepend=self._last_time)
        self._last_time = times[-1]
        if self._step is None and len(known := steps[np.isfinite(steps)][:4096]) > 3:
            usual = float(np.median(known))
            is_even = usual > 0 and np.mean(abs(known - usual) <= 0.1 * usual) >= 0.8
            self._step = usual if is_even else np.inf
        return steps > _STEPS_IN_A_JUMP * (self._step or np.inf)
