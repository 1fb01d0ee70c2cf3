"""Grow a crack under a stress that a PSD describes."""

from dataclasses import dataclass
from functools import cached_property, partial

from fatigue_cli.assessment.bind.simulated import over_records
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.methods.crack.counting import record_cycles, tally
from fatigue_cli.methods.crack.markov import MeanLife, mean_life
from fatigue_cli.methods.crack.path import Growth, Path
from fatigue_cli.methods.crack.rate import Law, Retardation
from fatigue_cli.methods.crack.stepping import Block, Crack
from fatigue_cli.methods.crack.transitions import Transitions, bunching_level
from fatigue_cli.methods.spectral.simulation import Process
from fatigue_cli.methods.spectral.transform import RandomStress
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.psd import Psd

MOST_SIMULATED = 1e9


@dataclass(frozen=True)
class RandomGrowth:
    """`peaks` is the least length of the realisation from which the Markov method learns."""

    psd: Psd
    stress: RandomStress
    path: Path
    law: Law
    counting: str
    seed: int
    peaks: int
    engine: Engine

    @cached_property
    def process(self) -> Process:
        return Process.of(self.psd, self.seed)

    @cached_property
    def transitions(self) -> Transitions:
        records = range(self.process.records_for(self.peaks))
        irregularity = float(self.psd.moments.irregularity[0])
        level = bunching_level(irregularity * self.process.peaks_a_record)
        work = partial(tally, counting=self.counting, level=level)
        tallies = over_records(self.process, records, work, self.engine)
        return Transitions.of(tallies, irregularity, level)

    def markov(self, retardation: Retardation) -> MeanLife:
        return mean_life(self.path, self.stress, self.transitions, self.law, retardation)

    def cycle_by_cycle(self, retardation: Retardation) -> Growth:
        """Through one realisation, which is made as it is needed."""
        expected = self.markov(retardation).growth
        if expected.life is None:
            return expected
        crack = Crack(self.path, self.law, retardation)
        records = range(0)
        while max(expected.life, crack.cycles / 2) < MOST_SIMULATED:
            more = self.process.records_for(1.2 * expected.life)
            records = range(records.stop, records.stop + more)
            for block in over_records(self.process, records, self.cycles_of, self.engine):
                crack.load(block)
                if crack.ended:
                    return crack.outcome()
        cause = f"a life of about {expected.life:.2g} cycles is too long to simulate"
        raise InputError("--method cycle-by-cycle", cause, "Use --method markov.")

    def cycles_of(self, extremes: Floats) -> Block:
        highs, lows, counts = record_cycles(extremes, self.counting)
        return Block(self.stress.at(highs), self.stress.at(lows), counts)
