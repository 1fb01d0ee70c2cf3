"""Which stored column holds which component of the tensor."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError

OUR_ORDER = ("xx", "yy", "zz", "xy", "yz", "xz")
ORDER_B = ("xx", "yy", "zz", "xy", "xz", "yz")
ROW_BY_ROW = ("xx", "xy", "xz", "yx", "yy", "yz", "zx", "zy", "zz")
TWO_BY_TWO = ("xx", "xy", "yx", "yy")
USUAL_ORDER = {6: OUR_ORDER, 9: ROW_BY_ROW, 4: OUR_ORDER[:4]}
MOST_ASYMMETRY = 0.01
"""Of a step's largest component. More is no rounding, but another kind of tensor."""

_NAME = re.compile(r"(.*?)[-_. :]?([xyz]{2}|[123]{2})", re.IGNORECASE | re.DOTALL)
_IN_WORDS = re.compile(r"(.*?),?[-_ ]([xyz]{1,2})[-_ ]component(.*)", re.IGNORECASE | re.DOTALL)
"""As COMSOL and FreeCAD have it: `Stress_tensor,_x_component`, `Stress xy component`."""
_COMPLETE_SETS = ({*OUR_ORDER}, {*OUR_ORDER[:4]}, {"xx", "yy", "xy"})


def split_name(name: str) -> tuple[str, str] | None:
    """`stress_zx` is ("stress", "zx"), and `S12` is ("S", "xy")."""
    if words := _IN_WORDS.fullmatch(name.strip()):
        return words[1] + words[3], (words[2].lower() * 2)[:2]
    match = _NAME.fullmatch(name.strip())
    return match and (match[1], match[2].lower().translate(str.maketrans("123", "xyz")))


def order_of(names: Sequence[str]) -> tuple[str, ...] | None:
    """The components that these names stand for, if they make up a 2D or 3D tensor."""
    doubled = (re.sub(r"^s?([xyz])$", r"\1\1", name.strip().lower()) for name in names)
    order = tuple(parts[1] for name in doubled if (parts := split_name(name)))
    distinct = len(set(order)) == len(names)
    symmetric = {"".join(sorted(component)) for component in order}
    return order if distinct and symmetric in _COMPLETE_SETS else None


def parse_order(typed: str) -> tuple[str, ...]:
    """The value of --components."""
    order = order_of(re.split(r"[,;\s]+", typed.strip()))
    if order is None:
        remedy = "Name each column once, as in xx,yy,zz,xy,xz,yz."
        raise InputError("--components", f'"{typed}" is not a tensor', remedy)
    return order


@dataclass(frozen=True)
class Layout:
    """`order` names the stored columns. `where` names the array in an error."""

    order: tuple[str, ...]
    where: str

    @property
    def absent(self) -> list[str]:
        return [name for name in OUR_ORDER if not self._columns(name)]

    def note(self, reason: str) -> str:
        """Which order was used, and why."""
        absent = f"; {' '.join(self.absent)} are absent and taken as zero" if self.absent else ""
        return f"{self.where}: components {' '.join(self.order)}, {reason}{absent}."

    def require_whole(self, solid: bool) -> None:
        if solid and self.absent:
            cause = f"the mesh is solid, but the field lacks {' '.join(self.absent)}"
            raise InputError(self.where, cause, "Export all six components.")

    def tensors(self, stored: Array) -> Array:
        """(points, 6) in our order, as float32 if they are stored so and otherwise float64."""
        precision = np.float32 if stored.dtype.str[1:] == "f4" else np.float64
        stored = stored.astype(precision, copy=False)
        if self.order == tuple(OUR_ORDER):
            return stored
        if len(self.order) == 6 and not self.absent:
            columns = [self._columns(name)[0] for name in OUR_ORDER]
            return stored if columns == sorted(columns) else stored.take(columns, axis=1)
        tensors = np.zeros((len(stored), 6), precision)
        for target, name in enumerate(OUR_ORDER):
            columns = self._columns(name)
            if len(columns) == 1:
                tensors[:, target] = stored[:, columns[0]]
            elif columns:
                with np.errstate(all="ignore"):
                    self._require_symmetry(stored, columns)
                    tensors[:, target] = (stored[:, columns[0]] + stored[:, columns[1]]) / 2
        return tensors

    def _columns(self, name: str) -> list[int]:
        return [column for column, stored in enumerate(self.order) if stored in (name, name[::-1])]

    def _require_symmetry(self, stored: Array, columns: list[int]) -> None:
        gaps = np.abs(stored[:, columns[0]] - stored[:, columns[1]])
        if len(gaps) and gaps.max() > MOST_ASYMMETRY * np.abs(stored).max():
            first, second = (self.order[column] for column in columns)
            cause = f"the tensor is not symmetric: {first} and {second} differ"
            raise InputError(f"{self.where}, row {gaps.argmax()}", cause, "Export Cauchy stress.")
