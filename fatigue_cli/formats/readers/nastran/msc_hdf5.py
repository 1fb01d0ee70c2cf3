"""MSC Nastran's HDF5: stresses at centres and corners, in solids, shells and plies."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from fatigue_cli.formats import hdf5
from fatigue_cli.formats.components import OUR_ORDER, Layout
from fatigue_cli.formats.named_arrays import Choice, choose_names
from fatigue_cli.formats.placing import on_own_mesh
from fatigue_cli.formats.readers.keyed import Values, held, keyed_field
from fatigue_cli.formats.readers.nastran import elements
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import StressField
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.step_kind import SHAPES_WITH_NO_SCALE, StepKind

_SOLID = ("X", "Y", "Z", "TXY", "TYZ", "TZX")
_SHELL = ("X1", "Y1", "TXY1", "X2", "Y2", "TXY2")
_SHELL_AT_ITS_CENTRE = ("X1", "Y1", "XY1", "X2", "Y2", "XY2")
_PLY = ("X1", "Y1", "T1", "L2", "L1")


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    root, name = hdf5.open_file(source, sources), source.name
    with hdf5.reading(name):
        results = root["NASTRAN"].get("RESULT/ELEMENTAL", {})
        tables = {
            key: list(filter(_kind, results[key].values()))
            for key in ("STRESS", "STRAIN")
            if key in results
        }
        others = [f"{key}/{table}" for key in tables for table in results[key]] or list(results)
        ask = f"Ask for {choice.quantity.upper()} in solids or shells, in a linear, real analysis."
        key, *_ = choose_names([key for key in tables if tables[key]], choice, name, others, ask)
        spans = [(table, _spans(table, name)) for table in tables[key]]
        domains = [
            row
            for row in root["NASTRAN/RESULT/DOMAINS"][()]
            if any(row["ID"] in by_domain for _, by_domain in spans)
        ]
        if len(domains) != len({domain for _, by_domain in spans for domain in by_domain}):
            raise ValueError("a result is of a domain that is not listed")
        steps = [(_label(row), partial(_values, spans, int(row["ID"]), name)) for row in domains]
        kinds, mesh = list(map(_kind_of_step, domains)), _mesh(root["NASTRAN"], name)
    field = keyed_field(name, steps).noting(
        f'{name}, field "{key}": components as the file names them.'
    )
    field = replace(field, shear="engineering").with_kinds(kinds)
    return field if mesh is None else on_own_mesh(field, mesh, name)


def read_mesh(source: Source, sources: Sources) -> Mesh:
    root = hdf5.open_file(source, sources)
    with hdf5.reading(source.name):
        mesh = _mesh(root["NASTRAN"], source.name)
    if mesh is None:
        raise InputError(source.name, "it has no mesh", "Give the bulk data file.")
    return mesh


def _kind(table: Any) -> tuple[str, ...] | None:
    names = set(getattr(getattr(table, "dtype", None), "names", None) or ())
    return next(
        (kind for kind in (_SOLID, _SHELL, _SHELL_AT_ITS_CENTRE, _PLY) if names >= set(kind)), None
    )


def _kind_of_step(domain: Any) -> StepKind:
    analysis = int(domain["ANALYSIS"]) if "ANALYSIS" in domain.dtype.names else 0
    stated = int(domain["SUBCASE"]), int(domain["MODE"]), float(domain["TIME_FREQ_EIGR"])
    kind = elements.kind_of_case(analysis, *stated)
    if domain["MODE"] and kind.kind not in SHAPES_WITH_NO_SCALE:
        return StepKind("mode", kind.solver_step, mode=int(domain["MODE"]))
    return kind


def _label(domain: Any) -> str:
    value = domain["TIME_FREQ_EIGR"]
    more = f", mode {domain['MODE']}" if domain["MODE"] else f", at {value:.10g}" * bool(value)
    return f"subcase {domain['SUBCASE']}{more}"


def _spans(table: Any, name: str) -> dict[int, slice]:
    """The rows of each domain, from the file's index if that accounts for them all."""
    hdf5.require_stored(table, name)
    index = table.file.get(f"INDEX{table.name}")
    listed = [] if index is None else index[()][["DOMAIN_ID", "POSITION", "LENGTH"]].tolist()
    if sum(size for *_, size in listed) == len(table) and len({row[0] for row in listed}) == len(
        listed
    ):
        return {domain: slice(first, first + size) for domain, first, size in listed}
    domains = table.fields("DOMAIN_ID")[()]
    rows = {domain: np.flatnonzero(domains == domain) for domain in np.unique(domains).tolist()}
    return {domain: slice(indices[0], indices[-1] + 1) for domain, indices in rows.items()}


def _values(spans: list[tuple[Any, dict[int, slice]]], domain: int, name: str) -> list[Values]:
    """Solids first."""
    with hdf5.reading(name):
        selected = [
            (table, table[by_domain[domain]]) for table, by_domain in spans if domain in by_domain
        ]
        selected.sort(key=lambda pair: _kind(pair[0]) != _SOLID)
        return [
            _of_table(table, rows[rows["DOMAIN_ID"] == domain], name) for table, rows in selected
        ]


def _of_table(table: Any, rows: Array, name: str) -> Values:
    kind, names = _kind(table), rows.dtype.names or ()
    assert kind is not None
    stored = np.stack([rows[key].reshape(len(rows), -1) for key in kind], axis=-1)
    if kind == _PLY:
        points = elements.stress_points(rows["EID"], None, elements.plies(rows["PLY"]), True)
        return held(points, Layout(("xx", "yy", "xy", "yz", "xz"), name).tensors(stored[:, 0]))
    grids = (
        rows["GRID"].reshape(len(rows), -1).copy() if "GRID" in names else np.zeros((len(rows), 1))
    )
    given = grids > 0
    given[:, 0], grids[:, 0] = True, 0
    owners = np.nonzero(given)[0]
    if kind == _SOLID:
        points = elements.stress_points(
            rows["EID"][owners], grids[given], None, rows["CID"][owners] != 0
        )
        return held(points, Layout(OUR_ORDER, name).tensors(stored[given]))
    if "/STRAIN/" in table.name and ((rows["FD1"] == 0) & (rows["FD2"] == -1)).any():
        raise InputError(name, elements.CURVATURES, elements.ASK_FOR_FIBRES)
    ids, at = np.repeat(rows["EID"][owners], 2), np.repeat(grids[given], 2)
    points = elements.stress_points(ids, at, elements.fibres(len(ids)), True)
    return held(points, Layout(("xx", "yy", "xy"), name).tensors(stored[given].reshape(-1, 3)))


def _mesh(nastran: Any, name: str) -> Mesh | None:
    if "INPUT/NODE/GRID" not in nastran or "INPUT/ELEMENT" not in nastran:
        return None
    grids, cards = hdf5.whole(nastran["INPUT/NODE/GRID"], name), {}
    for card in elements.FAMILIES.keys() & nastran["INPUT/ELEMENT"].keys():
        rows = hdf5.whole(nastran["INPUT/ELEMENT"][card], name)
        names = rows.dtype.names or ()
        nodes = [rows[key] for key in ("G", "GA", "GB", "G1", "G2") if key in names]
        cards[card] = np.column_stack(
            [rows["EID"], rows["PID"] if "PID" in names else 0 * rows["EID"], *nodes]
        )
    in_order = {card: cards[card] for card in elements.FAMILIES if card in cards}
    return elements.nastran_mesh(name, grids["ID"], _in_basic_system(grids, nastran), in_order)


def _in_basic_system(grids: Array, nastran: Any) -> Array:
    positions = grids["X"].astype(np.float64)
    for system in filter(None, np.unique(grids["CP"])):
        stored = nastran["INPUT/COORDINATE_SYSTEM/TRANSFORMATION"]
        (row,) = stored["IDENTITY"][()][stored["IDENTITY"]["CID"] == system]
        numbers = stored["RDATA"]["DATA"][row["RINDEX"] - 1 :][:12]
        local = elements.rectangular(positions[grids["CP"] == system], row["TYPE"])
        positions[grids["CP"] == system] = numbers[:3] + local @ numbers[3:].reshape(3, 3).T
    return positions
