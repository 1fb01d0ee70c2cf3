"""Whether a text is a unit, and its usual spelling. load_units.py has the factors."""

import re
from difflib import get_close_matches

_WORDS = {
    "N": "newton",
    "daN": "decanewton|dekanewton",
    "kN": "kilo ?newton",
    "MN": "mega ?newton",
    "lbf": "pounds?[- ]force|pound",
    "kp": "kilopond",
    "Pa": "pascal",
    "kPa": "kilo ?pascal",
    "MPa": "mega ?pascal",
    "GPa": "giga ?pascal",
    "ksi": "kpsi|1000 ?psi|10\\^3 ?psi",
    "mm": "millimet(?:er|re)",
    "cm": "centimet(?:er|re)",
    "um": "micromet(?:er|re)|micron|[µμ]m",
    "m": "met(?:er|re)",
    "in": "inch(?:es)?",
    "ft": "foot|feet",
    "s": "second|sekunden?",
    "ms": "millisecond|msec",
    "us": "microsecond|[µμ]s",
    "min": "minute",
    "h": "hour|hr",
    "Hz": "hertz",
    "kHz": "kilohertz",
    "deg": "degree",
    "rad": "radian",
    "V": "volt",
    "%": "per ?cent|pct",
    "microstrain": "micro[- ]?strain|[µμu](?:strain|ε|ϵ|e|eps)|[µμu]m/m",
}
_SPELT_OUT = [
    (re.compile(rf"(?i)(?<![^\W\d_])(?:{words})s?(?![^\W\d_])"), symbol)
    # The longest first: a kilo newton is no newton, and um/m is no length.
    for symbol, words in sorted(_WORDS.items(), key=lambda pair: -len(pair[0]))
]
_FORCE = r"(?i:(?:k|m|da|g)n|kgf|kp|klbf?|lbf|kips?|tonnef|tonf|tf|ozf)"
_ANY_FORCE = rf"(?:{_FORCE}|(?i:n|lbs?))"
_LENGTH = r"(?i:mm|cm|m|in|ft)"
_STRESS = r"(?i:[kmgh]?pa|psi[ag]?|[kmt]si|[pk]sf|[mkh]bar)"
_MOMENT = rf"(?:{_ANY_FORCE}[-*·. ]?{_LENGTH}|(?i:in|ft)[-*·. ]?(?i:lbf|lbs?|kips?|ozf?)|(?i:kgm))"
_LOAD = rf"{_MOMENT}|{_STRESS}|{_FORCE}"
_OF_NO_LOAD = (
    r"(?i:mm|cm|km|um|[km]?hz|secs?|rpm|deg ?[cf]?|m?rad|microstrain|millistrain|mph|kph|db)"
    r"|mV|kW|%|‰|°[CF]?"
)
_ALSO_A_WORD = r"[NmshgGVKAWJ]|ms|us|min|in|ft|lbs?|bar|atm|mils?"
_MASS = r"t|kg|(?i:tonnes?|tons?)"
_POWER = r"(?:(?:\^|\*\*)?-?[1-4]|[²³])"
_FACTOR = rf"\(?(?:{_LOAD}|{_OF_NO_LOAD}|{_ALSO_A_WORD}|{_MASS}){_POWER}?\)?{_POWER}?"
MULTIPLIER = (
    r"(?:[x\N{MULTIPLICATION SIGN}] ?0?\.?\d+(?= )|(?i:[x\N{MULTIPLICATION SIGN}*] ?)?"
    r"(?i:10(?:\^|\*\*)-?\d|10[³⁶]|1e[-+]?\d\d?|1(?:,?000)+|thousands?|millions?|mio\.?))"
)
_UNIT = re.compile(
    rf"(?:{MULTIPLIER} ?)?(?:1/)?{_FACTOR}(?: ?[/*·] ?{_FACTOR}){{0,4}}|{MULTIPLIER}"
)
_LONGEST = 40
_OFTEN_MISTYPED = ("mpa", "kpa", "gpa", "ksi", "psi", "n/mm2", "kn", "lbf", "knm", "kip", "newton")


def usual_spelling(typed: str) -> str:
    """`kilonewtons` is kN, and `N_mm2` is N/mm2. What is no unit stays as it is."""
    if len(typed) > _LONGEST or (_UNIT.fullmatch(typed) and not re.search(r"-\d|psi|m/m\b", typed)):
        return typed
    text = re.sub(r"[\s_]+", " ", typed.strip())
    for words, symbol in _SPELT_OUT:
        text = words.sub(symbol, text)
    text = re.sub(r"(?i) per | ?/ ?", "/", text.replace("⁻¹", "-1").replace("⁻²", "-2"))
    text = re.sub(r"[ *·.]([A-Za-z]+)\^?-([12])$", r"/\1\2", text)
    text = re.sub(r"(?<=[A-Za-z])1$", "", text) if "/" in text else text
    text = re.sub(rf"^({_ANY_FORCE}) ({_LENGTH}\^?[2²])$", r"\1/\2", text)
    text = re.sub(r"(?i)(?<=[2²]) (hz)$|(?<=^m) (s\^?[2²])$", r"/\1\2", text)
    return text if _UNIT.fullmatch(text) else typed


def is_unit(text: str) -> bool:
    """Of any kind, whether or not we can convert it."""
    return len(text) <= _LONGEST and bool(_UNIT.fullmatch(usual_spelling(text)))


def is_only_a_unit(text: str) -> bool:
    """`kN` can be nothing else. `m` may stand for mean, `min` for minimum, and `N` for cycles."""
    return is_unit(text) and not re.fullmatch(rf"(?:{_ALSO_A_WORD}|{_MASS})(?:-?\d)?", text)


def is_of_a_load(text: str) -> bool:
    """Whether it is built on a force, a moment or a stress, or on a mass that may mean a force."""
    start = rf"(?:{MULTIPLIER} ?)?\(?(?:{_LOAD}|N|lbs?|bar|atm|{_MASS})(?![^\W\d²³])"
    return is_unit(text) and bool(re.match(start, usual_spelling(text)))


def looks_like_a_unit(text: str) -> bool:
    """A unit, a slip of the hand in one, or a quotient such as `kp/qmm`."""
    if len(text) > _LONGEST:
        return False
    parts = re.split(r"[/*·^]", text)
    return (
        is_unit(text)
        or (len(parts) > 1 and is_unit(parts[0]) and parts[0] not in ("t", "s", "m"))
        or bool(get_close_matches(text.lower(), _OFTEN_MISTYPED, 1, 0.8))
    )
