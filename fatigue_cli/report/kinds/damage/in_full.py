"""The whole page of a damage sum: its map, its hand checks, and what it rests on."""

from collections.abc import Iterator
from math import inf

from fatigue_cli.model.factors import Factors
from fatigue_cli.model.material import Material
from fatigue_cli.model.resistance import Resistance
from fatigue_cli.model.result import DAMAGE_LIMIT, Json, Result
from fatigue_cli.model.summaries.damage import DamageSummary, HandCheck, StressCycle
from fatigue_cli.model.weld import Weld
from fatigue_cli.report import basis, field, mesh_trust, notch, requirement, welds
from fatigue_cli.report.content import Block, Facts
from fatigue_cli.report.kinds.damage import tables, vibration
from fatigue_cli.report.kinds.damage.diagrams import diagrams
from fatigue_cli.report.kinds.damage.hand_check import hand_check
from fatigue_cli.report.kinds.loads import factors_line

_MOST_CHECKED_CYCLES = 40
_PAIR_RULES = {
    "envelope": "Smax is the higher S1 of the two load cases, and Smin is S3 of the other",
    "range": "the normal stresses along the principal direction with the largest range",
    "tresca": "the range is S1 - S3 of the difference of the two load cases",
    "signed-mises": "von Mises stress, with the sign of the principal stress of largest size",
}
_METHODS = {
    "invariant": "invariant: a von Mises amplitude, with its mean from the trace",
    "weld": "whole stress ranges, on the design curves of the weld's code",
}
_SCALARS = {
    "principal": "the principal stress of largest size, with its sign",
    "signed-mises": _PAIR_RULES["signed-mises"],
}


def blocks(result: Result) -> Iterator[Block]:
    summary = result.summary_as(DamageSummary)
    checks = [HandCheck.model_validate(check) for check in result.details["hand_checks"]]
    yield field.main_map(result, summary.quantity.capitalize(), summary.quantity, log=True)
    if summary.hot_spots:
        yield tables.hot_spots(summary, [list(hand_check(c, _MOST_CHECKED_CYCLES)) for c in checks])
    yield _asked(result)
    yield from mesh_trust.tables(summary)
    yield from field.region_tables(summary, summary.quantity)
    yield from welds.blocks(summary.welds, full=True)
    if checks:
        on_a_curve = any(isinstance(line, StressCycle) for line in checks[0].lines)
        resistance = resistance_of(result) if on_a_curve else None
        yield from diagrams(checks[0], resistance, result.details.get("exceedance"))
        yield from vibration.charts(result.details, summary.events, checks[0].label)
    yield from notch.blocks(result, True)
    if summary.explain:
        yield from hand_check(summary.explain)
    yield from _basis(result)


def resistance_of(result: Result) -> Resistance:
    """That of the worst point, for the stresses of its hand check, which include Kf."""
    summary = result.summary_as(DamageSummary)
    material = Material.model_validate(
        _materials(result)[result.details.get("material_of_spots", [0])[0]]
    )
    if weld := Weld.of(material):  # The ranges of the hand check already have the factors.
        return weld.main.resistance()
    stated = material.resistance("the result", summary.mean_stress, Factors(**summary.factors))
    if summary.distance:  # The means of the hand check are already capped by yielding.
        yields_at = min(stated.yield_strength, stated.ultimate_strength)
        return stated._replace(
            ultimate_strength=inf, kf=1.0, residual_stress=0.0, yields_at=yields_at
        )
    breaking = stated.kf * stated.ultimate_strength + stated.residual_stress
    return stated._replace(ultimate_strength=breaking, kf=1.0, residual_stress=0.0)


def _asked(result: Result) -> Facts:
    summary = result.summary_as(DamageSummary)
    life = basis.life_in_words(result.provenance["spectrum"]["life"])
    allowed = "1" if summary.max_usage is None else "1, or what a weld's code allows,"
    required = f"At every point: a damage of at most {allowed} in {life}; and no static failure."
    quantity = summary.quantity
    margin = requirement.damage_margin(summary.highest(quantity), summary.static_failure, quantity)
    return requirement.with_verdict(summary, required, margin)


def _basis(result: Result) -> Iterator[Block]:
    yield from basis.spectrum_tables(result.provenance["spectrum"])
    yield from vibration.structure(result.details, result.summary_as(DamageSummary).events)
    yield from basis.materials(_materials(result))
    yield Facts("Assumptions", list(_assumptions(result)))


def _materials(result: Result) -> list[Json]:
    return result.details.get("materials") or [result.provenance["spectrum"]["material"]]


def _assumptions(result: Result) -> Iterator[tuple[str, str]]:
    summary, life = result.summary_as(DamageSummary), result.provenance["spectrum"]["life"]
    exports, rules = result.provenance["exports"], summary.rules
    yield (
        "Damage sum",
        f"Miner's, linear; {'parent metal' if summary.welds else 'a part'} passes up to "
        f"{DAMAGE_LIMIT:g}",
    )
    if "method" in rules:
        yield "Method", _METHODS.get(summary.method, summary.method)
    if rule := rules.get("pair_rule"):
        yield "Pair rule", f"{rule}: {_PAIR_RULES[rule]}" if rule in _PAIR_RULES else rule
    if rule := rules.get("scalar"):
        yield "Rainflow counts", f"{rule}: {_SCALARS[rule]}" if rule in _SCALARS else rule
    kinds = {event.kind for event in summary.events}
    if kinds & {"rotation", "dwell", "sweep"} and summary.method == "principal":
        yield "A turn or a sine wave", "the normal stress on the plane of its widest range"
    if "random" in kinds:
        yield "A random load", "stationary and Gaussian, by Dirlik's method, with no mean"
    if factors := factors_line(summary.factors):
        yield "At the worst point", factors.removeprefix("; ")
    yield "Mean-stress rule", summary.mean_stress
    if check := summary.cross_check:
        yield "Cross-check", f"by the {check.method} method, with the rule {check.mean_stress}"
    yield from basis.required_life(life)
    yield from basis.model_assumptions(summary, exports)
