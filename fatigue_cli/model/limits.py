"""The most of each thing that a run takes on. docs/limits.md lists them for users.

Each is far above real use. Beyond it, a run would seem to hang or would fill the machine.
"""

from typing import NamedTuple

from fatigue_cli.model.errors import InputError
from fatigue_cli.model.schema import Mistake, Place


class Limit(NamedTuple):
    most: int
    what: str
    remedy: str

    def require(self, count: float, where: str) -> None:
        if count > self.most:
            raise InputError(where, self.cause(count), self.remedy)

    def validate(self, count: float, at: Place = ()) -> None:
        """Within a model of a file, which knows the line of a place."""
        if count > self.most:
            raise Mistake(self.cause(count), self.remedy, at)

    def cause(self, count: float) -> str:
        return f"it has {written(count)} {self.what}, and the limit is {written(self.most)}"


def written(count: float) -> str:
    return f"{count:.0f}" if count < 1e7 else f"{count:.3g}".replace("e+0", "e").replace("e+", "e")


_IN_PARTS = "Run it in parts."
COLUMNS = Limit(20_000, "columns", "Give each point or sample a row, and not a column.")
STEPS = Limit(100_000, "steps", "Export unit load cases, and give their loads as a history.")
TENSORS = Limit(10**11, "tensors (points times steps)", "Export a part of the model.")
LOAD_CASES = Limit(100_000, "load cases", "Give the loads as a history.")
COMBINED_TERMS = Limit(2_000_000, "terms in its combined load cases", _IN_PARTS)
EVENTS = Limit(100_000, "events", "Give the loads as a history, or join equal cycles.")
HISTORIES = Limit(5_000, "histories", "Join the short ones.")
CHANNELS = Limit(1_000, "channels", "Leave out those that carry no load.")
STRETCHES = Limit(1_000, "stretches between gaps", "Fill in the short gaps.")
SIGNAL_VALUES = Limit(500_000_000, "values (samples times channels or steps)", _IN_PARTS)
POINT_SAMPLES = Limit(10**14, "stresses to count (points times samples)", "Use --include.")
REGIONS = Limit(2_000, "regions", "Join those that have the same material and factors.")
RANDOM_LOADS = Limit(200, "loads", "Make one load case of the loads that act together.")
MODES = Limit(1_000, "modes", "Leave out those far above the PSD.")
HARMONIC_STEPS = Limit(2_000, "harmonic steps", "Export fewer frequencies away from resonances.")
BREAKPOINTS = Limit(200, "breakpoints", "Leave out those that lie on a straight line.")
SHAKINGS = Limit(1_000, "rotations, dwells, sweeps and random events", "Join those that are alike.")
CROSS_SPECTRA = Limit(
    30_000_000,
    "cross-spectral values (frequencies times loads squared)",
    "Give fewer frequencies, or a shorter --segment.",
)
PSDS = Limit(2_000, "PSDs", "Choose one with --channel, or make a map with -s.")
SAMPLES_A_PEAK = 1_000
"""Of a simulation, with the peaks taken as no fewer than `USUAL_PEAKS`."""
USUAL_PEAKS = 500_000
TESTS = Limit(50_000, "tests", _IN_PARTS)
FRETTING_CASES = Limit(10_000, "cases", _IN_PARTS)
CONTACT_TENSORS = Limit(50_000_000, "tensors (nodes times steps)", "Give fewer nodes or steps.")
CONTACT_ROWS = Limit(1_000_000, "rows (cases times points times steps)", "Give fewer of them.")
