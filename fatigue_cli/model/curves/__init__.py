"""S-N curves as people state them.

Each has `resolve(own_means, shift)`, which gives its LifeLaw and what it says of mean stress, in
the material's unit. With `own_means`, it may use all of its ratios; without, a rule will bring
every cycle to one of them. `shift` is taken off log10 N, for a probability of survival.
"""

from typing import Annotated, Any

from pydantic import BeforeValidator

from fatigue_cli.model.curves.basquin import BasquinCurve
from fatigue_cli.model.curves.handbook import HandbookCurve
from fatigue_cli.model.curves.table import TableCurve
from fatigue_cli.model.curves.weld import WeldCurve
from fatigue_cli.model.schema import Mistake, Section, of_its_type

CURVES: dict[str, type[Section]] = {
    "handbook": HandbookCurve,
    "basquin": BasquinCurve,
    "table": TableCurve,
    "weld": WeldCurve,
}


def _of_its_type(typed: Any) -> Any:
    if not isinstance(typed, dict):
        raise Mistake("the curve must be a mapping", "For example: {type: basquin, ...}.")
    return of_its_type(typed, CURVES, "curve")


Curve = Annotated[
    HandbookCurve | BasquinCurve | TableCurve | WeldCurve, BeforeValidator(_of_its_type)
]
