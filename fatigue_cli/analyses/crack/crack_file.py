"""The file that states a crack, and its constants in MPa and mm."""

from dataclasses import dataclass, field, replace
from math import inf, pi

import numpy as np

from fatigue_cli.analyses.crack.job import CrackJob
from fatigue_cli.analyses.crack.stored_damage import StoredDamage, stored_damage
from fatigue_cli.analyses.file_options import with_file
from fatigue_cli.formats.geometry_table import read_geometry_table
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.spectrum_file import open_named
from fatigue_cli.formats.validation import validate
from fatigue_cli.formats.yaml_document import Document, read_document
from fatigue_cli.methods.crack.path import (
    END_OF_GEOMETRY,
    FINAL_SIZE,
    FRACTURE,
    LIMIT_STRESS,
    SIZES,
    Path,
)
from fatigue_cli.methods.crack.rate import MODELS, UNRETARDED, Law, Retardation
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.crack.geometries import Tabulated
from fatigue_cli.model.crack.growth import INTENSITY_UNITS, RATE_UNITS, ZONE_DIVISORS
from fatigue_cli.model.crack.job import CrackInput
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.units import LENGTH_UNITS, STRESS_UNITS, STRONGEST_MPA

SMALLEST_CRACK, LARGEST_CRACK = 1e-4, 1e5
"""In mm."""


@dataclass(frozen=True)
class CrackFile:
    """`factors` are those at the crack, once they are known. `stored` stands for its load."""

    content: CrackInput
    document: Document
    sources: Sources
    stored: StoredDamage | None = None
    factors: Factors = field(default_factory=Factors)

    def where(self, *place: str) -> str:
        return self.document.where(place)

    def open(self, typed: str, *place: str) -> Source:
        return open_named(self.document.source.beside(typed), self.where(*place), self.sources)

    @property
    def to_mm(self) -> float:
        return LENGTH_UNITS[self.content.units.length]

    @property
    def to_mpa(self) -> float:
        return STRESS_UNITS[self.content.units.stress]

    @property
    def yield_strength(self) -> float:
        return (self.content.yield_strength or inf) * self.to_mpa

    @property
    def law(self) -> Law:
        growth = self.content.growth
        intensity = INTENSITY_UNITS[growth.units.intensity]
        power = growth.m - 1 if growth.forman_toughness else growth.m
        forman = (growth.forman_toughness or inf) * intensity
        return Law(
            growth.c * RATE_UNITS[growth.units.rate] / intensity**power,
            growth.m,
            growth.walker_exponent or 1.0,
            growth.threshold * intensity,
            min((growth.toughness or inf) * intensity, forman),
            -inf if growth.counts_compression else 0.0,
            forman,
        )

    @property
    def retardation(self) -> Retardation:
        if (stated := self.content.retardation) is None:
            return UNRETARDED
        zone = 1 / (ZONE_DIVISORS[stated.state] * pi * self.yield_strength**2)
        ratios, closures = np.array(stated.closure or [(0.0, 0.0)]).T.copy()
        constant = stated.exponent or stated.shut_off or 0.0
        return Retardation(MODELS.index(stated.model), zone, constant, ratios, closures)

    def factor(self, sizes: Floats) -> Floats:
        return self.content.geometry.factor(sizes / self.to_mm)

    @property
    def initial_intensity(self) -> float:
        initial = np.array([self.content.crack.initial * self.to_mm])
        return float((self.factor(initial) * np.sqrt(pi * initial))[0])

    @property
    def limit_stress(self) -> float:
        """At the crack, in MPa. It is 0 if none is stated."""
        if (stated := self.content.limit_stress) is None:
            return 0.0
        return stated * self.to_mpa * (self.factors.kf or 1.0) + (
            self.factors.residual_stress or 0.0
        )

    def path(self, peak: float, count: int = SIZES) -> Path:
        """It ends early where this peak, or the limit stress, reaches the toughness."""
        sizes, breaking_stress = self.content.crack, max(peak, self.limit_stress)
        reach = min(self.content.geometry.sizes[1], LARGEST_CRACK / self.to_mm)
        final = sizes.final or inf
        last, ending = (final, FINAL_SIZE) if final <= reach else (reach, END_OF_GEOMETRY)
        critical = self.law.toughness / breaking_stress if breaking_stress > 0 else inf
        ends = sizes.initial * self.to_mm, last * self.to_mm
        path = Path.of(self.factor, *ends, ending, critical, count)
        is_by_limit = path.ending == FRACTURE and self.limit_stress > max(peak, 0)
        return replace(path, ending=LIMIT_STRESS) if is_by_limit else path

    def from_size(self, size: float) -> "CrackFile":
        """The same crack from another initial size, in the job's unit."""
        crack = self.content.crack.model_copy(update={"initial": size})
        return replace(self, content=self.content.model_copy(update={"crack": crack}))


def with_crack_file(job: CrackJob, sources: Sources) -> tuple[CrackJob, CrackFile]:
    document, stored = read_document(sources.open(job.inputs[0])), stored_damage(job, sources)
    typed = stored.in_job(document) if stored else document.content
    job, content = with_file(job, validate(CrackInput, typed, document), document)
    if job.hot_spot and not stored:
        raise job.refusal("hot_spot", "no result of fatigue damage is given", "Name one.")
    file = CrackFile(content, document, sources, stored)
    if isinstance(geometry := content.geometry, Tabulated) and geometry.file:
        read = read_geometry_table(file.open(geometry.file, "geometry", "file"), file.to_mm)
        file = replace(file, content=content.model_copy(update={"geometry": read}))
    _require_possible(file)
    return job, file


def _require_possible(file: CrackFile) -> None:
    content, (low, high) = file.content, file.content.geometry.sizes
    initial, where = content.crack.initial, file.where("crack", "initial")
    if not SMALLEST_CRACK <= initial * file.to_mm < LARGEST_CRACK:
        cause = f"a crack of {initial * file.to_mm:g} mm is beyond fracture mechanics"
        raise InputError(where, cause, "Check its unit, under units.")
    if not low <= initial < high:
        cause = f"the crack is {initial:g}, and the geometry holds only from {low:g} to {high:g}"
        raise InputError(where, cause, "Check the size, and the geometry.")
    if (
        content.inspection
        and not max(low, SMALLEST_CRACK / file.to_mm) <= content.inspection.detectable
    ):
        cause = f"the geometry does not hold for a crack of {content.inspection.detectable:g}"
        raise InputError(file.where("inspection", "detectable"), cause, "Check it, and its unit.")
    if high == inf and content.crack.final is None and file.law.toughness == inf:
        remedy = "Give the crack a final size, or the growth law a toughness."
        raise InputError(file.where("crack"), "nothing ends the crack's life", remedy)
    if content.yield_strength and not 1 <= file.yield_strength <= STRONGEST_MPA:
        cause = f"a yield strength of {file.yield_strength:g} MPa is that of no metal"
        raise InputError(file.where("yield_strength"), cause, "Check its unit, under units.")
