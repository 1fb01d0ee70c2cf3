"""A hot spot to judge, from a case or from an export, and the options that choose it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from fatigue_cli.analyses.contact.jobs import CasesJob
from fatigue_cli.analyses.contact.properties import Properties
from fatigue_cli.methods.contact.planes import Site
from fatigue_cli.methods.contact.solution import Solution
from fatigue_cli.model.errors import some
from fatigue_cli.model.findings import Finding, note
from fatigue_cli.model.material_doubts import material_doubts
from fatigue_cli.model.material_notes import material_notes
from fatigue_cli.model.result import Json


@dataclass(frozen=True, eq=False)
class Specimen:
    """`record` opens its entry in the JSON. `sketch` is its site with NaN outside the body."""

    name: str
    properties: Properties
    site: Site
    sketch: Site
    record: Json
    solution: Solution | None = None
    measured: Json = field(default_factory=dict)
    pad: Properties | None = None

    @property
    def where(self) -> str:
        return self.properties.where

    @property
    def geometry(self) -> str | None:
        return self.record["geometry"]

    def bodies(self) -> Json:
        """For a report: the material of the flat and, in a stated case, that of the pad."""
        bodies = {"flat": self.properties, "pad": self.pad}
        return {
            name: body.material.model_dump(mode="json", exclude_none=True, exclude={"fretting"})
            for name, body in bodies.items()
            if body
        }

    @property
    def life(self) -> float | None:
        """As measured, if the specimen failed."""
        return None if self.measured.get("runout") else self.measured.get("cycles")


@dataclass
class Study:
    specimens: list[Specimen]
    findings: list[Finding]

    def campaigns(self) -> list[list[Specimen]]:
        """The tests that share a law: those of one campaign, material and shape of pad."""
        groups: dict[object, list[Specimen]] = {}
        for specimen in self.specimens:
            key = specimen.record["campaign"], id(specimen.properties.material), specimen.geometry
            groups.setdefault(key, []).append(specimen)
        return list(groups.values())

    def materials(self) -> list[Json]:
        used = {
            id(specimen.properties.material): specimen.properties.material
            for specimen in self.specimens
        }
        return [material.model_dump(mode="json", exclude_none=True) for material in used.values()]

    def accepting(self, job: CasesJob) -> CasesJob:
        """The job, with the findings that the file of a case accepts."""
        stated = self.specimens[0].measured.get("accept")
        return job.model_copy(update={"accept": stated | job.accept}) if stated else job

    def all_findings(self) -> list[Finding]:
        """With the source and the assumptions of each material."""
        materials = [group[0].properties.material for group in self.campaigns()]
        return [
            *self.findings,
            *(note("material", message) for one in materials for message in material_notes(one)),
            *(doubt for one in materials for doubt in material_doubts(one)),
        ]


def about(specimens: Iterable[Specimen], finding: Finding) -> list[Finding]:
    """The finding, with the names of the specimens before it, if there are any."""
    if not (names := [specimen.name for specimen in specimens]):
        return []
    listed = f"{len(names)} tests ({some(names, 4)})" if len(names) > 1 else names[0]
    return [replace(finding, message=f"For {listed}: {finding.message}")]
