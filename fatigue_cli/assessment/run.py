"""What a job runs with, and how its result is closed: gates, acceptances and provenance."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from fatigue_cli import __version__
from fatigue_cli.assessment.job import Job
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.formats.sources import Sources
from fatigue_cli.model.points import Points
from fatigue_cli.model.result import Frame, Json, Result
from fatigue_cli.model.summaries.base import Summary
from fatigue_cli.model.verdict import closed


@dataclass(frozen=True)
class Run:
    """`command_line` repeats it. `outputs` are the files that its result will be written to."""

    sources: Sources
    engine: Engine
    command_line: str = ""
    outputs: Sequence[str] = ()

    def result(
        self,
        kind: str,
        job: Job,
        summary: Summary,
        /,
        details: Json | None = None,
        points: Points | None = None,
        frames: tuple[Frame, ...] = (),
        **inputs_as_read: object,
    ) -> Result:
        provenance = {
            "program": "fatigue-cli",
            "version": __version__,
            "command": self.command_line,
            "created": datetime.now(UTC).isoformat(timespec="seconds"),
            "inputs": self.sources.records(),
            **inputs_as_read,
            "run": job.as_json(),
        }
        points = Points.none() if points is None else points
        summary = summary.with_values(findings=[*self.sources.findings(), *summary.findings])
        summary = closed(summary, job.fail_on, job.accept)
        return Result(kind, points, frames, summary, provenance, details or {})
