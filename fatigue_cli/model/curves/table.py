"""Points joined by straight lines in logarithmic axes, at one stress ratio or at several."""

from itertools import pairwise
from math import log
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from fatigue_cli.model.curves.parts import MEASURE_HINT, Knee, Measure, Ratio, with_knee
from fatigue_cli.model.resistance import TABLE, LifeLaw, Tested, mean_over_amplitude
from fatigue_cli.model.schema import Mistake, Positive, Section

MOST_POINTS = 200


class Line(Section):
    """The points of one stress ratio, by rising life."""

    ratio: Ratio = Field(description="Give the stress ratio R of these points; -1 is reversed.")
    cycles: list[Positive]
    stresses: list[Positive]

    @model_validator(mode="after")
    def _falls(self) -> Self:
        if not 2 <= len(self.cycles) == len(self.stresses) <= MOST_POINTS:
            raise Mistake(
                f"there are {len(self.cycles)} cycles and {len(self.stresses)} stresses",
                f"Give a stress for each life, at 2 to {MOST_POINTS} points.",
            )
        if any(later <= life for life, later in pairwise(self.cycles)):
            raise Mistake("the cycles must rise", "Sort the points by life.", ("cycles",))
        if any(later >= stress for stress, later in pairwise(self.stresses)):
            remedy = "For a fatigue limit, end the points at the knee and add knee: original."
            raise Mistake("the stresses must fall as the life rises", remedy, ("stresses",))
        if min(self.slopes) < 1:
            cause = f"a slope of {min(self.slopes):.3g} is not that of an S-N curve"
            raise Mistake(cause, "Check that cycles and stresses are not exchanged.")
        return self

    @property
    def slopes(self) -> list[float]:
        steps = zip(pairwise(self.cycles), pairwise(self.stresses), strict=True)
        return [log(long / short) / log(high / low) for (short, long), (high, low) in steps]

    def law(self, knee: str | None, shift: float = 0.0) -> LifeLaw:
        return with_knee(self.cycles[0], self.stresses, self.slopes, knee, shift)


class TableCurve(Section):
    """The end slopes go on beyond the points, unless `knee` makes the last point a knee."""

    type: Literal["table"]
    measure: Measure = Field(description=MEASURE_HINT)
    lines: Annotated[list[Line], Field(min_length=1)] = Field(
        description="For example: lines: [{ratio: -1, cycles: [1e4, 1e7], stresses: [300, 120]}]."
    )
    knee: Knee | None = None

    @model_validator(mode="after")
    def _ratios_differ(self) -> Self:
        if len({line.ratio for line in self.lines}) < len(self.lines):
            raise Mistake("two lines have the same ratio", "Join them.", ("lines",))
        return self

    def stated_in(self, own_means: bool) -> Line:
        """The line whose stress is Seq. To stand for the others, it must reach furthest."""
        lines = sorted(self.lines, key=lambda line: line.ratio)
        return max(lines, key=lambda line: line.cycles[-1]) if own_means else lines[0]

    def resolve(self, own_means: bool, shift: float) -> tuple[LifeLaw, Tested]:
        main = self.stated_in(own_means)
        law, tested = main.law(self.knee, shift), Tested.at_one_ratio(main.ratio, self.measure)
        if len(self.lines) == 1 or not own_means:
            return law, tested
        lines = sorted(self.lines, key=lambda line: line.ratio)
        # A shift moves every corner of a line but its knee, which keeps its life.
        stated = {life for line in lines for life in line.cycles}
        lives = sorted(stated | {life / 10**shift for life in stated})
        ends_flat = self.knee == "original"
        lives += [] if ends_flat else [10 * lives[-1]]
        table = np.array([self._row(line, lives, shift) for line in (*lines, main)])
        ratios = lines[0].ratio, lines[-1].ratio
        return law, Tested(TABLE, 0.0, *ratios, tested.per_amplitude, 0.0, table, ends_flat)

    def _row(self, line: Line, lives: list[float], shift: float) -> list[float]:
        law, tested = line.law(self.knee, shift), Tested.at_one_ratio(line.ratio, self.measure)
        amplitudes = law.stresses_at(lives) / tested.per_amplitude
        return [mean_over_amplitude(line.ratio), *np.log2(amplitudes)]
