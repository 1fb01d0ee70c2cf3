"""The one rule that passes or fails a part, and the life that follows from its damage."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import inf

from fatigue_cli.model.findings import STATIC_FAILURE, Finding, distinct, is_gated, note
from fatigue_cli.model.result import DAMAGE_LIMIT, Json
from fatigue_cli.model.spectrum import Life
from fatigue_cli.model.summaries.base import Summary
from fatigue_cli.model.summaries.field import SafeLife


def failed_by(highest: Mapping[str, float], static_failure: bool) -> list[str]:
    """From the worst `damage` and `usage`, as far as there are any. A NaN fails."""
    reasons = [quantity for quantity, value in highest.items() if not value <= DAMAGE_LIMIT]
    return [*reasons, "static"] if static_failure else reasons


def verdict_of(highest: Mapping[str, float], static_failure: bool) -> str:
    return "fail" if failed_by(highest, static_failure) else "pass"


def closed(summary: Summary, fail_on: Sequence[str], accept: Mapping[str, str]) -> Summary:
    """Apply the user's gates and acceptances to the findings, and so to the verdict."""

    def weighed(finding: Finding) -> Finding:
        if finding.code in accept:
            return replace(finding, level="note", accepted=accept[finding.code])
        return replace(finding, level="failure") if is_gated(finding, fail_on) else finding

    findings = [weighed(finding) for finding in distinct(summary.findings)]
    raised = {finding.code for finding in findings}
    findings += [
        note("unused-acceptance", f"{code} is accepted, but this run has no such finding.")
        for code in accept
        if code not in raised
    ]
    failures = (finding.code for finding in findings if finding.level == "failure")
    reasons = [*summary.failed_by, *("static" if c == STATIC_FAILURE else c for c in failures)]
    summary = summary.with_values(findings=findings, failed_by=list(dict.fromkeys(reasons)))
    return summary.with_values(verdict="fail") if summary.verdict and reasons else summary


def safe_life(
    damage: float | None, static_failure: bool, required: Life | None, cycles: float | None = None
) -> SafeLife:
    """`lives` is how often the whole loading, scatter factor included, can be borne."""
    spans: Json = {} if cycles is None else {"cycles": cycles}
    stated: Json = {}
    if damage is not None:
        spans["lives"] = 1 / damage if damage else inf
        if required is not None:
            spans["blocks"] = spans["lives"] * required.blocks
            spans["sub_blocks"] = spans["blocks"] * required.sub_blocks
            stated = {"required_blocks": required.blocks, "scatter_factor": required.scatter_factor}
    if static_failure:
        return SafeLife(infinite=False, **dict.fromkeys(spans, 0.0), **stated)
    if inf in spans.values():
        return SafeLife(infinite=True, **dict.fromkeys(spans), **stated)
    return SafeLife(infinite=False, **spans, **stated)
