"""Print the score of the mesh check. Name a folder, in which the solved models are kept."""

import sys
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.meshes import forms
from benchmarks.meshes.models import Model, converged, models_of
from benchmarks.meshes.parts import PARTS
from benchmarks.meshes.solving import ELEMENTS
from fatigue_cli import api
from fatigue_cli.model.arrays import AS_MATRIX, Floats

_CURVE = {"type": "basquin", "measure": "amplitude", "stress": 200, "cycles": 1e6, "slope": 5}
_REVERSED = {
    "material": {"yield_strength": 8000, "ultimate_strength": 9000, "curve": _CURVE},
    "load_cases": {"up": {"step": 1}, "down": {"combine": {"up": -1}}},
    "cycles": [{"between": ["up", "down"], "count": 1000}],
}


class Trial(NamedTuple):
    """`error` is that of the highest stress, and `estimate` the run's own."""

    model: Model
    form: str
    error: float
    mesh: str
    estimate: float | None
    codes: set[str]

    @property
    def is_quadratic(self) -> bool:
        return ELEMENTS[self.model.element].order == 2


def peak_of(tensors: Floats) -> float:
    return float(abs(np.linalg.eigvalsh(tensors[:, AS_MATRIX])).max())


def trials(folder: Path) -> Iterator[Trial]:
    for name, part in PARTS.items():
        true = np.inf if part.singular else peak_of(forms.nodal(converged(name).solved(folder))[1])
        for model in models_of(name):
            if (path := model.solved(folder)) is None:
                continue
            exports = [("nodes", *forms.nodal(path))]
            if part.shell:
                exports.append(("shell layers", *forms.as_layers(path)))
            elif not part.singular:
                exports += forms.by_elements(path)
            for form, points, tensors in exports:
                forms.write(export := folder / "export.h5", points, tensors)
                summary = api.damage(export, spectrum=_REVERSED, hot_spots=1).summary
                spot, codes = summary["hot_spots"][0], {one["code"] for one in summary["findings"]}
                error = peak_of(tensors) / true - 1
                yield Trial(model, form, error, spot["mesh"], spot["stress_error"], codes)


def row_of(name: str, smooth: Sequence[Trial]) -> str:
    bad = [one for one in smooth if abs(one.error) > 0.07]
    good = [one for one in smooth if abs(one.error) < 0.02 and one.is_quadratic]
    worst = max((abs(one.error) for one in smooth if one.mesh == "resolved"), default=0)
    within = [abs(one.error) <= one.estimate + 0.01 for one in smooth if one.estimate is not None]
    passed, resolved = (sum(one.mesh == "resolved" for one in some) for some in (bad, good))
    share = f" ({resolved / len(good):.0%})" if good else ""
    return (
        f"| {name} | {len(smooth)} | {passed} of {len(bad)} | {resolved} of {len(good)}{share} "
        f"| {worst:.1%} | {np.mean(within):.0%} |"
    )


def print_score(every: Sequence[Trial]) -> None:
    smooth = [one for one in every if not PARTS[one.model.part].singular]
    straight = [one for one in smooth if ELEMENTS[one.model.element].straight]
    curved = [one for one in smooth if not ELEMENTS[one.model.element].straight]
    nodal = [one for one in curved if one.form == "nodes"]
    print(
        "| Stresses | Meshes | Over 7% off, yet resolved | Under 2% off and quadratic: resolved "
        "| Worst resolved | Within the estimate, to 1% |"
    )
    print("|---|---|---|---|---|---|")
    for held_out, name in ((False, "the weights were set on"), (True, "were held out")):
        chosen = [one for one in nodal if PARTS[one.model.part].held_out == held_out]
        print(row_of(f"At nodes, parts that {name}", chosen))
    for form in ("shell layers", "element nodes", "integration points", "centres"):
        print(row_of(f"At {form}", [one for one in curved if one.form == form]))
    print(row_of("Straight-edged tet10, in all forms", straight))
    for kind in ("corner", "support"):
        singular = [one for one in every if PARTS[one.model.part].singular == kind]
        ratings = [one.mesh for one in singular]
        counts = {rating: ratings.count(rating) for rating in sorted(set(ratings))}
        warned = sum(f"singular-{kind}" in one.codes for one in singular)
        false = sum(f"singular-{kind}" in one.codes for one in smooth)
        print(f"\nAt a {kind}: {counts}; {warned} name it. So do {false} of {len(smooth)} smooth.")


if __name__ == "__main__":
    warnings.simplefilter("ignore", api.FatigueWarning)
    Path(sys.argv[1]).mkdir(exist_ok=True)
    print_score(list(trials(Path(sys.argv[1]))))
