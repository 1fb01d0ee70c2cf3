"""The file that states a crack, and its constants in MPa and mm."""

from dataclasses import dataclass
from math import inf, pi

import numpy as np

from fatigue_cli.analyses.crack.job import CrackJob
from fatigue_cli.analyses.file_options import with_file
from fatigue_cli.formats.geometry_table import read_geometry_table
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.spectrum_file import open_named
from fatigue_cli.formats.validation import validate
from fatigue_cli.formats.yaml_document import Document, read_document
from fatigue_cli.methods.crack.path import END_OF_GEOMETRY, FINAL_SIZE, Path
from fatigue_cli.methods.crack.rate import MODELS, UNRETARDED, Law, Retardation
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.crack.geometries import Tabulated
from fatigue_cli.model.crack.growth import INTENSITY_UNITS, RATE_UNITS, ZONE_DIVISORS
from fatigue_cli.model.crack.job import CrackInput
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.units import LENGTH_UNITS, STRESS_UNITS, STRONGEST_MPA

SMALLEST_CRACK, LARGEST_CRACK = 1e-4, 1e5
"""In mm."""


@dataclass(frozen=True)
class CrackFile:
    content: CrackInput
    document: Document
    sources: Sources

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
        return Law(
            growth.c * RATE_UNITS[growth.units.rate] / intensity**growth.m,
            growth.m,
            growth.walker_exponent or 1.0,
            growth.threshold * intensity,
            (growth.toughness or inf) * intensity,
            -inf if growth.compression == "counts" else 0.0,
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

    def path(self, breaking_stress: float) -> Path:
        """It ends early where this stress reaches the toughness."""
        sizes = self.content.crack
        reach = min(self.content.geometry.sizes[1], LARGEST_CRACK / self.to_mm)
        final = sizes.final or inf
        last, ending = (final, FINAL_SIZE) if final <= reach else (reach, END_OF_GEOMETRY)
        critical = self.law.toughness / breaking_stress if breaking_stress > 0 else inf
        return Path.of(self.factor, sizes.initial * self.to_mm, last * self.to_mm, ending, critical)


def with_crack_file(job: CrackJob, sources: Sources) -> tuple[CrackJob, CrackFile]:
    document = read_document(sources.open(job.inputs[0]))
    job, content = with_file(job, validate(CrackInput, document.content, document), document)
    file = CrackFile(content, document, sources)
    if isinstance(geometry := content.geometry, Tabulated) and geometry.file:
        read = read_geometry_table(file.open(geometry.file, "geometry", "file"), file.to_mm)
        file = CrackFile(content.model_copy(update={"geometry": read}), document, sources)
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
    if high == inf and content.crack.final is None and content.growth.toughness is None:
        remedy = "Give the crack a final size, or the growth law a toughness."
        raise InputError(file.where("crack"), "nothing ends the crack's life", remedy)
    if content.yield_strength and not 1 <= file.yield_strength <= STRONGEST_MPA:
        cause = f"a yield strength of {file.yield_strength:g} MPa is that of no metal"
        raise InputError(file.where("yield_strength"), cause, "Check its unit, under units.")
