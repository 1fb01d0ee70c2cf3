"""What could make any analysis wrong: the unit, the strength, and the material's own limits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from fatigue_cli.assessment.bind.zones import Zone, Zones
from fatigue_cli.assessment.job import unused_option
from fatigue_cli.assessment.welds import of_a_weld
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.findings import STATIC_FAILURE, Finding, note, warning
from fatigue_cli.model.material_doubts import material_doubts, of_a_typed_weld_curve
from fatigue_cli.model.material_notes import material_notes
from fatigue_cli.model.points import Points

MOST_TIMES_STRENGTH = 25
"""A singularity at a constraint seldom gets this far. Stresses in psi, kPa or Pa do."""
LEAST_OF_STRENGTH = 0.002
SHORTEST_LIFE = 1000
STRESS_THAT_MATTERS = 0.7
"""Of the largest. On a slope of 6, a smaller range does about a tenth of the damage or less."""
_CONTAINED_YIELD, _FEW_POINTS = 0.25, 50


OVERLOADED = "S1 or the von Mises stress is above the ultimate strength"
_NO_YIELDING = "Elastic stresses and S-N curves do not hold there."
_YIELDING = (
    "That stress cannot exist, so each cycle keeps its range and its mean is capped by yielding. "
    "Check a range that yields both ways with --plasticity."
)


def require_believable(peak_stress: float, zone: Zone, where: str, unit: str) -> None:
    strength = zone.material.rough_strength
    if not peak_stress <= MOST_TIMES_STRENGTH * strength:
        raise InputError(
            where,
            f"the stress reaches {peak_stress:.4g} MPa, far beyond the material's strength of "
            f"{strength:.4g} MPa: is this export in Pa? It was read as {unit}",
            "Declare its unit with --stress-unit, or check the size of each load.",
        )


def require_strength(zone: Zone) -> None:
    if min(zone.yield_strength, zone.ultimate_strength) == inf:
        raise zone.material.lacks("ultimate_strength", "The check of static strength", zone.origin)


@dataclass(frozen=True)
class Peaks:
    """The highest S1 or von Mises stress of each point, before Kf, and which points break.

    `points` is None for a single stress, such as that of a pin.
    """

    stress: Floats
    broken: Array
    zones: Zones
    points: Points | None = None

    @classmethod
    def single(cls, stress: float, broken: bool, zone: Zone) -> "Peaks":
        return cls(np.array([stress]), np.array([broken]), Zones([zone]))

    def warning(self, code: str, chosen: Array, message: str) -> Iterator[Finding]:
        """About the `chosen` points, if there are any. They take the place of {where}."""
        if not chosen.any():
            return
        row = int(np.where(chosen, self.stress, -1).argmax())
        where = f"{self.stress[row]:.4g} MPa"
        if self.points is not None and len(self.points) > 1:
            highest = f"up to {where} at point {self.points.name_of(row)}"
            where = f"{counted(int(chosen.sum()), 'point')} ({highest})"
        finding = warning(code, message.replace("{where}", where))
        yield finding if self.points is None else self.points.pinned(finding, row)

    def of_breaking(self, cause: str) -> Iterator[Finding]:
        message = f"Static failure at {{where}}: {cause}."
        for finding in self.warning(STATIC_FAILURE, self.broken > 0, message):
            yield replace(finding, level="failure")

    def of_low_stress(self) -> Iterator[Finding]:
        strengths = (min(z.yield_strength, z.material.rough_strength) for z in self.zones.listed)
        if (highest := self.stress.max()) < LEAST_OF_STRENGTH * min(strengths):
            message = (
                f"The highest stress is only {highest:.3g} MPa. Check the unit, steps and loads."
            )
            yield warning("low-stress", message)

    def of_elastic_stress(
        self, worst_cycle: Array | None = None, notched: Floats | None = None
    ) -> Iterator[Finding]:
        """`worst_cycle` is the highest 1/N. `notched` is the peak with Kf, if not in proportion."""
        yield from self.of_breaking(self._why_broken())
        for number, zone in enumerate(self.zones.listed):
            local = replace(self, stress=zone.kf * self.stress if notched is None else notched)
            yield from local.warning(
                "above-yield",
                (local.stress > zone.yield_strength) & self.zones.inside(number),
                f"The stress{'' if zone.kf == 1 else ' times Kf'} is above the yield strength of "
                f"{zone.yield_strength:.4g} MPa at {{where}}. "
                f"{_YIELDING if zone.may_yield else _NO_YIELDING}",
            )
            whose = f' "{zone.material.name}"' if len(self.zones.listed) > 1 else ""
            for key in ("ultimate_strength", "yield_strength") if zone.has_real_stress else ():
                if getattr(zone.material, key) is None:
                    message = (
                        f"The material{whose} has no {key}, so no stress is checked against it."
                    )
                    yield warning("missing-strength", message)
        if worst_cycle is not None:
            yield from self.warning(
                "short-life",
                (worst_cycle > 1 / SHORTEST_LIFE) & (self.broken == 0),
                f"A cycle has a life below {SHORTEST_LIFE} cycles, where S-N curves end, "
                "at {where}.",
            )
        yield from self.of_low_stress()

    def _why_broken(self) -> str:
        if self.zones.listed[0].may_yield:
            return "the stress, linearised through the section, is above the ultimate strength"
        strengths = self.zones.spread([zone.ultimate_strength for zone in self.zones.listed])
        if (self.stress > strengths).any():
            return OVERLOADED
        if (self.broken * self.zones.spread([bool(zone.weld) for zone in self.zones.listed])).any():
            return "a stress range is beyond what the code of the weld allows"
        return (
            "a mean stress reaches the strength in the mean-stress rule, which for Soderberg is "
            "the yield strength"
        )

    def of_local_strain(self) -> Iterator[Finding]:
        yield from self.of_breaking("the strain-life curve gives half a cycle or less")
        yield from self.of_low_stress()

    def of_spreading_yield(self, cyclic_yield: Sequence[float]) -> Iterator[Finding]:
        """For a notch rule. `cyclic_yield` is that of each zone."""
        limits = [
            limit / zone.kf for limit, zone in zip(cyclic_yield, self.zones.listed, strict=True)
        ]
        share = np.mean(self.stress > self.zones.spread(limits))
        if len(self.stress) > _FEW_POINTS and share > _CONTAINED_YIELD:
            yield warning(
                "general-yield",
                f"The metal yields at {share:.0%} of the points. A notch rule holds only while "
                "elastic metal surrounds the notch, and gives too little strain once a whole "
                "section yields.",
            )


NO_MEMORY = warning(
    "no-memory",
    "The critical point yields, and each event starts from unstressed metal, so none feels the "
    "residual stress that another leaves. To have that, put them in one sequence.",
)


def of_materials(zones: Sequence[Zone], mean_stress: str) -> Iterator[Finding]:
    """The source and the assumptions of each, and what is impossible in it."""
    several = any(zone.material != zones[0].material for zone in zones)
    for zone in zones:
        yield from material_doubts(zone.material)
        yield from (
            of_a_weld(zone.weld) if zone.weld else of_a_typed_weld_curve(zone.material, mean_stress)
        )
        for message in material_notes(zone.material, "none" if zone.weld else mean_stress):
            names_it = not several or message.startswith("Source of")
            yield note("material", message if names_it else f"{zone.material.name}: {message}")


def of_residual_stress(zone: Zone, mean_stress: str) -> Iterator[Finding]:
    """It acts only through the mean of a cycle."""
    if mean_stress == "none" and zone.factors.residual_stress:
        yield unused_option("residual_stress", "the mean-stress rule is none")


def of_notched_curves(zones: Sequence[Zone]) -> Iterator[Finding]:
    """For local stresses, as a finite-element model gives them."""
    for material in (zone.material for zone in zones if (zone.material.kt or 1) != 1):
        yield warning(
            "notch-counted-twice",
            f"The curve of {material.name} is for a notch of Kt = {material.kt:g}, in nominal "
            "stress on the net section. With local stresses the notch counts twice: use an "
            "unnotched curve.",
        )
