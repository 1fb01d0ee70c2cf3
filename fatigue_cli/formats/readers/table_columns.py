"""Which columns of a stress table are components, under the names that people give them."""

import re
from collections import defaultdict
from dataclasses import dataclass

from fatigue_cli.formats.components import OUR_ORDER, USUAL_ORDER, Layout
from fatigue_cli.formats.named_arrays import Choice, choose_names
from fatigue_cli.formats.table import Table
from fatigue_cli.model.errors import InputError, some
from fatigue_cli.model.field import Shear

_NAME = re.compile(r"(.*?)[-_. :]*([xyz]{2}|[123]{2}|[xyz])")
_NUMBERED = re.compile(r"(.+?)[_: ](\d)")
_STRESS = r"(normal|shear|cauchy)?[-_. ]*(s|sig|sigma|stress|t|tau|shear|\u03c3|\u03c4|si|s[-.]s)?"
_STRAIN = r"(normal|shear)?[-_. ]*(e|eps|epsilon|strain|\u03b5)"
_ANGLE = r"g|gam|gamma|\u03b3"
_OF_ABAQUS = re.compile(r"(\w+)[-.]\1")
_ENGINEERING = ("epto", "epel", "eppl", "le", "pe", "ee")


@dataclass(frozen=True)
class Tensor:
    """`shear` is what the names say of a strain."""

    columns: tuple[int, ...]
    layout: Layout
    note: str
    shear: Shear | None = None


def tensors_in(table: Table, choice: Choice, spare: list[int]) -> list[Tensor]:
    """The chosen fields, among the columns that say nothing of the point or the step."""
    fields, shears = _named(table, spare)
    numeric = [column for column in spare if table.is_numeric(column)]
    if not fields and choice.order and len(numeric) == len(choice.order):
        layout = Layout(choice.order, table.name)
        return [Tensor(tuple(numeric), layout, layout.note("as --components gives them"))]
    if not table.names:
        remedy = (
            "Add one, or name the columns after any id with --components, as in xx,yy,zz,xy,xz,yz."
        )
        raise InputError(table.name, f"the table has {table.width} columns and no header", remedy)
    unnamed = _numbered(table, spare)
    ask = "Call the columns sxx syy szz sxy syz sxz: principal or von Mises values are not enough."
    if len(numeric) == 1:
        ask = (
            "If each file has one component, name them all, and give their order with --components."
        )
    tensors = []
    for name in choose_names([*fields, *unnamed], choice, table.name, table.names, ask):
        columns = tuple(fields[name].values()) if name in fields else unnamed[name]
        order = tuple(fields[name]) if name in fields else choice.order or USUAL_ORDER[len(columns)]
        if len(order) != len(columns):
            cause = f"{name} has {len(columns)} columns, but {len(order)} components are named"
            raise InputError(table.name, cause, "Name each column once.")
        layout = Layout(order, f'{table.name}, field "{name}"')
        known = {column for own in fields.values() for column in own.values()} | set(columns)
        _refuse_lookalikes(table, layout, [column for column in spare if column not in known])
        reason = "as --components gives them" if choice.order else "unnamed, so in the usual order"
        note = layout.note("as the file names them" if name in fields else reason)
        tensors.append(Tensor(columns, layout, note, shears.get(name)))
    return tensors


def has_only_strains(table: Table) -> bool:
    """Whether its columns name a strain, and no other tensor."""
    columns = list(range(table.width))
    return set(_named(table, columns)[0]) == {"strain"} and not _numbered(table, columns)


def _named(table: Table, spare: list[int]) -> tuple[dict[str, dict[str, int]], dict[str, Shear]]:
    fields: dict[str, dict[str, int]] = defaultdict(dict)
    shears: dict[str, Shear] = {}
    for column in spare if table.names else ():
        found = _NAME.fullmatch(table.names[column].strip().lower())
        if not found or (len(found[2]) == 1 and not _is_known(found[1])):
            continue
        prefix, axes = found[1], found[2].translate(str.maketrans("123", "xyz"))
        abaqus = _OF_ABAQUS.fullmatch(prefix)
        name = abaqus[1] if abaqus else prefix
        name = "stress" if re.fullmatch(_STRESS, name) else name
        name = "strain" if re.fullmatch(f"{_STRAIN}|{_ANGLE}", name) else name
        if abaqus or name in _ENGINEERING or re.fullmatch(_ANGLE, prefix):
            shears[name] = "engineering"
        if (component := axes * (3 - len(axes))) in fields[name]:
            cause = f'"{table.names[column]}" and an earlier column are both {component}'
            raise InputError(
                table.name, cause, "Keep one, or give each its own name, as in top_sxx."
            )
        fields[name][component] = column
    return fields, shears


def _is_known(prefix: str) -> bool:
    """`sx` is a component; `Fx`, `index` and `energy` are not."""
    return bool(prefix and re.fullmatch(f"{_STRESS}|{_STRAIN}|ep(to|el|pl)", prefix))


def _numbered(table: Table, spare: list[int]) -> dict[str, tuple[int, ...]]:
    """As ParaView saves an array: `S:0` to `S:5`."""
    found: dict[str, dict[int, int]] = defaultdict(dict)
    for column in spare:
        if parts := _NUMBERED.fullmatch(table.names[column]):
            found[parts[1]][int(parts[2])] = column
    return {
        name: tuple(own[k] for k in range(len(own)))
        for name, own in found.items()
        if len(own) in USUAL_ORDER and sorted(own) == list(range(len(own)))
    }


def _refuse_lookalikes(table: Table, layout: Layout, unread: list[int]) -> None:
    """A component under an unknown name must not pass as an absent one, and so as zero."""
    forms = [form for name in layout.absent for form in (name, name[::-1])]
    forms += [form.translate(str.maketrans("xyz", "123")) for form in forms]
    forms += ["shear", "tau"] * bool(set(layout.absent) & set(OUR_ORDER[3:]))
    alike = [
        table.names[c] for c in unread if any(form in table.names[c].lower() for form in forms)
    ]
    if alike:
        cause = f"{' '.join(layout.absent)} are absent, but {some(alike)} may be among them"
        raise InputError(table.name, cause, "Call a component as in sxy, or remove the column.")
