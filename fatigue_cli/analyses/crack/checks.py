"""What makes a crack's life wrong, doubtful, or worth a remark."""

from collections.abc import Iterator
from math import inf

from fatigue_cli.analyses.crack.crack_file import CrackFile
from fatigue_cli.analyses.crack.loading import Ordered, Random
from fatigue_cli.methods.crack.path import END_OF_GEOMETRY, Growth
from fatigue_cli.methods.crack.rate import RESET_STRESS
from fatigue_cli.model.crack.growth import INTENSITY_UNITS
from fatigue_cli.model.crack.standards import STANDARDS, STRONGEST_STEEL
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import Finding, note, warning
from fatigue_cli.model.units import STRONGEST_MPA

_USUAL_RATES = 1e-7, 1e-2
"""In mm a cycle at 10 MPa sqrt(m), generously. Steel has about 1e-5, and aluminium 1e-4."""
_POSSIBLE_RATES = 1e-20, 1e6
_SHORT_LIFE, _FEW_REPEATS = 100, 5


def require_whole(file: CrackFile, low: float, high: float, random: bool) -> None:
    """Of the stresses in MPa that the crack meets."""
    if doubt := _odd_rate(file, _POSSIBLE_RATES):
        raise InputError(file.where("growth", "c"), f"the law {doubt}", "Check c and its units.")
    if not max(-low, high) < STRONGEST_MPA:
        cause = f"the stress reaches {max(-low, high):.4g} MPa, beyond any material: is it in Pa?"
        raise InputError(file.where("load"), cause, "Declare its unit, under units.")
    peak, growth = max(high, file.limit_stress) * file.initial_intensity, file.content.growth
    if peak >= file.law.toughness:
        unit = growth.units.intensity
        stress = "a peak that one wave in 90 passes" if random else "the highest stress"
        if file.limit_stress > high:
            stress, high = "the limit stress", file.limit_stress
        raise InputError(
            file.where("crack", "initial"),
            f"the crack is already past its critical size: {stress}, {high:.4g} MPa, gives "
            f"K = {peak / INTENSITY_UNITS[unit]:.4g} {unit}, "
            f"and the toughness is {file.law.toughness / INTENSITY_UNITS[unit]:g}",
            "It has no life left. Check the size, the load and their units.",
        )


def of_the_life(file: CrackFile, growth: Growth, low: float, high: float) -> Iterator[Finding]:
    content, size, grows = file.content, float(growth.sizes[-1]), growth.life is not None
    if doubt := _odd_rate(file, _USUAL_RATES):
        yield warning("odd-growth-rate", f"The law {doubt}. Check the units of c.")
    if growth.ending == END_OF_GEOMETRY:
        message = f"The life ends at {size:.4g} mm only because Y is not known beyond that."
        yield warning("end-of-geometry", message)
    net = max(max(high, file.limit_stress) / content.geometry.net_share(size / file.to_mm), -low)
    if net > file.yield_strength:
        yield warning(
            "above-yield",
            f"At {size:.4g} mm the net section bears {net:.4g} MPa, above the yield strength. The "
            "part may collapse sooner, and elastic fracture mechanics does not hold there.",
        )
    if growth.life is not None and growth.life < _SHORT_LIFE:
        message = f"A life below {_SHORT_LIFE} cycles is tearing, where growth laws do not hold."
        yield warning("short-life", message)
    if high <= 0 and grows:
        message = "The stress is never tensile. The crack grows only because compression counts."
        yield warning("compression-growth", message)
    if 0 < file.limit_stress <= high:
        yield note(
            "method", "The limit stress is not above the highest peak, and so plays no part."
        )
    if low < 0:
        treated = "counts in full" if content.growth.counts_compression else "is ignored"
        yield note("method", f"The compressive part of a range {treated}.")
    if file.law.toughness == inf and grows:
        message = "There is no toughness, so nothing checks that the part lasts to this size."
        yield note("method", message)


def of_the_order(load: Ordered | Random, growth: Growth) -> Iterator[Finding]:
    if isinstance(load, Ordered) and load.events > 1 and growth.life:
        repeats = growth.life / load.block.counts.sum()
        if repeats < _FEW_REPEATS:
            yield warning(
                "few-repeats",
                f"The life is only {repeats:.3g} sub-blocks, so the order of their events decides "
                "it. If they are mixed in service, give smaller counts and more sub_blocks.",
            )


def _of_a_standard(file: CrackFile) -> Iterator[Finding]:
    content, name = file.content, file.content.growth.standard
    if name is None:
        return
    yield note("method", f"The constants of {name} were not compared with their printed source.")
    if not STANDARDS[name].for_welds:
        return
    credits = {
        "compression: ignored": not content.growth.counts_compression,
        "retardation": content.retardation,
    }
    if taken := [what for what, is_taken in credits.items() if is_taken]:
        yield warning(
            "weld-growth",
            f"{name} is for the whole range, at the high R of a weld's residual stress. There, "
            f"{' or '.join(taken)} gives too long a life.",
        )
    if name.startswith("steel") and inf > file.yield_strength > STRONGEST_STEEL:
        message = f"{name} holds for a yield strength of up to {STRONGEST_STEEL:g} MPa."
        yield warning("weld-growth", message)


def of_the_model(file: CrackFile, kf: float) -> Iterator[Finding]:
    content, closes = file.content, file.retardation.model == RESET_STRESS
    yield from _of_a_standard(file)
    if (content.load.at_a_point or kf > 1) and content.geometry.type in ("hole", "exponential"):
        yield warning(
            "notch-counted-twice",
            "This Y has a notch in it, and is for nominal stress. If the point is at that notch, "
            "or Kf stands for it, the notch counts twice.",
        )
    if closes and not content.growth.effective_range:
        yield warning(
            "closure-range",
            "Closure slows every cycle, also at constant amplitude, so c must be fitted to the "
            "effective range. If it is, state effective_range: true. "
            "If not, this life is too long.",
        )
    if content.growth.effective_range and not closes:
        message = "c is for the effective range, but no closure is modelled: this life is short."
        yield warning("closure-range", message)


def _odd_rate(file: CrackFile, limits: tuple[float, float]) -> str | None:
    rate = file.law.c * (10 * INTENSITY_UNITS["MPa*sqrt(m)"]) ** file.law.m
    if file.law.forman < inf:
        rate /= file.law.forman
    if limits[0] < rate < limits[1]:
        return None
    return f"gives {rate:.2g} mm a cycle at 10 MPa*sqrt(m), where metals have about 1e-5 to 1e-4"
