"""Plain HDF5: a dataset of shape (points, 6) or (steps, points, 6), with no mesh."""

import re
from dataclasses import replace
from functools import partial
from math import prod
from typing import Any

import h5py
import numpy as np

from fatigue_cli.formats import hdf5
from fatigue_cli.formats.components import Layout
from fatigue_cli.formats.memory import require_room
from fatigue_cli.formats.named_arrays import Choice, NamedArray, choose_arrays, layout_of
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model import limits
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import Step, StressField
from fatigue_cli.model.points import Points


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    root = hdf5.open_file(source, sources)
    with hdf5.reading(source.name):
        return _plain(root, source, choice)


def _plain(root: Any, source: Source, choice: Choice) -> StressField:
    wanted = replace(choice, fields=tuple(name.strip("/") for name in choice.fields))
    steps, notes, sizes = [], [], set()
    for array in choose_arrays(_arrays(root, source), wanted, source.name):
        dataset = root[array.name]
        hdf5.require_stored(dataset, source.name)
        require_room(8 * dataset.shape[-2], source.name)
        limits.STEPS.require(prod(dataset.shape[:-2]), source.name)
        layout, note = layout_of(array, choice, source.name)
        notes.append(note)
        sizes.add(dataset.shape[-2])
        # The symmetry of nine components is judged against the whole step.
        sliceable = hdf5.is_sliceable(dataset) and array.width != 9
        for step in np.ndindex(dataset.shape[:-2]):
            label = array.name + "".join(f"[{index}]" for index in step)
            read_rows = partial(_read, dataset, source.name, step, layout)
            steps.append(Step(source.name, label, read_rows, sliceable))
    if len(sizes) > 1:
        cause = f"the chosen datasets have {' and '.join(map(str, sorted(sizes)))} points"
        raise InputError(source.name, cause, "Choose datasets of one model.")
    return StressField(Points("point", np.arange(sizes.pop())), tuple(steps), tuple(notes))


def _read(dataset: Any, name: str, step: tuple[int, ...], layout: Layout, rows: slice) -> Array:
    return layout.tensors(hdf5.read_rows(dataset, name, step, rows))


def _arrays(root: Any, source: Source) -> list[NamedArray]:
    arrays = []

    def visit(name: str, item: Any) -> None:
        if isinstance(item, h5py.Dataset):
            table = item.ndim in (2, 3) and item.size and item.dtype.kind in "fiu"
            width = item.shape[-1] if table and item.shape[-1] > 1 else 0
            load = partial(hdf5.read_rows, item, source.name, ())
            arrays.append(
                NamedArray(name, "point", width, load, _components(item) if width else ())
            )

    root.visititems(visit)
    return arrays


def _components(dataset: Any) -> tuple[str, ...]:
    """The attribute `components`: a list of names, or one text that holds them."""
    names = np.ravel(dataset.attrs.get("components", []))
    text = " ".join(name.decode() if isinstance(name, bytes) else str(name) for name in names)
    return tuple(re.findall(r"[^,;\s]+", text))
