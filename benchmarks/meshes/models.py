"""The meshes of the study, solved once into a folder."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.meshes.parts import PARTS, Part
from benchmarks.meshes.solving import ELEMENTS, solve

_SIZES = {1.0: 0.3, 0.6: 0.6, 0.5: 0.4, 0.4: 0.2, 0.34: 1.0, 0.28: 0.7, 0.2: 0.35, 0.13: 0.5}
"""Of the elements at the notch, over its radius; and how fast they grow away from it."""
_SIZES_AT_A_SINGULARITY = (1.0, 0.4, 0.2)
_CONVERGED, _CONVERGED_TETRAHEDRA = (0.04, 0.2), (0.06, 0.3)
_SMALLEST_TET_OF_A_SHAFT = 0.2


class Model(NamedTuple):
    part: str
    element: str
    size: float
    growth: float

    def solved(self, folder: Path) -> Path | None:
        """None if the mesh is too poor to be solved."""
        name = f"{self.part}_{self.element}_{round(100 * self.size)}"
        target, tried = folder / f"{name}.frd", folder / f"{name}.dat"
        if not tried.exists():
            solve(PARTS[self.part], ELEMENTS[self.element], self.size, self.growth, target)
        return target if target.exists() else None


def converged(name: str) -> Model:
    if PARTS[name].only_tetrahedra:
        return Model(name, "tet10", *_CONVERGED_TETRAHEDRA)
    return Model(name, "quad8" if PARTS[name].shell else "hex20r", *_CONVERGED)


def models_of(name: str) -> Iterator[Model]:
    part = PARTS[name]
    for element in _elements_for(part):
        is_large = part.form == "shaft" and ELEMENTS[element].family == "tet"
        for size in _SIZES_AT_A_SINGULARITY if part.singular else _SIZES:
            growth = _SIZES[size]
            if not is_large or size >= _SMALLEST_TET_OF_A_SHAFT:
                yield Model(name, element, size, max(growth, 0.5) if is_large else growth)


def _elements_for(part: Part) -> list[str]:
    flat = [name for name, one in ELEMENTS.items() if one.family in ("quad", "triangle")]
    solid = [name for name in ELEMENTS if name not in flat]
    if part.shell:
        return flat
    if part.only_tetrahedra:
        return [name for name in solid if ELEMENTS[name].family == "tet"]
    if part.form == "shaft":
        return [name for name in solid if name != "wedge15"]
    return solid + flat if part.form == "slice" else solid
