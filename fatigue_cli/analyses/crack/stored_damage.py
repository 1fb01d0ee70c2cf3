"""A stored result of `fatigue damage` as a crack's load: its spectrum, exports and hot spot."""

import json
import os
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from fatigue_cli.analyses.crack.job import CrackJob
from fatigue_cli.assessment.job import EXPORT_OPTIONS, unused_option
from fatigue_cli.formats.exports import HDF5
from fatigue_cli.formats.hdf5 import open_file
from fatigue_cli.formats.result_file import GROUP, read_result
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.yaml_document import Document
from fatigue_cli.model.crack.job import KINDS
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.findings import Finding, note
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.schema import plain_key
from fatigue_cli.model.summaries.damage import DamageSummary

_FLAGS_OF_OTHER_FILES = ("-s", "--spectrum", "-m", "--material", "--mesh")
_OF_THE_MESH = ("coarse-mesh", "singular-corner", "singular-support")


@dataclass(frozen=True)
class StoredDamage:
    source: Source
    result: Result

    @property
    def summary(self) -> DamageSummary:
        return self.result.summary_as(DamageSummary)

    def in_job(self, document: Document) -> Json:
        """The content of the crack's file, with this result as the spectrum of its load."""
        content = document.content
        key = next((key for key in content if plain_key(key) == "load"), "load")
        if not isinstance(load := content.get(key, {}), dict):
            return dict(content)
        for typed in load:
            where = document.where((key, typed))
            if plain_key(typed) in ("spectrum", "exports", "point"):
                reason = f"{self.source.name} has its own"
                document.warnings.append(unused_option(f"{typed} ({where})", reason, "note"))
            elif plain_key(typed) in KINDS:
                cause = f"there is a load here, and another in {self.source.name}"
                raise InputError(where, cause, "Remove this one, or leave out the result.")
        kept = {
            k: v for k, v in load.items() if plain_key(k) not in ("spectrum", "exports", "point")
        }
        return content | {key: kept | {"spectrum": self.source.name}}

    def spectrum(self, sources: Sources) -> str:
        """The name under which it can be opened. Its options are in the result's own run."""
        stored, name = self.result.provenance["spectrum"], f"the spectrum in {self.source.name}"
        content = {key: stored[key] for key in stored if key not in ("analysis", "accept")}
        sources.give(name, json.dumps(content, indent=1).encode())
        return name

    def as_run(self, job: CrackJob) -> CrackJob:
        """The job with the result's exports, its way to read them, its factors and its point."""
        record = self.result.provenance
        stored = record["exports"] | record["options"] | {"field": record["exports"]["fields"]}
        options = {name: stored.get(name) for name in (*EXPORT_OPTIONS, "kf", "residual_stress")}
        options = {name: value for name, value in options.items() if value}
        if mesh := options.get("mesh"):
            options["mesh"] = self._located(mesh)
        exports = job.exports[1:] or [self._located(name) for name in self._export_names()]
        files_and_point = {
            "inputs": (job.inputs[0], *exports),
            "point": job.point or self._point(job),
        }
        stated = job.model_dump(exclude_unset=True) | {"from_file": job.from_file}
        return CrackJob.model_validate(options | stated | files_and_point)

    def require_the_same(self, opened: Sequence[Source], sources: Sources) -> None:
        digests = {record["xxh3_128"] for record in self.result.provenance["inputs"]}
        for source in opened:
            if not sources.is_given(source.name) and sources.digest_of(source) not in digests:
                cause = f"it is not as it was when {self.source.name} was made"
                raise InputError(source.name, cause, "Run fatigue damage again.")

    def findings_at(self, point: int) -> Iterator[Finding]:
        """A mesh that is too coarse for the damage is so for the crack too."""
        for finding in self.summary.findings:
            if finding.point == point and finding.code in _OF_THE_MESH:
                yield replace(finding, level="note" if finding.accepted else "warning")
        if self.summary.distance or self.summary.plasticity:
            method = "a critical distance" if self.summary.distance else "a notch rule"
            yield note(
                "method",
                f"{self.source.name} used {method}. The crack has the elastic stress at the point.",
            )

    def _point(self, job: CrackJob) -> str:
        spots = self.summary.hot_spots
        if job.hot_spot is None:
            return self.summary.critical_label
        if job.hot_spot > len(spots):
            cause = f"{self.source.name} has {counted(len(spots), 'hot spot')}"
            raise job.refusal("hot_spot", cause, "Give --point for any other place.")
        return spots[job.hot_spot - 1].label

    def _export_names(self) -> list[str]:
        """The first releases kept only the command line, beside the names of all its files."""
        record = self.result.provenance
        if "run" in record:
            return list(record["run"].get("inputs", ()))
        words, files = shlex.split(record["command"]), {one["name"] for one in record["inputs"]}
        pairs = zip(words[1:], words, strict=False)
        return [word for word, flag in pairs if word in files and flag not in _FLAGS_OF_OTHER_FILES]

    def _located(self, name: str) -> str:
        """From the current folder, or else from that of the result."""
        for path in (name, self.source.beside(name), self.source.beside(os.path.basename(name))):
            if os.path.isfile(path):
                return path
        cause = f"it was made from {name}, which is neither here nor beside it"
        raise InputError(self.source.name, cause, "Name its exports after it.")


def stored_damage(job: CrackJob, sources: Sources) -> StoredDamage | None:
    """If the first file after the job is a result, and not one that holds stresses."""
    if not job.exports or not HDF5.recognises(source := sources.peek(job.exports[0])):
        return None
    if (
        GROUP not in open_file(source, sources)
        or (result := read_result(source, sources)).holds_tensors
    ):
        return None
    if result.kind != "damage":
        cause = f"it is a {result.kind} result, which holds no spectrum for a crack"
        raise InputError(source.name, cause, "Give a result of fatigue damage, or the exports.")
    if job.point and job.hot_spot:
        raise job.refusal("hot_spot", "--point is given too", "Keep one.")
    return StoredDamage(source, result)
