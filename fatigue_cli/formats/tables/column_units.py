"""The units in which a column may give a stress, a strain or a length."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from fatigue_cli.model.load_units import stress_factor
from fatigue_cli.model.units import LENGTH_UNITS, STRESS_UNITS

_STRAINS = {"%": 0.01, "‰": 1e-3, "microstrain": 1e-6, "millistrain": 1e-3, "mm/m": 1e-3}
_STRAINS |= dict.fromkeys(("mm/mm", "m/m", "in/in", "rad", "strain"), 1.0)


class Units(NamedTuple):
    """`factor_of` a unit brings it to ours, and is None for one of another kind."""

    factor_of: Callable[[str], float | None]
    usual: Collection[str]


UNITS = {
    "stress": Units(stress_factor, STRESS_UNITS),
    "strain": Units(lambda unit: _STRAINS.get(unit.lower().replace(" ", "")), _STRAINS),
    "length": Units(lambda unit: LENGTH_UNITS.get(unit.lower()), LENGTH_UNITS),
}
