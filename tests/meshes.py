"""Solved models with known peaks, and a spectrum that reverses one step.

`python -m benchmarks.meshes FOLDER` makes the models: PART_ELEMENT_SIZE.frd, with the size of the
elements in hundredths of the notch's radius.
"""

from tests.report.results import STEEL
from tests.samples import DATA, spectrum

STRONG = STEEL | {"yield_strength": 8000, "ultimate_strength": 9000}


def solved(name):
    return DATA / f"meshes/{name}.frd"


def reversals(count=1000, **changes):
    """The damage is count/1e6 (S/200)^4."""
    content = {
        "material": STRONG,
        "load_cases": {"up": {"step": 1}, "down": {"combine": {"up": -1}}},
        "cycles": [{"between": ["up", "down"], "count": count}],
    }
    return "-s", spectrum(**content | changes)


def lame(inner, outer, inside, outside=0):
    """The size of the hoop stress in the bore of a pipe."""
    hoop = inside * (inner**2 + outer**2) - 2 * outside * outer**2
    return abs(hoop) / (outer**2 - inner**2)
