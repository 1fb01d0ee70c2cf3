"""What makes the result of a strain or energy criterion doubtful at the critical point."""

from collections.abc import Iterator

import numpy as np

from fatigue_cli.methods.low_cycle.criteria import CRITERIA, Constants
from fatigue_cli.methods.low_cycle.loops import loops
from fatigue_cli.methods.low_cycle.notch_rule import cyclic_strain
from fatigue_cli.methods.low_cycle.states import (
    Local,
    at_samples,
    elastic_strain,
    inner,
    mises,
    widest_range,
)
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.model.cyclic import Deformation
from fatigue_cli.model.findings import Finding, warning

_NEAR_TIE, _MUCH_MORE = 0.1, 0.3
_FEW_STEPS = 16
_OFF_THE_CURVE = 1.25


def out_of_phase(multiaxial: str | None) -> Finding:
    message = (
        "The critical point yields under a load that is not proportional. Estimates from elastic "
        "stress are known to be safe only for blunt notches loaded in phase: confirm it by an "
        "elastic-plastic run and --plasticity solver."
    )
    if multiaxial == "hoffmann-seeger":
        message += " Hoffmann-Seeger leaves all that is out of phase elastic."
    return warning("out-of-phase-yield", message)


def of_near_tie(
    name: str, local: Local, loading: Loading, constants: Constants, total: float
) -> Iterator[Finding]:
    """A slight change of load may move the critical plane far, and the life with it."""
    here, nearby = (
        loading.occurrences * CRITERIA[name].assess(local, loading.repeats, tried)["damage"][0]
        for tried in (constants, constants._replace(tie=_NEAR_TIE))
    )
    if nearby - here > _MUCH_MORE * total > 0:
        yield warning(
            "near-tie",
            f"At the critical point another plane has within {_NEAR_TIE:.0%} of the largest "
            f"strain range, and more tension. On it, {CRITERIA[name].title} gives "
            f"{1 + (nearby - here) / total:.2g} times the damage.",
        )


def of_energy(local: Local, repeats: bool, by_solver: bool) -> Iterator[Finding]:
    one, other = (at_samples(local.strain, end) for end in widest_range(local.strain))
    along = inner(local.strain, one - other)
    cycles = loops(along, repeats)
    if cycles.counts @ abs(np.subtract(*cycles.tips(along))) > 1.25 * np.ptp(along):
        yield warning(
            "several-cycles",
            "There are several cycles in a round at the critical point. Garud and Ellyin take all "
            "their plastic work as that of one, and the elastic energy of the largest alone.",
        )
    if by_solver and along.size < _FEW_STEPS:
        message = f"With only {along.size} steps, the loop's area, the plastic work, is too small."
        yield warning("few-steps", message)


def of_the_solver(local: Local, metal: Deformation) -> Iterator[Finding]:
    plastic = local.strain - elastic_strain(local.stress, metal)
    jumps, ends = mises(plastic - np.roll(plastic, 1, axis=2))[0], widest_range(local.strain)
    stress, strain = (
        np.subtract(*(at_samples(history, end) for end in ends)) / 2
        for history in (local.stress, local.strain)
    )
    if len(jumps) > 2 and jumps[0] > max(1.5 * jumps[1:].max(), 0.02 * mises(strain).item()):
        message = "The loop at the critical point does not close. Export just one settled cycle."
        yield warning("open-loop", message)
    amplitude, elastic = mises(stress).item(), mises(elastic_strain(stress, metal)).item()
    total = amplitude / metal.youngs_modulus + (mises(strain).item() - elastic) / 1.5
    low, high = cyclic_strain(amplitude * np.array([1 / _OFF_THE_CURVE, _OFF_THE_CURVE]), metal)
    if amplitude and not low <= total <= high:
        yield warning(
            "off-cyclic-curve",
            f"At the critical point, a stress amplitude of {amplitude:.4g} MPa has a strain of "
            f"{total:.3%}, far from the material's cyclic curve. Check that the run was "
            "elastic-plastic, and that the strain is the total, with the right --shear-strain.",
        )
