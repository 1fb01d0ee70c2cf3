"""What was asked of a result, and what came of it: the verdict, its margin and the findings."""

from fatigue_cli.model.errors import counted
from fatigue_cli.model.summaries.base import Summary
from fatigue_cli.report import numbers
from fatigue_cli.report.content import Alarm, Facts

_TITLE = "Requirement and verdict"
_REASONS = {
    "damage": "the damage is above 1",
    "usage": "the usage is above 1",
    "static": "there is a static failure",
}


def with_verdict(summary: Summary, requirement: str, margin: str) -> Facts:
    reasons = (_REASONS.get(code, f"the finding {code} is a gate") for code in summary.failed_by)
    verdict = "Pass" if summary.verdict == "pass" else Alarm(f"Fail: {', and '.join(reasons)}.")
    pairs = [("Required", requirement), ("Verdict", verdict), ("Margin", margin)]
    return Facts(_TITLE, [*pairs, ("Findings", _findings(summary))])


def without_verdict(summary: Summary, asked: str, answer: str, why_none: str) -> Facts:
    verdict = f"None was asked for, and none is given. {why_none}"
    pairs = [("Asked", asked), ("Answer", answer), ("Verdict", verdict)]
    if summary.failed_by:
        reasons = (_REASONS.get(code, f"the finding {code}") for code in summary.failed_by)
        pairs.append(("Failed by", Alarm(f"{numbers.sentence(', and '.join(reasons))}.")))
    return Facts(_TITLE, [*pairs, ("Findings", _findings(summary))])


def damage_margin(damage: float, static_failure: bool) -> str:
    if static_failure:
        return "None: the part breaks under a single load, whatever the life that is required."
    if not damage:
        return "Unlimited in life: no cycle does damage."
    return (
        f"The damage is {numbers.damage(damage)}, so the life is {numbers.against(1 / damage, 1)} "
        "times that required. This is a factor on life, and not on stress."
    )


def usage_margin(usage: float, static_failure: bool) -> str:
    if static_failure:
        return damage_margin(usage, static_failure)
    side = "below" if usage <= 1 else "above"
    percent = numbers.significant(100 * abs(1 - usage), 3)
    return f"The usage is {numbers.damage(usage)}, which is {percent}% {side} the limit."


def _findings(summary: Summary) -> str:
    standing = [finding.code for finding in summary.findings if finding.level != "note"]
    accepted = [finding.code for finding in summary.findings if finding.accepted]
    sentences = ["The analysis leaves no warning open."]
    if standing:
        codes = ", ".join(dict.fromkeys(standing))
        sentences = [f"{counted(len(standing), 'finding')} open, as listed above: {codes}."]
    if accepted:
        codes = ", ".join(dict.fromkeys(accepted))
        sentences.append(f"Accepted, for the reasons given beside the sign-off: {codes}.")
    return " ".join(sentences)
