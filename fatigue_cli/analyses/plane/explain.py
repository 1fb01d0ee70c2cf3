"""One point in full: what each criterion finds under each loading, and what to draw of it."""

from collections.abc import Sequence
from importlib import import_module

import numpy as np

from fatigue_cli.analyses.plane import worked_numbers
from fatigue_cli.analyses.plane.judge import LIFE, PlaneJudge, combined, governing
from fatigue_cli.methods.plane.cycle import Values
from fatigue_cli.methods.plane.deviator import DEVIATOR
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.plane.vectors import normals_at, resolvers
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.plane import PlaneCheck

MOST_DRAWN = 720
_LONG_HISTORY = 5000
_WORKED_LOOPS = "fatigue_cli.analyses.plane.worked_loops"
"""By its name, so that only a strain criterion loads the methods of low-cycle fatigue."""


def record(values: Values, row: int) -> Json:
    """One point's values as JSON. A normal also gives its angles, and a life its flag."""
    here: Json = {key: column[row].tolist() for key, column in values.items()}
    if LIFE in here:
        endless = here[LIFE] == np.inf
        here |= {LIFE: None if endless else here[LIFE], "infinite_life": endless}
    if "static_failure" in here:
        here["static_failure"] = bool(here["static_failure"])
    if "normal" in here:
        here |= _angles(np.array(here["normal"]))
    return here


def explain(
    judge: PlaneJudge, steps: Array, place: Json, lead: str, quantity: str
) -> tuple[PlaneCheck, list[Json], Json]:
    """The numbers of a point; the drawings of each criterion or method, `lead` first; and what it
    takes to work the `quantity` of `lead` by hand.
    """
    solved, loadings = judge.loads.solved(steps), judge.loads.loadings
    by_name = judge.by_name(solved)
    compared = [
        {"name": n} | record(combined(values, loadings), 0) for n, values in by_name.items()
    ]
    events = [
        {"event": loading.number, "name": loading.name, "occurrences": loading.occurrences}
        | record(values, 0)
        for loading, values in zip(loadings, by_name[lead], strict=True)
    ]
    key = "criteria" if judge.kind == "criterion" else "methods"
    check = place | {"material": judge.zone.material.name, key: compared, "events": events}
    drawings = []
    for name in sorted(by_name, key=lambda name: name != lead):
        worst = int(governing(by_name[name])[0])
        here = record(by_name[name][worst], 0)
        stresses, loading, loop = judge.local(solved, loadings[worst], here)
        drawings.append(
            {
                "name": name,
                "event": loadings[worst].name,
                "critical": here,
                "shear_path": _path(stresses, loading, here),
                "planes": _planes(judge, name, solved, worst),
                **loop,
            }
        )
    working = _working(judge, lead, solved, by_name[lead], quantity)
    return PlaneCheck.model_validate(check), drawings, working


def _working(
    judge: PlaneJudge, name: str, solved: Floats, by_loading: Sequence[Values], quantity: str
) -> Json:
    """Of the event that counts most."""
    amounts = np.array([values[quantity][0] for values in by_loading])
    worst = int(amounts.argmax() if amounts.any() else governing(by_loading)[0])
    here, loading = record(by_loading[worst], 0), judge.loads.loadings[worst]
    stresses, local_loading, _ = judge.local(solved, loading, here)
    if judge.job.notch_rule:
        of_loops = import_module(_WORKED_LOOPS).of_strain_criterion
        numbers = of_loops(judge, name, solved, loading, here)
    elif judge.kind == "method":
        numbers = worked_numbers.of_method(judge, name, stresses, loading, here)
    else:
        numbers = worked_numbers.of_criterion(judge, name, stresses, loading, here)
    is_nominal = "bending_amplitude" in here
    return numbers | {
        "event": loading.number,
        "material": judge.zone.material.model_dump(mode="json", exclude_none=True),
        "factors": judge.zone.factors.factors_stated(),
        "steps": len(loading),
        "states": worked_numbers.states(solved if is_nominal else stresses, local_loading, here),
    }


def _angles(normal: Floats) -> Json:
    """Both within 0 to 180 degrees, which reaches every plane once."""
    x, y, z = normal.round(7) + 0.0
    x, y, z = np.array([x, y, z]) * np.sign(y or x or z) + 0.0
    theta, phi = np.degrees([np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)])
    return {"theta": float(theta), "phi": float(phi)}


def _path(solved: Floats, loading: Loading, here: Json) -> Json:
    """Along and across the shear direction. With no plane, on the deviator's two main axes."""
    if "normal" in here:
        n, m = np.array(here["normal"]), np.array(here["shear_direction"])
        axes = resolvers(n[None], np.array([m, np.cross(n, m), n]))
    else:
        covariance = DEVIATOR @ loading.moments(solved)[1][0] @ DEVIATOR.T
        axes = np.linalg.eigh(covariance)[1].T[[-1, -2]] @ DEVIATOR
    path = loading.resolved(solved, axes[None])[0]
    shown = np.arange(len(loading))
    if len(shown) > MOST_DRAWN:
        angles = np.linspace(0, 2 * np.pi, 32, endpoint=False)
        extremes = [(np.cos(a) * path[0] + np.sin(a) * path[1]).argmax() for a in angles]
        extremes += [path[-1].argmax(), path[-1].argmin()]
        shown = np.union1d(shown[:: -(-len(shown) // MOST_DRAWN)], extremes)
    columns = zip(("along", "across", "normal"), path[:, shown].round(4).tolist(), strict=False)
    return {"samples": len(loading), "step": (shown + 1).tolist(), **dict(columns)}


def _planes(judge: PlaneJudge, name: str, solved: Floats, worst: int) -> Json | None:
    angles = np.arange(0.0, 181, 5 if max(map(len, judge.loads.loadings)) < _LONG_HISTORY else 10)
    normals = normals_at(angles[:, None], angles).reshape(-1, 3)
    if (drawn := judge.over_planes(name, solved, worst, normals)) is None:
        return None
    quantity, values = drawn
    rows = [[float(f"{value:.5g}") for value in row] for row in values.reshape(len(angles), -1)]
    return {"quantity": quantity, "theta": angles.tolist(), "phi": angles.tolist(), "values": rows}
