"""What was asked of a result, and what came of it: the verdict, its margin and the findings."""

from collections.abc import Iterator

from fatigue_cli.model.errors import counted
from fatigue_cli.model.rules import LOAD_FACTORS
from fatigue_cli.model.summaries.base import LifeSummary, Summary
from fatigue_cli.model.summaries.damage import PinSummary
from fatigue_cli.model.summaries.field import FieldSummary
from fatigue_cli.report import mesh_trust, numbers
from fatigue_cli.report.content import Alarm, Facts, Measure

_TITLE = "Requirement and verdict"
_REASONS = {
    "damage": "the damage is above 1",
    "usage": "the usage is above 1",
    "static": "there is a static failure",
    "not-inspectable": "the crack is critical before it can be found",
}


def with_verdict(summary: Summary, requirement: str, margin: str) -> Facts:
    reasons = (_REASONS.get(code, f"the finding {code} is a gate") for code in summary.failed_by)
    verdict = "Pass" if summary.verdict == "pass" else Alarm(f"Fail: {', and '.join(reasons)}.")
    pairs = [("Required", requirement), ("Verdict", verdict), ("Margin", margin)]
    if isinstance(summary, FieldSummary | PinSummary):
        pairs += [("Margin in load", line) for line in _load_margin(summary)]
    if isinstance(summary, FieldSummary):
        pairs += [("Mesh", f"{line}.") for line in mesh_trust.lines(summary)]
    return Facts(_TITLE, [*pairs, ("Findings", _findings(summary))])


def without_verdict(summary: Summary, asked: str, answer: str, why_none: str) -> Facts:
    verdict = f"None was asked for, and none is given. {why_none}"
    pairs = [("Asked", asked), ("Answer", answer), ("Verdict", verdict)]
    if summary.failed_by:
        reasons = (_REASONS.get(code, f"the finding {code}") for code in summary.failed_by)
        pairs.append(("Failed by", Alarm(f"{numbers.sentence(', and '.join(reasons))}.")))
    return Facts(_TITLE, [*pairs, ("Findings", _findings(summary))])


def of_a_life(summary: LifeSummary, asked: str, answer: str) -> Facts:
    """With a verdict if a life is required."""
    if summary.max_damage is None:
        why_none = "No required life is stated: --required-cycles gives one."
        return without_verdict(summary, asked, f"{answer} No scatter factor is applied.", why_none)
    required = f"At least {_required_cycles(summary)}."
    judged = with_verdict(summary, required, damage_margin(summary.max_damage, False))
    return Facts(_TITLE, [("Asked", asked), ("Answer", answer), *judged.pairs])


def life_lines(summary: LifeSummary) -> list[str]:
    if summary.max_damage is None:
        return []
    return [f"Damage {numbers.damage(summary.max_damage)} (limit 1) in {_required_cycles(summary)}"]


def life_measure(summary: LifeSummary, cycles: float | None) -> Measure:
    if summary.max_damage is None:
        return Measure("life", cycles, is_life=True)
    return Measure("damage", summary.max_damage)


def _required_cycles(summary: LifeSummary) -> str:
    cycles = numbers.stated(summary.required_cycles)
    return f"{cycles} cycles, times a scatter factor of {summary.scatter_factor:g}"


def damage_margin(damage: float, static_failure: bool, quantity: str = "damage") -> str:
    if static_failure:
        return "None: the part breaks under a single load, whatever the life that is required."
    if not damage:
        return "Unlimited in life: no cycle does damage."
    return (
        f"The {quantity} is {numbers.damage(damage)}, so the life is "
        f"{numbers.against(1 / damage, 1)} times that required. "
        "This is a factor on life, and not on stress."
    )


def usage_margin(usage: float, static_failure: bool) -> str:
    if static_failure:
        return damage_margin(usage, static_failure)
    side = "below" if usage <= 1 else "above"
    percent = numbers.significant(100 * abs(1 - usage), 3)
    return f"The usage is {numbers.damage(usage)}, which is {percent}% {side} the limit."


def _load_margin(summary: FieldSummary | PinSummary) -> Iterator[str]:
    if (factor := summary.min_load_factor) is None:
        return
    if factor >= LOAD_FACTORS[1]:
        yield f"The limit is not reached with {factor:g} times every load."
    else:
        where = ""
        if isinstance(summary, FieldSummary) and summary.points > 1:
            where = f", at point {summary.load_factor_label}"
        yield f"The limit is reached with {numbers.against(factor, 1)} times every load{where}."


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
