"""Published constants of crack growth. They come from public transcriptions, not from print."""

from typing import NamedTuple


class Standard(NamedTuple):
    """`c`, `threshold` and `forman_toughness` are in the units `rate` and `intensity`.

    Those `for_welds` are upper bounds that already hold a high R.
    """

    source: str
    c: float
    m: float
    threshold: float = 0.0
    forman_toughness: float | None = None
    rate: str = "mm/cycle"
    intensity: str = "MPa*sqrt(mm)"

    @property
    def for_welds(self) -> bool:
        return self.forman_toughness is None


_BS_7910 = "BS 7910, simplified law: an upper bound for"
_SCHWARMANN = "Schwarmann (1986), as transcribed in needsglasses/easigrow: a fit to tests of"
_IN_METRES = {"rate": "m/cycle", "intensity": "MPa*sqrt(m)"}

STANDARDS = {
    "steel-air": Standard(f"{_BS_7910} steel in air, as in IIW-1823-07", 5.21e-13, 3, 63),
    "steel-marine": Standard(f"{_BS_7910} freely corroding steel, up to 20 C", 2.3e-12, 3),
    "aluminium-air": Standard(f"{_BS_7910} aluminium in air, as in IIW-1823-07", 1.41e-11, 3, 21),
    "2024-T3-sheet": Standard(f"{_SCHWARMANN} 2024-T3 sheet", 7.13e-9, 2.70, 0, 71.3, **_IN_METRES),
    "7075-T6-sheet": Standard(f"{_SCHWARMANN} 7075-T6 sheet", 1.37e-8, 3.02, 0, 63.9, **_IN_METRES),
}
STRONGEST_STEEL = 600.0
"""The highest yield strength, in MPa, for which the laws of steel hold."""
