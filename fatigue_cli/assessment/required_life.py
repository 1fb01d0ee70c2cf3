"""The verdict on a life in cycles, where one is required."""

from typing import TypeVar

from fatigue_cli.assessment.job import Job, RequiredLife
from fatigue_cli.model.summaries.base import LifeSummary
from fatigue_cli.model.verdict import failed_by, verdict_of

KindOfSummary = TypeVar("KindOfSummary", bound=LifeSummary)
_FIRST_LOADING = 0.5
"""In cycles. A life that is shorter, or negative, counts as this."""


def with_verdict(summary: KindOfSummary, job: Job, cycles: float) -> KindOfSummary:
    """The damage is the required cycles, times the scatter factor, over the life of `cycles`."""
    assert isinstance(job, RequiredLife)
    if job.required_cycles is None:
        unused = job.unused(["scatter_factor"], "no life is required, as by --required-cycles")
        return summary.with_values(findings=[*summary.findings, *unused])
    damage = job.required_cycles * job.scatter_factor / max(cycles, _FIRST_LOADING)
    return summary.with_values(
        required_cycles=job.required_cycles,
        scatter_factor=job.scatter_factor,
        max_damage=damage,
        verdict=verdict_of({"damage": damage}, False),
        failed_by=failed_by({"damage": damage}, False),
    )
