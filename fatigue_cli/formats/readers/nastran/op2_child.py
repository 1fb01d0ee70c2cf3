"""An OP2 file as plain arrays, through pyNastran. This runs in a process of its own."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

import numpy as np

from fatigue_cli.formats.readers.child import Refusal
from fatigue_cli.formats.readers.nastran.elements import BUCKLING, CURVATURES, FAMILIES, MODES

_SOLIDS = ("chexa", "cpenta", "ctetra", "cpyram")
_SHELLS = ("cquad4", "cquad8", "cquadr", "ctria3", "ctria6", "ctriar")


def arrays(path: str, quantity: str) -> Iterator[tuple[str, Any]]:
    """`nodes`, `positions`, `card/NAME`; `labels`, `cases`; `STEP/TABLE/keys` and `values`."""
    model = _read(path, quantity)
    yield from _geometry(model)
    steps: dict[tuple[Any, ...], list[tuple[str, Any, int]]] = defaultdict(list)
    results = getattr(model.op2_results, quantity)
    for table in (*_SOLIDS, *_SHELLS, *(f"{shell}_composite" for shell in _SHELLS)):
        for case in _each_once(table, getattr(results, f"{table}_{quantity}", {})):
            if not case.is_real:
                raise Refusal(f"its {quantity} is complex, as in a frequency response")
            for row, time in enumerate(case._times[: len(case.data)]):
                key = case.isubcase, case.analysis_code, row, float(np.nan_to_num(time or 0))
                steps[key].append((table, case, row))
    yield "tables", np.array([name.decode("latin-1") for name in model.table_names], str)
    yield "labels", np.array([_label(*key) for key in sorted(steps)], str)
    yield "cases", np.array([(*key[:3], _value(key, steps[key][0][1])) for key in sorted(steps)])
    for number, key in enumerate(sorted(steps)):
        for place, (table, case, row) in enumerate(steps[key]):
            kind, keys, values = _table(table, case, case.data[row])
            yield f"{number}/{place}/{kind}/keys", keys
            yield f"{number}/{place}/{kind}/values", values


def _read(path: str, quantity: str) -> Any:
    from pyNastran.op2.op2 import OP2
    from pyNastran.op2.op2_geom import OP2Geom

    def read(reader: Any, mode: str | None) -> Any:
        model = reader(debug=None, mode=mode)
        model.set_results([quantity])
        model.read_op2(path, build_dataframe=False)
        return model

    # A card that pyNastran does not know need not cost the results. Autodesk's files do not
    # say whose they are.
    faults = []
    for mode, reader in product((None, "autodesk"), (OP2Geom, OP2)):
        try:
            return read(reader, mode)
        except Exception as fault:
            faults.append(fault)
    raise faults[1]


def _each_once(table: str, cases: Mapping[Any, Any]) -> Iterator[Any]:
    """A table that is sorted by element, as SORT2, may repeat one that is sorted by time."""
    by_element = [case for key, case in cases.items() if isinstance(key, tuple) and key[2] == 2]
    by_time = [case for case in cases.values() if not any(case is one for one in by_element)]
    yield from by_time
    for case in by_element:
        listed = [_elements(one) for one in by_time if one.isubcase == case.isubcase]
        if listed and np.isin(_elements(case), np.concatenate(listed)).all():
            continue
        if table in _SOLIDS and len(np.unique(case.element_node, axis=0)) < len(case.element_node):
            cause = "pyNastran misreads the stresses of its solids, which are in SORT2"
            raise Refusal(cause, "Ask for STRESS(SORT1,PLOT,CORNER).")
        yield case


def _elements(case: Any) -> Any:
    return (case.element_layer if hasattr(case, "element_layer") else case.element_node)[:, 0]


def _value(key: tuple[Any, ...], case: Any) -> float:
    """The time, or the eigenvalue of a mode."""
    _, analysis, row, time = key
    if analysis not in (MODES, BUCKLING):
        return float(time)
    eigenvalues = getattr(case, "eigns", getattr(case, "eigrs", ()))
    return float(eigenvalues[row]) if row < len(eigenvalues) else np.nan


def _label(subcase: int, analysis: int, row: int, time: float) -> str:
    more = (
        f", mode {row + 1}"
        if analysis in (MODES, BUCKLING)
        else f", at {time:.7g}" * (analysis != 1)
    )
    return f"subcase {subcase}{more}"


def _table(table: str, case: Any, data: Any) -> tuple[str, Any, Any]:
    if table.endswith("composite"):
        return "ply", case.element_layer, data[:, :5]
    if table in _SHELLS:
        if case.is_strain and not case.is_fiber_distance:
            raise Refusal(CURVATURES)
        return "shell", case.element_node, data[:, 1:4]
    ids, systems = case.element_cid.T
    turned = np.isin(case.element_node[:, 0], ids[systems != 0])
    return "solid", np.column_stack([case.element_node, turned]), data[:, :6]


def _geometry(model: Any) -> Iterator[tuple[str, Any]]:
    if not getattr(model, "nodes", None) or not model.elements:
        return
    model.cross_reference(
        **dict.fromkeys(("xref_elements", "xref_nodes_with_elements", "xref_properties"), False),
        **dict.fromkeys(("xref_masses", "xref_materials", "xref_loads", "xref_constraints"), False),
        **dict.fromkeys(("xref_aero", "xref_sets", "xref_optimization"), False),
    )
    yield "nodes", np.array(list(model.nodes))
    yield "positions", np.array([node.get_position() for node in model.nodes.values()])
    cards = defaultdict(list)
    for number, element in model.elements.items():
        if element.type in FAMILIES:
            cards[element.type].append([number, element.pid or 0, *(n or 0 for n in element.nodes)])
    for card in (card for card in FAMILIES if card in cards):
        width = max(map(len, cards[card]))
        yield f"card/{card}", np.array([row + [0] * (width - len(row)) for row in cards[card]])
