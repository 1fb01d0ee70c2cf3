"""Which material and factors hold at each point of a model."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from math import inf
from typing import Self

import numpy as np

from fatigue_cli.assessment.bind.membership import Members, memberships
from fatigue_cli.formats.material_file import MaterialFile
from fatigue_cli.formats.spectrum_file import DutyFile
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError, counted, some
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.field import StressField
from fatigue_cli.model.material import Material
from fatigue_cli.model.regions import Region
from fatigue_cli.model.resistance import Resistance
from fatigue_cli.model.result import DAMAGE_LIMIT, Json
from fatigue_cli.model.toes import Toe, WeldAxes
from fatigue_cli.model.weld import Weld

ELSEWHERE = "elsewhere"
_GIVE_ONE = "Add material: to the file, or give one with -m."

_MOST_NAMED = 8


@dataclass(frozen=True)
class Zone:
    """Points that lie in the same regions, and so share a material and factors.

    `origin` names the material in an error. Where the metal `may_yield`, as at a notch, that caps
    the mean stress, and the section decides on static strength in place of the peak.
    """

    material: Material
    factors: Factors
    origin: str
    members: Members = ()
    may_yield: bool = False
    toe: Toe | None = None
    axes: WeldAxes | None = None

    @classmethod
    def of(cls, file: MaterialFile, factors: Factors) -> Self:
        return cls(file.material, Factors().under(factors), file.origin)

    @cached_property
    def weld(self) -> Weld | None:
        return Weld.of(self.material, self.toe, self.axes is not None)

    @property
    def allowed_damage(self) -> float:
        return self.weld.allowed_damage if self.weld else DAMAGE_LIMIT

    @property
    def has_real_stress(self) -> bool:
        """That at the fictitious radius of a weld says nothing of static strength."""
        return self.weld is None or self.weld.stress != "effective-notch"

    def require_no_factors(self) -> None:
        """For a weld, whose curve holds its notch, its residual stress and its scatter."""
        for factor in self.factors.in_effect():
            cause = f"{factor} is stated, but a weld's design curve allows none"
            raise InputError(self.origin, cause, "Remove it. The curve takes a partial_factor.")

    @property
    def kf(self) -> float:
        return self.factors.kf or 1.0

    @property
    def ultimate_strength(self) -> float:
        """In MPa, and infinite if it is not stated."""
        return self.material.in_mpa(
            self.material.ultimate_strength if self.has_real_stress else None
        )

    @property
    def yield_strength(self) -> float:
        return self.material.in_mpa(self.material.yield_strength if self.has_real_stress else None)

    @property
    def yields_at(self) -> float:
        """With no yield strength, the ultimate strength stands for it."""
        return min(self.yield_strength, self.ultimate_strength)

    def resistance(self, mean_stress: str, shear: bool = False) -> Resistance:
        """Its curve under a mean-stress rule, with all four factors."""
        resistance = self.material.resistance(self.origin, mean_stress, self.factors, shear)
        if not self.may_yield:
            return resistance
        return resistance._replace(ultimate_strength=inf, yields_at=self.yields_at)


@dataclass(frozen=True)
class Zones:
    """`of_point` gives positions in `listed`, and is None where there are no regions.

    `shared` has further zones for the nodes where regions of elements meet: a position in `listed`,
    and a mask.
    """

    listed: Sequence[Zone]
    of_point: Array | None = None
    regions: Sequence[Region] = ()
    shared: Sequence[tuple[int, Array]] = ()

    def region_masks(self) -> list[tuple[str, Array]]:
        """The name and the points of each region that has any, and then of the rest."""
        if self.of_point is None:
            return []
        names = [region.title for region in self.regions]
        holds = [(n, [row in zone.members for zone in self.listed]) for row, n in enumerate(names)]
        rest = f"{ELSEWHERE} (in no region)" if ELSEWHERE in names else ELSEWHERE
        holds.append((rest, [not zone.members for zone in self.listed]))
        masks = ((name, np.array(zones)[self.of_point]) for name, zones in holds)
        return [(name, mask) for name, mask in masks if mask.any()]

    def number_at(self, row: int) -> int:
        return 0 if self.of_point is None else int(self.of_point[row])

    def at(self, row: int) -> Zone:
        return self.listed[self.number_at(row)]

    def sides_at(self, row: int) -> list[Zone]:
        """A point's own zone, and any others that meet there."""
        return [self.at(row), *(self.listed[number] for number, mask in self.shared if mask[row])]

    def inside(self, number: int) -> Array:
        """A mask that broadcasts over the points."""
        return np.array(True) if self.of_point is None else self.of_point == number

    def spread(self, by_zone: Sequence[float]) -> Array:
        """A value of each zone, in a form that broadcasts over the points."""
        return np.array(by_zone)[0 if self.of_point is None else self.of_point]

    def yielding(self) -> Self:
        return replace(self, listed=[replace(zone, may_yield=True) for zone in self.listed])

    def with_owners(self, of_point: Array) -> Self:
        """With each shared node given to one of its sides. Its other sides stay among `shared`."""
        changed = self.of_point != of_point
        former = ((number, changed & self.inside(number)) for number in range(len(self.listed)))
        shared = [*self.shared, *((number, mask) for number, mask in former if mask.any())]
        return replace(self, of_point=of_point.copy(), shared=shared)

    def only(self, rows: Array) -> Self:
        if self.of_point is None:
            return self
        shared = [(number, mask[rows]) for number, mask in self.shared]
        return replace(self, of_point=self.of_point[rows], shared=shared)


@dataclass(frozen=True)
class Materials:
    """Those of a file. `factors` stand in for its own, but not for a region's.

    `fallback` serves where the file names no material.
    """

    file: DutyFile
    factors: Factors
    fallback: Material | None = None

    def known_zones(self) -> list[Zone]:
        """Those that are known before any export is read, so that what is lacking fails at once."""
        regions = self.file.duty.regions or []
        return [self._zone((row,)) for row in range(len(regions))] or [self._zone(())]

    def zones(self, field: StressField) -> Zones:
        duty, points = self.file.duty, field.points
        if not duty.regions:
            return Zones([self._zone(())])
        zones, shared, of_point = list[Zone](), [], np.full(len(points), -1, np.int32)
        for members, mask in sorted(memberships(self.file, field), key=lambda pair: pair[0])[::-1]:
            taken = mask & (of_point >= 0)
            if not members and duty.material is None and self.fallback is None:
                mask, taken = mask & ~taken, np.zeros_like(taken)
            if taken.any():
                shared.append((len(zones), taken))
            if mask.any():
                of_point[mask & ~taken] = len(zones)
                examples = some((points.name_of(int(row)) for row in np.flatnonzero(mask)), 3)
                zones.append(self._zone(members, f"{counted(mask.sum(), 'point')} ({examples})"))
        return Zones(zones, of_point, duty.regions, shared)

    def _zone(self, members: Members, points: str = "") -> Zone:
        """That of the `points` which lie in exactly these regions. A toe wins over the others."""
        duty, origin = self.file.duty, self.file.material_origin
        regions = {row: (duty.regions or [])[row] for row in members}
        regions = {row: region for row, region in regions.items() if region.toe} or regions
        usual = duty.material or self.fallback
        first = next(iter(regions.values()), None)
        material = (first.material or usual) if first else usual
        if material is None and first:
            cause = f'there is no material for region "{first.title}"'
            raise InputError(self._where(next(iter(regions))), cause, _GIVE_ONE)
        if material is None:
            cause = f"there is no material for {points}" if points else "there is no material"
            raise InputError(self.file.document.source.name, cause, _GIVE_ONE)
        stated = self._stated_by(regions, usual, points)
        for row, region in regions.items():
            origin = self._where(row, "material") if region.material else origin
        factors = {key: stated[key] for key in Factors.model_fields if key in stated}
        if not (material.weld_curves and self._has_parent_metal):
            factors = self.factors_of_all | factors
        toe, axes = first.toe if first else None, stated.get("weld_axes")
        zone = Zone(material, Factors.model_validate(factors), origin, members, False, toe, axes)
        self._require_suited(zone)
        return zone

    @property
    def locates_welds(self) -> bool:
        return any(region.toe or region.weld_axes for region in self.file.duty.regions or ())

    @property
    def factors_of_all(self) -> dict[str, float]:
        return self.file.duty.factors_stated() | self.factors.factors_stated()

    @cached_property
    def _has_parent_metal(self) -> bool:
        """If so, the factors of the file and of the flags are for that alone."""
        holders = (self.file.duty, *(self.file.duty.regions or ()))
        return any(one.material and not one.material.weld_curves for one in holders)

    def _stated_by(self, regions: dict[int, Region], usual: Material | None, points: str) -> Json:
        """What these regions state, in which they must agree."""
        stated: Json = {}
        for row, region in regions.items():
            of_region: Json = {"material": region.material or usual, **region.factors_stated()}
            if region.weld_axes:
                of_region["weld_axes"] = region.weld_axes
            if region.toe:
                of_region |= {"thickness": region.toe.thickness, "rule": region.toe.rule}
            for key, value in of_region.items():
                if stated.setdefault(key, value) != value:
                    names = " and ".join(
                        f'"{one.title}"' for one in islice(regions.values(), _MOST_NAMED)
                    )
                    cause = f"the regions {names} differ in {key}, and share {points}"
                    remedy = "Part them. Sets of elements may touch, but not overlap."
                    raise InputError(self._where(row), cause, remedy)
        return stated

    def _require_suited(self, zone: Zone) -> None:
        if zone.axes and zone.weld is None:
            cause = "a region has weld_axes, and its material has no curve of a weld"
            raise InputError(zone.origin, cause, "Give it one, or remove them.")
        if (zone.toe or zone.axes) and not zone.has_real_stress:
            cause = "effective notch stress is the principal stress in a modelled radius"
            raise InputError(zone.origin, cause, "Remove toe and weld_axes from its region.")

    def _where(self, row: int, *key: str) -> str:
        return self.file.document.where(("regions", row, *key))
