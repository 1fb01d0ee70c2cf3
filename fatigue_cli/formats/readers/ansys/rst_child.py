"""An Ansys result file as plain arrays, through ansys-mapdl-reader, in a process of its own."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from fatigue_cli.formats.readers.child import Refusal
from fatigue_cli.model.arrays import AS_MATRIX

_SHELLS = (28, 41, 43, 51, 61, 63, 91, 93, 99, 143, 150, 157, 163, 181, 208, 209, 281)
_LINES = (3, 4)
_OLDEST_VERSION = 14.5
_OF_ENGINEERING = np.array([1, 1, 1, 2, 2, 2])
_RECORDS = {"S": ("ENS",), "EPEL": ("EEL",), "EPPL": ("EPL",), "EPTO": ("EEL", "EPL")}
_OTHERS = {"NSL": "nodal results", "RF": "reactions", "ENS": "S", "EEL": "EPEL", "EPL": "EPPL"}
_NODAL = {"ENS": "nodal_stress", "EEL": "nodal_elastic_strain", "EPL": "nodal_plastic_strain"}


def arrays(path: str, field: str | None, averaged: bool) -> Iterator[tuple[str, Any]]:
    """The mesh and its sets; then, for a `field`, each step's kind, `keys` and `values`.

    The library's nodal mean keeps one face of a shell, so a model with shells is never averaged.
    """
    from ansys.mapdl.reader.rst import Result

    result = Result(path)
    grid = result.quadgrid
    yield from {"nodes": grid["ansys_node_num"], "elements": grid["ansys_elem_num"]}.items()
    yield from {"positions": grid.points, "connectivity": grid.cell_connectivity}.items()
    yield from {"offsets": grid.offset, "types": grid.celltypes}.items()
    yield "materials", result.mesh.material_type
    yield from ((f"nodes/{name}", ids) for name, ids in result.node_components.items())
    yield from ((f"elements/{name}", ids) for name, ids in result.element_components.items())
    if field is None:
        return
    header, is_line = result._resultheader, np.isin(result.grid.celltypes, _LINES)
    if header["Glbnnod"] > header["nnod"]:
        share = f"{header['nnod']} of {header['Glbnnod']} nodes"
        raise Refusal(
            f"it is one piece of a distributed result, with {share}",
            "Combine them with RESCOMBINE or COMBINE.",
        )
    if not (result.grid.celltypes > max(_LINES)).any():
        raise Refusal(
            "it has only beams, links or masses, which have no stress tensor",
            "Model the part in solids or shells.",
        )
    if float(result.version) < _OLDEST_VERSION:
        raise Refusal(f"it is from Ansys {result.version}, whose records are not read right")
    records = [record for record in _RECORDS[field] if result.available_results[record]]
    if _RECORDS[field][0] not in records:
        held = ", ".join(name for key, name in _OTHERS.items() if result.available_results[key])
        raise Refusal(
            f"it has no {field} (it holds: {held or 'a mesh'})",
            "Ask for it with OUTRES,STRS or OUTRES,EPEL, and solve again.",
        )
    averaged = averaged and not np.isin(result.mesh.etype, _SHELLS).any()
    yield "times", result.time_values
    yield "analysis", np.array([header["kan"], header["cpxrst"]])
    yield "substeps", header["ls_table"][:, :2]
    spoilt = _nodes_of_beams(result, records[0]) if averaged and is_line.any() else []
    for step in range(result.nsets):
        parts = [(_at_nodes if averaged else _in_elements)(result, step, each) for each in records]
        keys = parts[0][0]
        values = parts[0][1] + sum(_on(keys, *part) for part in parts[1:])
        kept = ~np.isin(keys[:, 0], spoilt)
        yield from {f"{step}/keys": keys[kept], f"{step}/values": values[kept]}.items()


def _nodes_of_beams(result: Any, record: str) -> list[int]:
    """The library takes the record of a beam or a link for a tensor, in the mean at its nodes."""
    lines = set(result.grid["ansys_elem_num"][np.isin(result.grid.celltypes, _LINES)].tolist())
    return [
        node
        for element, stored, nodes in zip(*result.element_solution_data(0, record), strict=True)
        if element in lines and stored is not None and len(stored)
        for node in nodes
    ]


def _on(keys: Any, own_keys: Any, values: Any) -> Any:
    """Plastic strain, which only the elements of a plastic material have."""
    spread = np.zeros((len(keys), 6))
    if keys.shape[1] > 1:
        spread[np.isin(keys[:, 0], own_keys[:, 0])] = values
    elif np.array_equal(keys, own_keys):
        spread[:] = values
    else:
        raise Refusal("only some elements have plastic strain: read it as element-node:EPTO")
    return spread


def _at_nodes(result: Any, step: int, record: str) -> tuple[Any, Any]:
    """A node that no element gives a value has NaN in every component."""
    if record != "ENS" and (turned := _turned_strains(result, step, record)):
        return turned
    with np.errstate(invalid="ignore"):
        nodes, values = getattr(result, _NODAL[record])(step)
    given = ~np.isnan(values).all(axis=1)
    return np.asarray(nodes)[given, None], values[given, :6]


def _turned_strains(result: Any, step: int, record: str) -> tuple[Any, Any] | None:
    """The mean at each node in global axes, if any element has axes of its own.

    The library turns the stresses, and leaves the strains.
    """
    if not result.available_results["EUL"]:
        return None
    elements, listed, _ = result.element_solution_data(step, "EUL")
    pairs = zip(elements, listed, strict=True)
    angles = {element: own[:3] for element, own in pairs if own is not None and len(own) >= 3}
    if not any(map(np.any, angles.values())):
        return None
    keys, values = _in_elements(result, step, record)
    keys, values = keys[keys[:, 2] == 0], values[keys[:, 2] == 0]
    of_rows = np.array([angles.get(element, np.zeros(3)) for element in keys[:, 0]])
    nodes, owners, counts = np.unique(keys[:, 1], return_inverse=True, return_counts=True)
    sums = np.zeros((len(nodes), 6))
    np.add.at(sums, owners, in_global_axes(values, of_rows))
    return nodes[:, None], sums / counts[:, None]


def in_global_axes(strains: Any, angles: Any) -> Any:
    """Engineering strains (rows, 6). An element's axes are turned about z, then x, then y."""
    axes = Rotation.from_euler("ZXY", angles, degrees=True).as_matrix()
    tensors = axes @ (strains / _OF_ENGINEERING)[:, AS_MATRIX] @ axes.transpose(0, 2, 1)
    return tensors[:, [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]] * _OF_ENGINEERING


def _in_elements(result: Any, step: int, record: str) -> tuple[Any, Any]:
    """Keys are element, node, layer and count of layers. Layers follow each other in a record."""
    width, keys, values = result._result_nitem(step, record), [], []
    grid = result.grid
    solid_or_shell = set(grid["ansys_elem_num"][grid.celltypes > 4].tolist())
    for element, stored, nodes in zip(*result.element_solution_data(step, record), strict=True):
        if stored is not None and len(stored) and element in solid_or_shell:
            if len(stored) % (width * len(nodes)):
                raise Refusal(
                    f"the record of element {element} does not fit its {len(nodes)} nodes"
                )
            layers = len(stored) // (width * len(nodes))
            # A degenerate element lists a node twice.
            once = np.sort(np.unique(nodes, return_index=True)[1])
            keys += [(element, nodes[k], layer, layers) for layer in range(layers) for k in once]
            values.append(stored.reshape(layers, len(nodes), width)[:, once, :6].reshape(-1, 6))
    return np.array(keys), np.concatenate(values)
