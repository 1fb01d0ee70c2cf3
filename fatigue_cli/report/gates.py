"""The gates that set a command's exit status."""

from collections.abc import Sequence

from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import is_gated
from fatigue_cli.model.summaries.base import LifeSummary
from fatigue_cli.model.summaries.damage import PinSummary
from fatigue_cli.model.summaries.field import FieldSummary
from fatigue_cli.report.content import Case
from fatigue_cli.report.document import Comparison, Part
from fatigue_cli.report.numbers import against


def limit_gate(part: Part, limit: float) -> Case:
    measure, flag = part.brief.measure, f"--fail-above {limit:g}"
    if measure is not None and measure.is_life and part.result.summary.verdict:
        failing = ", ".join(part.failing_codes)
        outcome = f"{failing} fails --fail-above." if failing else "the crack can be inspected."
        return Case(flag, not failing, outcome)
    if measure is None or measure.is_life or not measure.has_limit or measure.value is None:
        cause = f"this {part.result.kind} result has no damage or usage for --fail-above to judge"
        remedy = "Leave out the option, or this result."
        if isinstance(part.result.summary, LifeSummary):
            remedy = "State the life that is required, by --required-cycles."
        raise InputError(part.name, cause, remedy)
    if measure.static_failure:
        return Case(flag, False, "a static failure fails --fail-above at any limit.")
    if codes := part.failing_codes:
        return Case(flag, False, f"{', '.join(codes)} fails --fail-above at any limit.")
    passed = measure.value <= limit
    side = "is within" if passed else "is above"
    return Case(flag, passed, f"the worst {measure.name}, {measure.value:.7g}, {side} {limit:g}.")


def margin_gate(part: Part, least: float) -> Case:
    summary, flag = part.result.summary, f"--min-load-factor {least:g}"
    if not isinstance(summary, FieldSummary | PinSummary) or summary.min_load_factor is None:
        cause = f"this {part.result.kind} result has no load factor for --min-load-factor to judge"
        remedy = (
            "It comes with damage, pin and plane, unless the strains are the solver's, and with "
            "spectral --load-factor. Run an older result again, or leave out the option."
        )
        raise InputError(part.name, cause, remedy)
    if summary.static_failure:
        return Case(flag, False, "a static failure fails --min-load-factor at any limit.")
    if codes := part.failing_codes:
        return Case(flag, False, f"{', '.join(codes)} fails --min-load-factor at any limit.")
    passed, factor = summary.min_load_factor >= least, against(summary.min_load_factor, least)
    lowest = f"the lowest load factor, {factor}"
    if isinstance(summary, FieldSummary):
        lowest += f" at point {summary.load_factor_label}"
    return Case(flag, passed, f"{lowest}, is {'at least' if passed else 'below'} {least:g}.")


def findings_gate(part: Part, fail_on: Sequence[str]) -> Case:
    findings = (*part.result.summary.findings, *part.own_warnings)
    flag = f"--fail-on {','.join(fail_on)}"
    if codes := dict.fromkeys(finding.code for finding in findings if is_gated(finding, fail_on)):
        return Case(flag, False, f"{flag} stops at {', '.join(codes)}.")
    return Case(flag, True, f"no finding stops {flag}.")


def ratio_gate(part: Part, comparison: Comparison, limit: float) -> Case:
    measure, summary, flag = part.brief.measure, comparison.summary, f"--fail-above-ratio {limit:g}"
    assert measure is not None
    if measure.static_failure:
        return Case(flag, False, "a static failure fails --fail-above-ratio at any limit.")
    passed, place = comparison.ratio <= limit, summary.highest_ratio
    where = f" at point {place.label}" if place and place.ratio == summary.ratio else ""
    if (margin := summary.load_factor) and margin.ratio == summary.ratio != summary.worst_ratio:
        where = " in the load factor"
    ratio = "infinite" if summary.unbounded else against(comparison.ratio, limit)
    side = "within" if passed else "above"
    return Case(flag, passed, f"the ratio to the baseline{where}, {ratio}, is {side} {limit:g}.")
