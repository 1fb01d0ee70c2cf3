"""Find the stress or the strain among a file's named arrays."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

from fatigue_cli.formats.components import (
    ORDER_B,
    ROW_BY_ROW,
    USUAL_ORDER,
    Layout,
    order_of,
    split_name,
)
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError, some, suggest
from fatigue_cli.model.points import Location

_NOT_THE_TENSOR = r"princ|mises|deviat|back|rate(?![a-z])|error"
_NAMES = {
    "stress": (r"stress|sigma|^(s|sig)$|(sief|sigm)_(el|no)", "strain"),
    "strain": (
        r"strain|epsilon|^(e|le|eps|epto)$|eps[im]_(el|no)",
        "elastic|plastic|therm|creep|eigen|increment",
    ),
}
"""What a name has, and what it must not have."""
_AT_A_POINT = re.compile(r"(.+)_([1-9]|[xyz]{2})_(\d{1,3})", re.IGNORECASE)
_SFEPY_FIELDS = ("cauchy_stress", "cauchy_strain")


@dataclass(frozen=True)
class Choice:
    """What the user said of an export: each of `fields` gives steps; `order` is --components."""

    fields: tuple[str, ...] = ()
    order: tuple[str, ...] | None = None
    quantity: Literal["stress", "strain"] = "stress"


@dataclass(frozen=True)
class NamedArray:
    """`load(rows)` gives (rows, width). `components` are the file's own names, if it has any.

    `usual` is the order that the format documents, where that is not ours.
    """

    name: str
    location: Location
    width: int
    load: Callable[[slice], Array]
    components: tuple[str, ...] = ()
    sliceable: bool = False
    is_whole: bool = False
    usual: tuple[str, ...] | None = None


def choose_names(
    tensors: Collection[str], choice: Choice, file: str, others: Collection[str] = (), ask: str = ""
) -> list[str]:
    """The tensors that were asked for, or else the only one whose name says what is wanted.

    `others` are the rest of the file's arrays, and `ask` says how to have the solver write one.
    """
    what, flag = choice.quantity, "--field" if choice.quantity == "stress" else "--strain-field"
    if not tensors:
        remedy = ask or "Export all six components: principal or von Mises values are not enough."
        held = some(others) or "no arrays"
        raise InputError(file, f"it has no {what} tensor (it holds: {held})", remedy)
    names = [_spelt(name, tensors, file) for name in choice.fields]
    wanted, unwanted = _NAMES[what]
    likely = [
        name
        for name in tensors
        if re.search(wanted, re.sub("^(node|element):|.*/", "", name), re.IGNORECASE)
        and not re.search(f"{unwanted}|{_NOT_THE_TENSOR}", name, re.IGNORECASE)
    ]
    if not names and len(likely) != 1:
        cause = (
            f"several fields could be the {what}" if likely else f"no field is named as a {what}"
        )
        again = (
            "to read several as steps" if what == "stress" else "to add elastic and plastic parts"
        )
        remedy = f"Choose with {flag}; repeat it {again}. {ask * (not likely)}".strip()
        raise InputError(file, f"{cause}: {some(likely or tensors, 12)}", remedy)
    return names or likely


def _spelt(typed: str, names: Collection[str], file: str) -> str:
    """In any letter case. Code_Aster's `result__SIGM_ELNO` also answers to `SIGM_ELNO`."""
    alike = [name for name in names if name.lower() == typed.lower()]
    alike = alike or [name for name in names if len(typed) == 9 and name[8:] == typed.upper()]
    if typed not in names and len(alike) != 1:
        raise InputError(file, f'it has no tensor field "{typed}"', suggest(typed, names))
    return typed if typed in names else alike[0]


def tensors_among(arrays: Sequence[NamedArray], file: str) -> dict[str, NamedArray]:
    """By name; as in `node:stress` where nodes and elements share one."""
    tensors = [each for each in arrays if each.width in USUAL_ORDER or order_of(each.components)]
    tensors += _of_scalars(arrays)
    uses = Counter(tensor.name for tensor in tensors)
    by_name = {
        each.name if uses[each.name] == 1 else f"{each.location}:{each.name}": each
        for each in tensors
    }
    if len(by_name) < len(tensors):
        raise InputError(file, "two tensor fields have one name", "Export them with other names.")
    return by_name


def choose_arrays(
    arrays: Sequence[NamedArray], choice: Choice, file: str, ask: str = ""
) -> list[NamedArray]:
    by_name = tensors_among(arrays, file)
    names = choose_names(by_name, choice, file, dict.fromkeys(array.name for array in arrays), ask)
    if len({by_name[name].location for name in names}) > 1:
        raise InputError(file, "the chosen fields mix nodes and elements", "Choose one kind.")
    return [by_name[name] for name in names]


def layout_of(
    array: NamedArray, choice: Choice, file: str, solid: bool = False
) -> tuple[Layout, str]:
    """The order of the columns, and a note that says how it was settled.

    On a `solid` mesh, no component may be absent.
    """
    where = f'{file}, field "{array.name}"'
    numbered = array.components == tuple(map(str, range(array.width)))
    if order := order_of(array.components):
        reason = "as the file names them" + (", despite --components" if choice.order else "")
    elif choice.order:
        order, reason = choice.order, "as --components gives them"
    elif array.components and not numbered:
        cause = f"its components are named {some(array.components, 9)}, which is no tensor"
        raise InputError(where, cause, "Give their order with --components, or another --field.")
    elif array.name in _SFEPY_FIELDS and array.width == 6:
        order, reason = ORDER_B, "unnamed, so in SfePy's order; --components overrides"
    else:
        order = array.usual or USUAL_ORDER[array.width]
        reason = "unnamed, so in the format's order; --components overrides"
    if len(order) != array.width:
        cause = f"it has {array.width} columns, but {len(order)} components are named"
        raise InputError(where, cause, "Name each column once.")
    layout = Layout(order, where)
    layout.require_whole(solid)
    return layout, layout.note(reason)


def by_integration_point(names: Sequence[str]) -> dict[str, list[NamedArray]]:
    """Tensors whose scalars end in a component and a point, each as an array for every point.

    Sierra writes `stress_xy_3`. Albany numbers the components row by row: `Cauchy_Stress_2_3`.
    """
    groups: dict[tuple[str, int], dict[str, str]] = defaultdict(dict)
    for parts in filter(None, map(_AT_A_POINT.fullmatch, names)):
        component = ROW_BY_ROW[int(parts[2]) - 1] if parts[2].isdigit() else parts[2].lower()
        groups[parts[1], int(parts[3])][component] = parts[0]
    tensors = defaultdict(list)
    for (name, _), scalars in sorted(groups.items()):
        if len(order := order_of(list(scalars)) or ()) in (6, 9):
            columns, nothing = tuple(scalars.values()), np.empty(0).__getitem__
            tensors[name].append(
                NamedArray(name, "element", len(order), nothing, columns, usual=order)
            )
    return tensors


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


def _stack(group: Sequence[NamedArray], rows: slice) -> Array:
    return np.hstack([array.load(rows) for array in group])
