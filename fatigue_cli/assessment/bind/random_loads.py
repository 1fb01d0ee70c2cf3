"""Random loads on the steps of the exports."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fatigue_cli.assessment.bind.dynamic_doubts import Excited, Watched, finer
from fatigue_cli.assessment.bind.load_cases import LoadCases
from fatigue_cli.assessment.bind.load_spectra import LoadSpectra
from fatigue_cli.assessment.bind.loads import Loads
from fatigue_cli.assessment.bind.transfer import PRINTED_FREQUENCY, Transfer
from fatigue_cli.methods.spectral.distribution import Distribution
from fatigue_cli.methods.spectral.harmonic import HarmonicResponse
from fatigue_cli.methods.spectral.response import Response
from fatigue_cli.methods.spectral.transform import GAUSSIAN, THREE_SIGMA
from fatigue_cli.model import limits
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import Finding, note, warning
from fatigue_cli.model.progress import Progress, expect
from fatigue_cli.model.psd import quadrature

_PRODUCTS_A_SECOND = 2e10


@dataclass(frozen=True)
class RandomLoads(Loads):
    """`response` gives MPa from the steps as they are stored. `duration` is in seconds."""

    response: Response
    duration: float
    distribution: Distribution | None
    excited: Excited | None = None

    @property
    def crest_factor(self) -> float:
        """The 3-sigma stress over the RMS, on the side where it is larger."""
        shape = self.distribution.transform if self.distribution else GAUSSIAN
        return float(np.abs(shape(THREE_SIGMA)).max())

    @property
    def most_cycles(self) -> float:
        """No stress has more peaks."""
        return self.duration * float(self.response.knots[-1])

    def states(self) -> Sequence[Floats]:
        """Each of the uncorrelated ways in which the steps vary, at its two extremes."""
        extremes = self.crest_factor * self.response.ways()
        return [np.vstack([extremes, -extremes])]

    def cycles_of(self, stress_per_step: Floats) -> float:
        moments = self.response.moments_of(stress_per_step[:, None, None])
        return self.duration * float(moments.crossing_rate[0]) if min(moments) > 0 else 0.0

    def peak_stress(self, steps: Array) -> Floats:
        with np.errstate(over="ignore", invalid="ignore"):
            return self.crest_factor * self.response.mises_rms(steps)

    def remarks(self) -> Iterator[Finding]:
        """What can be said before any stress is read."""
        loads = self.response.loads
        if len(self.response.coherencies) < len(loads) * (len(loads) - 1) // 2:
            yield note("method", "Loads with no cross-spectrum are taken as uncorrelated.")
        acting = np.concatenate([load.frequencies[load.density > 0] for load in loads])
        if self.excited is None or not len(acting):
            return
        excited, lowest, highest = self.excited, acting.min(), acting.max()
        yield from excited.of_the_modes(highest)
        if (lines := excited.transfer.lines) is None:
            return
        if max(lines[0] - lowest, highest - lines[-1]) > PRINTED_FREQUENCY * lines[-1]:
            yield warning(
                "unsolved-band",
                f"{excited.title} act from {lowest:.4g} to {highest:.4g} Hz, and the harmonic "
                f"steps go only from {lines[0]:.4g} to {lines[-1]:.4g} Hz. The stress beyond "
                "them is missing.",
            )


def bind_random(
    cases: LoadCases,
    spectra: LoadSpectra,
    transfer: Transfer,
    duration: float,
    title: str,
    where: str,
    progress: Progress,
) -> RandomLoads:
    """The steps of `cases` are the transfer's columns. `title` names the loads in a finding."""
    to_mpa = np.array([step.to_mpa for step in cases.steps])
    loads = spectra.psds, spectra.coherencies
    steps = transfer.gains * to_mpa[:, None], transfer.natural, transfer.damping
    response = Response(*loads, *steps)
    if transfer.lines is not None:
        if len(transfer.lines) < 2:
            raise InputError(where, "there is only one harmonic step", "Solve the whole band.")
        response = HarmonicResponse(*loads, *steps, transfer.lines)
    limits.CROSS_SPECTRA.require(len(response.knots) * len(spectra.psds) ** 2, where)
    expect(progress, "Summing the modes", response.products / _PRODUCTS_A_SECOND)
    _ = response.moments  # Once, before the threads all want it.
    frequencies, widths = quadrature(finer(transfer.lines, response.knots))
    weights = np.array([load.at(frequencies) * widths for load in response.loads])
    excited = Excited(title, transfer, "random", frequencies, weights)
    watched = Watched(excited, np.arange(len(to_mpa)), to_mpa)
    return RandomLoads(cases, response, duration, None, excited, checks=[watched.doubts_at])
