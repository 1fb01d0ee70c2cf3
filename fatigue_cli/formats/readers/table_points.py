"""The columns of a stress table that say which point and which step a row is of."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from fatigue_cli.formats.meshes import in_space
from fatigue_cli.formats.readers.abaqus.headers import layer_name
from fatigue_cli.formats.scanning import whole_numbers
from fatigue_cli.formats.table import Table
from fatigue_cli.formats.tables.column_units import UNITS
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.errors import InputError, suggest
from fatigue_cli.model.ids import packed, repeated_row
from fatigue_cli.model.labels import Labels
from fatigue_cli.model.points import CENTRE, Location, Points

_NUMBERED = ("", " id", " label", " number", " no", " no.", " num")
_ALIASES = {
    "point": (*(f"point{ending}" for ending in _NUMBERED), "id", "label"),
    "node": (*(f"{word}{ending}" for word in ("node", "grid") for ending in _NUMBERED), "nid"),
    "element": (
        *(f"{word}{ending}" for word in ("element", "elem") for ending in _NUMBERED),
        "eid",
    ),
    "inner": ("integration point", "int pt", "ip", "gauss point", "gp"),
    "layer": ("layer", "section point", "fibre", "fiber", "ply"),
    "part": ("part instance name", "part", "instance"),
}
_OF_STEPS = (
    ("odb name",),
    ("step", "load step"),
    ("load case", "case", "subcase", "lc"),
    ("frame",),
    ("time",),
)
_AXIS = ("{}", "{} location", "{} coordinate", "coord {}", "{} coord", "points:{1}", "points {1}")


class Keys:
    """`spare` are the other columns. With no header, the first is the id if `has_leading_id`."""

    def __init__(self, table: Table, has_leading_id: bool) -> None:
        found = {key: table.find(*aliases) for key, aliases in _ALIASES.items()}
        found["point"] = 0 if has_leading_id and not table.names else found["point"]
        self.table, self._columns = table, {key: at for key, at in found.items() if at is not None}
        self._of_steps = [at for aliases in _OF_STEPS if (at := table.find(*aliases)) is not None]
        axes = [
            table.find(*(form.replace("{}", axis).replace("{1}", str(k)) for form in _AXIS))
            for k, axis in enumerate("xyz")
        ]
        self.coordinates = [at for at in axes[: [*axes, None].index(None)] if at is not None]
        # Beside ids or coordinates, T is a temperature or a thickness.
        if not (self._of_steps or self._columns or self.coordinates):
            self._of_steps = [at for at in [table.find("t")] if at is not None]
        taken = {*self._columns.values(), *self._of_steps, *axes}
        self.spare = [column for column in range(table.width) if column not in taken]
        # Solvers give a node once for each material that meets there, or each face of a shell.
        self.may_repeat = table.find("part instance name", "node number") is not None

    def steps(self) -> dict[str, Integers]:
        """The rows of each. Numbers are put in order, and names stay in the order of the file."""
        table, codes, names = self.table, [], []
        for column in self._of_steps:
            if table.is_numeric(column):
                values, own = np.unique(table.numbers(column), return_inverse=True)
                names.append([f"{table.names[column]} {value:.15g}" for value in values])
            else:
                labels = Labels.of(table.texts(column))
                if "" in labels.names:
                    where = table.where(int(labels.called("").argmax()))
                    raise InputError(where, f'"{table.names[column]}" is empty', "Fill it in.")
                own = labels.codes
                names.append([" ".join(name.split()) for name in labels.names])
            codes.append(own)
        if not codes:
            return {"the table": np.arange(len(table))}
        keys = packed(codes)
        order = np.argsort(keys, kind="stable")
        steps = np.split(order, np.flatnonzero(np.diff(keys[order])) + 1)
        labelled = {
            ", ".join(own[code[rows[0]]] for own, code in zip(names, codes, strict=True)): rows
            for rows in steps
        }
        if len(labelled) < len(steps):
            raise InputError(
                table.name, "two steps differ only in their spacing", "Spell them alike."
            )
        return labelled

    def points(self, rows_by_step: Mapping[str, Integers]) -> Points:
        """One for each row of the table."""
        own = next((key for key in ("element", "point", "node") if key in self._columns), None)
        if own is None:
            ids = np.empty(len(self.table), np.int64)
            for rows in rows_by_step.values():
                ids[rows] = np.arange(len(rows))
            return Points("point", ids)
        inner = next(
            (key for key in ("node", "inner") if key in self._columns and own != "node"), None
        )
        finer: dict[str | None, Location] = {"node": "element-node", "inner": "integration-point"}
        plain: dict[str, Location] = {"element": "element", "node": "node", "point": "point"}
        layers, parts = self._labels("layer"), self._labels("part")
        layers = layers and Labels.of([layer_name(name) for name in layers.names])[layers.codes]
        points = Points(
            finer.get(inner, plain[own]), self._ids(own), True, layers=layers, parts=parts
        )
        points = replace(points, own_axes=~layers.called("")) if layers else points
        return replace(points, within=self._ids(inner, CENTRE)) if inner else points

    def require_each_once(self, points: Points, rows_by_step: Mapping[str, Integers]) -> None:
        steps = np.empty(len(points), np.int64)
        for number, rows in enumerate(rows_by_step.values()):
            steps[rows] = number
        twice = None if self.may_repeat else repeated_row(packed([steps, *points.key_columns()]))
        if twice is not None:
            remedy = "Give each point once. For several load cases, add a column called step."
            raise InputError(
                self.table.where(twice), f"point {points.name_of(twice)} is listed twice", remedy
            )

    def positions(self) -> tuple[Floats | None, bool]:
        """None where the columns are empty, as in our own table of a model with no mesh."""
        if all(np.isnan(self.table.numbers(column, np.nan)).all() for column in self.coordinates):
            return None, False
        positions, in_mm = scaled(self.table, self.coordinates, "length")
        return in_space(positions), in_mm

    def _ids(self, key: str, blank: int | None = None) -> Integers:
        values = self.table.numbers(self._columns[key], blank)
        if (whole := whole_numbers(values)) is None:
            row = int(((values % 1 != 0) | (np.abs(values) >= 2**53)).argmax())
            raise InputError(
                self.table.where(row),
                f"the id {values[row]:g} is not a whole number",
                "Check the columns.",
            )
        return whole

    def _labels(self, key: str) -> Labels | None:
        labels = Labels.of(self.table.texts(self._columns[key])) if key in self._columns else None
        return labels if labels and any(labels.names) else None


def scaled(table: Table, columns: Sequence[int], quantity: str) -> tuple[Array, bool]:
    """The columns, in our unit if the table states theirs; and whether it does."""
    factor_of, usual = UNITS[quantity]
    units, values = [table.unit(column, factor_of) for column in columns], []
    for column, unit in zip(columns, units, strict=True):
        factor = factor_of(unit) if unit else None
        if any(units) and factor is None:
            cause = "it has no unit, though others beside it have"
            raise InputError(
                f'{table.name}, column "{table.label(column)}"',
                f'the unit "{unit}" is not known' if unit else cause,
                suggest(unit or "?", usual),
            )
        values.append(table.numbers(column) * (factor or 1.0))
    return np.column_stack(values), any(units)
