"""The mesh of an Abaqus or CalculiX deck, with its ids, sets and instances.

meshio is not used here. It loses the ids.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from fatigue_cli.formats.meshes import AS_VTK, Cells, ids_in, mesh_of
from fatigue_cli.formats.readers.abaqus.keywords import Block, blocks_in
from fatigue_cli.formats.scanning import whole_numbers
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.text import decode
from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.cells import SHAPES
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.labels import Labels
from fatigue_cli.model.mesh import Group, Mesh

_SOLID = re.compile(r"[A-Z]*(?:C3D|COH3D|SC|CSS|GK3D)(\d+)\w*")
_FACE = re.compile(r"(?:D?C(?:PE|PEG|PS|AX|GAX|2D)|COH2D|COHAX|S?F?M3D|R3D|D?S|STRI)(\d)\w*")
_LINE = re.compile(r"(?:T[23]D|SAX|MAX|R2D|B[23]|PIPE[23])(\d)\w*")
_SOLIDS = {4: "tetra", 10: "tetra", 5: "pyramid", 13: "pyramid", 6: "wedge", 15: "wedge"}
_GENERATING = ("ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy")


@dataclass
class _Part:
    """`sets` has the ids in each, by its name in upper case and whether they are of elements."""

    node_ids: list[Integers] = field(default_factory=list)
    positions: list[Array] = field(default_factory=list)
    cells: list[Cells] = field(default_factory=list)
    sets: dict[tuple[str, bool], list[Integers]] = field(default_factory=lambda: defaultdict(list))
    of_the_assembly: set[tuple[str, bool]] = field(default_factory=set)

    def take(self, block: Block) -> None:
        if block.name in _GENERATING or (block.name == "system" and block.text().strip()):
            raise ValueError("it is not read: write the deck with its nodes and elements listed")
        if block.name == "node":
            self._nodes(block)
        elif block.name == "element" and (kind := kind_of_element(block.options["type"].upper())):
            rows = _whole(block.numbers().values).reshape(-1, 1 + kind[1])
            self.cells.append(cells_of(kind[0], rows))
            self.sets[block.options.get("elset", "").upper(), True].append(rows[:, 0])
        elif block.name in ("nset", "elset"):
            key = block.options[block.name].upper(), block.name == "elset"
            self.sets[key] += self.members(block)
            if block.name == "nset" and "elset" in block.options:
                self.sets[key].append(self._nodes_of_sets(block))

    def members(self, block: Block) -> list[Integers]:
        if "generate" in block.options:
            scanned = block.numbers()
            spans = np.split(
                _whole(scanned.values), np.cumsum(scanned.counts[scanned.counts > 0])[:-1]
            )
            if any(span[1] - span[0] > 10**9 for span in spans):
                raise ValueError("a range is too long")
            return [np.arange(span[0], span[1] + 1, max([*span, 1][2], 1)) for span in spans]
        words = _words(block)
        named = (word for word in words if not word.isdigit())
        others = [ids for name in named for ids in self.sets.get((name, block.name == "elset"), ())]
        return [np.array(list(filter(str.isdigit, words)), np.int64), *others]

    def _nodes_of_sets(self, block: Block) -> Integers:
        """`*NSET, ELSET` takes the nodes of the sets of elements that it names."""
        names = [block.options["elset"].upper(), *_words(block)]
        listed = [ids for name in names for ids in self.sets.get((name, True), ())]
        elements = np.concatenate([np.empty(0, np.int64), *listed])
        nodes = [cells.nodes[np.isin(ids_in([cells]), elements)].ravel() for cells in self.cells]
        return np.concatenate([np.empty(0, np.int64), *nodes])

    def _nodes(self, block: Block) -> None:
        """A coordinate that is blank or absent is zero."""
        scanned = block.numbers(blank_is_zero=True)
        counts = scanned.counts[scanned.counts > 0]
        if block.options.get("system", "R").upper() != "R":
            raise ValueError("its coordinates are in another system")
        firsts = np.cumsum(counts) - counts
        columns = firsts[:, None] + np.minimum([1, 2, 3], counts[:, None] - 1)
        self.node_ids.append(_whole(scanned.values[firsts]))
        self.positions.append(np.where(counts[:, None] > [1, 2, 3], scanned.values[columns], 0))
        self.sets[block.options.get("nset", "").upper(), False].append(self.node_ids[-1])


def read_mesh(source: Source, sources: Sources) -> Mesh:
    parts: dict[str, _Part] = {}
    instances, moves = {"": _Part()}, {}
    current = instances[""]
    for block in blocks_in(source, sources):
        try:
            name = block.options.get("name", "").upper()
            if block.name == "part":
                current = parts[name] = _Part()
            elif block.name == "instance":
                part, moves[name] = parts[block.options["part"].upper()], block.numbers().values
                sets = defaultdict(list, {key: [*ids] for key, ids in part.sets.items()})
                current = instances[name] = _Part(
                    [*part.node_ids], [*part.positions], [*part.cells], sets
                )
                _moved(np.zeros((1, 3)), moves[name])
            elif block.name in ("end part", "end instance"):
                current = instances[""]
            else:
                owner = instances.get(block.options.get("instance", "?").upper(), current)
                owner.take(block)
                if block.name in ("nset", "elset") and current is instances[""]:
                    _note_set_of_the_assembly(block, owner, instances)
        except (ValueError, KeyError, IndexError, OverflowError) as fault:
            listing, start, _ = block.spans[-1]
            why = (
                f"it lacks, or does not define, {fault}"
                if isinstance(fault, KeyError)
                else str(fault)
            )
            why = (
                "its lines do not have the numbers that are due"
                if "shape" in why or "index" in why
                else why
            )
            raise listing.fault(
                start - 1, f"*{block.name.upper()}: {why}", "Check the deck."
            ) from None
    return _assembled(
        {name: part for name, part in instances.items() if part.cells}, moves, source.name
    )


def _words(block: Block) -> list[str]:
    words = re.findall(r'(?:"[^"]*"|[^,\s"])+', decode(block.text()))
    return [word.replace('"', "").upper() for word in words]


def _note_set_of_the_assembly(block: Block, owner: _Part, instances: dict[str, _Part]) -> None:
    """A set of the assembly may list `INSTANCE.SET`, `INSTANCE.ID`, and other sets of its own."""
    of_cells = block.name == "elset"
    key = block.options[block.name].upper(), of_cells
    owner.of_the_assembly.add(key)
    if owner is not instances[""] or len(instances) == 1:
        return
    for word in _words(block):
        for name, part in instances.items():
            member = word.removeprefix(f"{name}.")
            if not name or (member == word and (word, of_cells) not in part.of_the_assembly):
                continue
            is_an_id = member.isdigit()
            ids = [np.array([int(member)])] if is_an_id else part.sets.get((member, of_cells), [])
            part.sets[key] += ids
            part.of_the_assembly.add(key)


def _whole(values: Array) -> Integers:
    if (whole := whole_numbers(values)) is None:
        raise ValueError("an id is not a whole number")
    return whole


def kind_of_element(name: str) -> tuple[str, int] | None:
    """The family and count of nodes. Springs, masses and connectors have none, and no tensor."""
    if solid := _SOLID.fullmatch(name):
        return _SOLIDS.get(int(solid[1]), "hexahedron"), int(solid[1])
    if line := _LINE.fullmatch(name):
        return "line", int(line[1]) if name[0] in "TR" else 3 if line[1] == "2" else 2
    if face := _FACE.fullmatch(name):
        return "triangle" if face[1] in "36" else "quad", int(face[1])
    return None


def cells_of(family: str, rows: Integers) -> Cells:
    """Each row is an id and its nodes."""
    # A line has its middle node second, and the last nodes of a C3D27 are not VTK's.
    nodes = rows[:, [1, -1]] if family == "line" else rows[:, 1:21]
    return AS_VTK.cells(
        family, nodes if nodes.all() else nodes[:, : SHAPES[family].nodes], rows[:, 0]
    )


def _moved(positions: Array, move: Array) -> Array:
    """An instance is shifted, then turned by some degrees about an axis through two points."""
    if len(move) not in (0, 3, 10):
        raise ValueError("its position is not a shift, or a shift and a turn")
    positions = positions + move[:3] if len(move) else positions
    if len(move) < 10:
        return positions
    axis, angle, arms = move[6:9] - move[3:6], np.radians(move[9]), positions - move[3:6]
    axis = axis / (np.linalg.norm(axis) or 1)
    along = np.outer(arms @ axis, axis)
    return move[3:6] + along + (arms - along) * np.cos(angle) + np.cross(axis, arms) * np.sin(angle)


def _assembled(instances: dict[str, _Part], moves: dict[str, Array], file: str) -> Mesh:
    if not instances or not all(part.node_ids for part in instances.values()):
        raise InputError(file, "it has no nodes, or no solids, shells or beams", "Check the deck.")
    node_ids = [np.concatenate(part.node_ids) for part in instances.values()]
    cell_ids = [ids_in(part.cells) for part in instances.values()]
    names, groups = list(instances), []
    for place, (name, part) in enumerate(instances.items()):
        for (title, of_cells), members in part.sets.items():
            ids = cell_ids if of_cells else node_ids
            rows = np.flatnonzero(np.isin(ids[place], np.concatenate(members))) + sum(
                map(len, ids[:place])
            )
            groups += [Group("set", f"{name}.{title}".lstrip("."), of_cells, rows)] * bool(title)
        rows = np.arange(len(cell_ids[place])) + sum(map(len, cell_ids[:place]))
        groups += [Group("part", name, True, rows)] * bool(name)
    placed = [
        _moved(np.concatenate(part.positions), moves.get(name, np.empty(0)))
        for name, part in instances.items()
    ]
    labels = (
        Labels.repeated(names, list(map(len, node_ids))),
        Labels.repeated(names, list(map(len, cell_ids))),
    )
    blocks = [cells for part in instances.values() for cells in part.cells]
    return mesh_of(
        file, np.concatenate(placed), blocks, np.concatenate(node_ids), lambda: groups, labels
    )
