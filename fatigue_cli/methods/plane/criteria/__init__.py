"""Criteria for one closed cycle. Each name is that of a module here with a `CRITERION`.

The registry holds names, so that listing the criteria loads no compiler.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fatigue_cli.methods.plane.cycle import Criterion

CRITERIA = (
    "mises",
    "gough",
    "gough-ellipse",
    "guest",
    "seqa",
    "mcdiarmid",
    "matake",
    "mwcm",
    "findley",
    "crossland",
    "dang-van",
    "papadopoulos",
    "carpinteri",
    "qylafku",
)


def criterion(name: str) -> "Criterion":
    return import_module(f"{__name__}.{name.replace('-', '_')}").CRITERION
