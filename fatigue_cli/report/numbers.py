"""Numbers as people read them."""

from math import inf

from fatigue_cli.model.findings import Finding
from fatigue_cli.model.result import DAMAGE_LIMIT
from fatigue_cli.model.summaries.base import Place
from fatigue_cli.model.summaries.field import FieldSummary, SafeLife

NO_VALUE = "-"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def significant(value: float | None, digits: int = 4) -> str:
    """Whole numbers stay whole up to a thousand million."""
    if value is None:
        return NO_VALUE
    return f"{value:.0f}" if 10 ** (digits - 1) <= abs(value) < 1e9 else f"{value:.{digits}g}"


def damage(value: float) -> str:
    return against(value, DAMAGE_LIMIT)


def against(value: float, limit: float | None) -> str:
    """With as many digits as it takes to show on which side of the limit it lies."""
    if value == inf:
        return "infinite"
    if limit is None:
        return significant(value)
    shown = (significant(value, digits) for digits in range(3, 18))
    side = (value > limit, value < limit)
    return next(text for text in shown if (float(text) > limit, float(text) < limit) == side)


def tick(value: float) -> str:
    """For an axis: 0.002, 1500, or a power of ten."""
    plain = f"{round(value, 12):z.6g}" if value == 0 or 1e-3 <= abs(value) < 1e6 else power(value)
    return plain.replace("-", "\N{MINUS SIGN}")


def power(value: float) -> str:
    """As a power of ten, except from 0.1 to 100."""
    if value == 0 or 0.1 <= abs(value) <= 100:
        return f"{value:.6g}"
    digits, exponent = f"{value:.5e}".split("e")
    factor = "" if float(digits) == 1 else f"{float(digits):g}\N{MULTIPLICATION SIGN}"
    return f"{factor}10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def fixed(value: float | None, decimals: int = 1) -> str:
    return NO_VALUE if value is None else f"{value:z.{decimals}f}"


def percent(share: float) -> str:
    return f"{share:.1%}"


def stated(value: object) -> str:
    """A value of an input file, on one line and with all of its digits."""
    if isinstance(value, dict):
        return ", ".join(f"{key} {_nested(part)}" for key, part in value.items())
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_nested, value))}]"
    return (
        f"{value:.12g}" if isinstance(value, float) else NO_VALUE if value is None else str(value)
    )


def _nested(value: object) -> str:
    return f"({stated(value)})" if isinstance(value, dict) else stated(value)


def moment(created: str) -> str:
    """A provenance's time, which is in UTC, to the minute."""
    return f"{created[:10]} {created[11:16]} UTC"


def position(place: Place) -> str:
    return NO_VALUE if place.x is None else ", ".join(map(fixed, (place.x, place.y, place.z)))


def place(place: Place) -> str:
    """`point 142 (1.0, 2.0, 3.0 mm)`."""
    coordinates = "" if place.x is None else f" ({position(place)} mm)"
    return f"point {place.label}{coordinates}"


def acceptance(finding: Finding) -> str:
    return f"Accepted {finding.code}: {finding.message} Reason: {finding.accepted}"


def sentence(text: str) -> str:
    """With a capital, unless it starts with a symbol or a name such as `da/dN` or `tow_aft`."""
    first = text.split(" ")[0]
    return text[0].upper() + text[1:] if first.isalpha() and first.islower() else text


def verdict_line(summary: FieldSummary) -> str:
    """What follows PASS or FAIL."""
    if summary.static_failure:
        return f"static failure at {summary.static_failures} of {summary.points} points"
    if summary.goes_by_margin and summary.min_load_factor:
        factor, point = against(summary.min_load_factor, 1), summary.load_factor_label
        return f"no cycle does damage; lowest load factor {factor} at {summary.location} {point}"
    if not summary.max_damage:
        return "no cycle does damage at any point"
    where = f"{summary.location} {summary.critical_label}"
    return f"worst damage {damage(summary.max_damage)} at {where} (limit {DAMAGE_LIMIT:g})"


def life_line(life: SafeLife) -> str:
    safe = "unlimited" if life.infinite else f"{significant(life.blocks)} blocks"
    return (
        f"Safe life {safe}; {significant(life.required_blocks)} required, "
        f"with a scatter factor of {life.scatter_factor:g}"
    )
