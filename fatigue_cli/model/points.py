"""The places that hold a stress tensor, and how they lie on a mesh."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np

from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.errors import InputError, some
from fatigue_cli.model.findings import Finding
from fatigue_cli.model.ids import packed
from fatigue_cli.model.labels import Labels
from fatigue_cli.model.mesh import Mesh

Location = Literal["node", "element", "element-node", "integration-point", "point"]
"""`point` is for an export that does not say where its values lie."""

CENTRE = -1
"""Stands for the node of a value at the centre of its element, among values at element-nodes."""

_NAME = re.compile(r"(?:(.+)/)?(-?\d{1,18})(?::(\d{1,18}|cent(?:re|er)))?(?:@(.+))?", re.IGNORECASE)
_PER_POINT = ("ids", "mesh_rows", "within", "layers", "parts", "node_rows", "own_axes")


@dataclass(frozen=True, eq=False)
class Points:
    """`ids` are the solver's own if `numbered`, and otherwise the zero-based rows.

    Within an element, the id is the element's, and `within` is the node's id or the number of the
    integration point. `mesh_rows` gives each point's node or cell; None means one point for each,
    in order. `node_rows` gives the node of an element-node, or -1. `own_axes` marks the tensors
    that are in axes of their element's own.
    """

    location: Location
    ids: Integers
    numbered: bool = False
    mesh: Mesh | None = None
    mesh_rows: Integers | None = None
    within: Integers | None = None
    layers: Labels | None = None
    parts: Labels | None = None
    node_rows: Integers | None = None
    own_axes: Array | None = None

    @classmethod
    def none(cls) -> Self:
        """Those of a result that is about no place, such as a crack's life."""
        return cls("point", np.empty(0, np.int64))

    @classmethod
    def joined(cls, groups: Sequence[Self]) -> Self:
        """Groups that are on no mesh yet, in turn. Element centres go with any finer location."""
        finest = next((group for group in groups if group.within is not None), groups[0])

        def labels(key: str) -> Labels | None:
            by_group = [getattr(group, key) for group in groups]
            blanks = (Labels.repeated([""], [len(group)]) for group in groups)
            filled = [given or blank for given, blank in zip(by_group, blanks, strict=True)]
            return Labels.joined(filled) if any(by_group) else None

        def numbers(key: str, blank: object) -> Array | None:
            by_group = [(getattr(group, key), len(group)) for group in groups]
            filled = [
                np.full(count, blank) if given is None else given for given, count in by_group
            ]
            return None if all(given is None for given, _ in by_group) else np.concatenate(filled)

        return replace(
            finest,
            ids=np.concatenate([group.ids for group in groups]),
            within=numbers("within", CENTRE),
            layers=labels("layers"),
            parts=labels("parts"),
            own_axes=numbers("own_axes", False),
        )

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, rows: Array) -> Self:
        whole = {key: getattr(self, key) for key in _PER_POINT} | {"mesh_rows": self.places}
        kept: dict[str, Any] = {k: all_[rows] for k, all_ in whole.items() if all_ is not None}
        return replace(self, **kept)

    @property
    def on_cells(self) -> bool:
        """Whether a map lies on the cells, and not on the nodes."""
        return self.location not in ("node", "point")

    @property
    def places(self) -> Integers | None:
        """Each point's row in a map, if there is a mesh."""
        if self.mesh is None or self.mesh_rows is not None:
            return self.mesh_rows
        return np.arange(len(self))

    @property
    def several_to_a_place(self) -> bool:
        return self.within is not None or self.layers is not None

    @cached_property
    def positions(self) -> Floats | None:
        """In mm, (points, 3). A point that is at no node stands at the centre of its cell."""
        if self.mesh is None:
            return None
        places = self.mesh.centres() if self.on_cells else self.mesh.nodes
        places = places if self.mesh_rows is None else places[self.mesh_rows]
        if self.node_rows is None:
            return places
        return np.where(self.node_rows[:, None] < 0, places, self.mesh.nodes[self.node_rows])

    @property
    def map_size(self) -> int:
        """How many values a map has: one for each node, or for each cell."""
        if self.mesh is None:
            return len(self)
        return len(self.mesh.types if self.on_cells else self.mesh.nodes)

    def worst_rows(self, severity: Array) -> Integers:
        """The row of the worst point of each node or cell. Among equals, the first."""
        if not self.several_to_a_place:
            return np.arange(len(self))
        places = self.places
        if places is None:
            places = np.unique(packed(self.key_columns()[:2]), return_inverse=True)[1]
        worst = np.full(places.max() + 1, -np.inf)
        np.fmax.at(worst, places, severity)
        candidates = np.flatnonzero(~(severity < worst[places]))
        return candidates[np.unique(places[candidates], return_index=True)[1]]

    def on_mesh(self, values: Array, rows: Integers | None = None) -> Array:
        """A map of each place's highest value, or else of the values in `rows`.

        Places with no point get NaN, or -1 among integers.
        """
        if self.mesh_rows is None:
            return values
        blank = np.nan if values.dtype.kind == "f" else -1
        mapped = np.full((self.map_size, *values.shape[1:]), blank, values.dtype)
        rows = self.worst_rows(values) if rows is None else rows
        mapped[self.mesh_rows[rows]] = values[rows]
        return mapped

    def key_columns(self, like: Self | None = None) -> list[Array]:
        """Part, id, place within, and layer: what tells points apart, coded as those of `like`."""
        like, same = like or self, np.zeros(len(self), np.int8)
        by_part = self.parts and like.parts and len(self.parts.names + like.parts.names) > 2
        return [
            self.parts.codes_among(like.parts.names)
            if by_part and self.parts and like.parts
            else same,
            self.ids,
            same if self.within is None else self.within,
            self.layers.codes_among(like.layers.names if like.layers else ())
            if self.layers
            else same,
        ]

    def rows_named(self, name: int | str, asked_by: str) -> Integers:
        """The rows of what a user named, as in `142` or `PART-1/314:52@SPOS`."""
        parsed = _NAME.fullmatch(str(name).strip())
        part, number, within, layer = parsed.groups() if parsed else (None,) * 4
        matches = np.zeros(len(self), bool) if number is None else self.ids == int(number)
        for typed, labels in ((part, self.parts), (layer, self.layers)):
            if typed:
                matches &= labels.called(typed) if labels else False
        if within:
            is_centre = not within.isdigit() or (int(within) == 0 and self.numbered)
            matches &= self.within == (CENTRE if is_centre else int(within))
        if not matches.any():
            kind = f"{'element' if self.on_cells else self.location} ids"
            remedy = (
                f"The points are {kind if self.numbered else 'zero-based rows'} "
                f"from {self.ids.min()} to {self.ids.max()}, such as {self.name_of(0)}."
            )
            raise InputError(asked_by, f"there is no stress at point {name}", remedy)
        return np.flatnonzero(matches)

    def row_of(self, name: int | str, asked_by: str) -> int:
        """The row of the one point that a user named."""
        rows = self.rows_named(name, asked_by)
        if len(rows) > 1:
            remedy = f"Name one of: {some(map(self.name_of, rows.tolist()))}."
            raise InputError(asked_by, f"{name} stands for {len(rows)} points", remedy)
        return int(rows[0])

    def name_of(self, row: int) -> str:
        """As `rows_named` takes it."""
        name = str(self.ids[row])
        if self.parts and len(self.parts.names) > 1:
            name = f"{self.parts.at(row)}/{name}"
        if self.within is not None:
            name += ":centre" if self.within[row] == CENTRE else f":{self.within[row]}"
        return f"{name}@{self.layers.at(row)}" if self.layers and self.layers.at(row) else name

    def examples(self, chosen: Array) -> str:
        """The first few of a mask, for a message."""
        return some(map(self.name_of, np.flatnonzero(chosen)[:6].tolist()), 5)

    def qualifiers(
        self, rows: slice = slice(None), spelling: Callable[[str], str] = str
    ) -> dict[str, Array]:
        """The columns that tell apart the points of one id. None is an element's centre."""
        columns = {}
        if self.within is not None:
            key = "node" if self.location == "element-node" else "integration_point"
            columns[key] = np.where(self.within[rows] == CENTRE, np.array(None), self.within[rows])
        for key, labels, least in (("layer", self.layers, 1), ("part", self.parts, 2)):
            if labels and len(labels.names) >= least:
                columns[key] = np.array([*map(spelling, labels.names)], object)[labels.codes[rows]]
        return columns

    def pinned(self, finding: Finding, row: int) -> Finding:
        """The finding, as one about this point."""
        return replace(finding, point=int(self.ids[row]), place=self.describe(row).get("place"))

    def describe(self, row: int) -> dict[str, Any]:
        """A point as JSON gives it. Where its id is not enough, `place` names it in full."""
        position = [None] * 3 if self.positions is None else self.positions[row].tolist()
        more = {key: column[0] for key, column in self.qualifiers(slice(row, row + 1)).items()}
        return {
            "point": int(self.ids[row]),
            **dict(zip("xyz", position, strict=True)),
            **(more and more | {"place": self.name_of(row)}),
        }
