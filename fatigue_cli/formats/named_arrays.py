"""Find the stress among a file's named arrays, for formats that do not mark it."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fatigue_cli.formats.components import USUAL_ORDER, Layout, order_of, split_name
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError, some, suggest
from fatigue_cli.model.points import Location

_STRESS = re.compile(r"stress|sigma|^(s|sig)$", re.IGNORECASE)
_NOT_THE_TENSOR = re.compile(r"strain|princ|mises|deviat|back|rate(?![a-z])|error", re.IGNORECASE)
_SFEPY_FIELD, _SFEPY_ORDER = "cauchy_stress", ("xx", "yy", "zz", "xy", "xz", "yz")


@dataclass(frozen=True)
class Choice:
    """What the user said of an export: each of `fields` gives steps; `order` is --components."""

    fields: tuple[str, ...] = ()
    order: tuple[str, ...] | None = None


@dataclass(frozen=True)
class NamedArray:
    """`load` gives (points, width). `components` are the file's own names, if it has any."""

    name: str
    location: Location
    width: int
    load: Callable[[], Array]
    components: tuple[str, ...] = ()


def choose_stress(arrays: Sequence[NamedArray], choice: Choice, file: str) -> list[NamedArray]:
    """The arrays that were asked for, or else the only tensor whose name says stress."""
    tensors = [each for each in arrays if each.width in USUAL_ORDER or order_of(each.components)]
    tensors += _of_scalars(arrays)
    uses = Counter(tensor.name for tensor in tensors)
    by_name = {
        each.name if uses[each.name] == 1 else f"{each.location}:{each.name}": each
        for each in tensors
    }
    if len(by_name) < len(tensors):
        raise InputError(file, "two tensor fields have one name", "Export them with other names.")
    if not tensors:
        remedy = "Export all six components: principal or von Mises values are not enough."
        held = some(array.name for array in arrays) or "no arrays"
        raise InputError(file, f"it has no stress tensor (it holds: {held})", remedy)
    for name in choice.fields:
        if name not in by_name:
            raise InputError(file, f'it has no tensor field "{name}"', suggest(name, by_name))
    names = list(choice.fields) or [
        name
        for name, each in by_name.items()
        if _STRESS.search(each.name.split("/")[-1]) and not _NOT_THE_TENSOR.search(each.name)
    ]
    if not choice.fields and len(names) != 1:
        cause = "several fields could be the stress" if names else "no field is named as a stress"
        remedy = "Choose with --field; repeat it to read several as steps."
        raise InputError(file, f"{cause}: {some(names or by_name, 12)}", remedy)
    if len({by_name[name].location for name in names}) > 1:
        raise InputError(file, "the chosen fields mix nodes and elements", "Choose one kind.")
    return [by_name[name] for name in names]


def layout_of(array: NamedArray, choice: Choice, file: str) -> tuple[Layout, str]:
    """The order of the columns, and a note that says how it was settled."""
    where = f'{file}, field "{array.name}"'
    numbered = array.components == tuple(map(str, range(array.width)))
    if order := order_of(array.components):
        reason = "as the file names them" + (", despite --components" if choice.order else "")
    elif choice.order:
        order, reason = choice.order, "as --components gives them"
    elif array.components and not numbered:
        cause = f"its components are named {some(array.components, 9)}, which is no tensor"
        raise InputError(where, cause, "Give their order with --components, or another --field.")
    elif array.name == _SFEPY_FIELD and array.width == 6:
        order, reason = _SFEPY_ORDER, "unnamed, so in SfePy's order; --components overrides"
    else:
        order = USUAL_ORDER[array.width]
        reason = "unnamed, so in the format's order; --components overrides"
    if len(order) != array.width:
        cause = f"it has {array.width} columns, but {len(order)} components are named"
        raise InputError(where, cause, "Name each column once.")
    layout = Layout(order, where)
    absent = f"; {' '.join(layout.absent)} are absent and taken as zero" if layout.absent else ""
    return layout, f"{where}: components {' '.join(order)}, {reason}{absent}."


def _of_scalars(arrays: Sequence[NamedArray]) -> list[NamedArray]:
    """Tensors that are stored as `stress_xx`, `stress_yy` and so on."""
    groups: dict[tuple[str, Location], list[NamedArray]] = defaultdict(list)
    for array in arrays:
        if array.width == 1 and (parts := split_name(array.name)):
            groups[parts[0], array.location].append(array)
    return [
        replace(group[0], name=name, width=len(group), load=partial(_stack, group), components=own)
        for (name, _), group in groups.items()
        if order_of(own := tuple(array.name for array in group))
    ]


def _stack(group: Sequence[NamedArray]) -> Array:
    return np.hstack([array.load() for array in group])
