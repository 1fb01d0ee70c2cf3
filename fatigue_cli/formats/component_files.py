"""Tables that hold one component each, as Ansys Workbench exports them."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial, reduce

import numpy as np

from fatigue_cli.formats.components import Layout
from fatigue_cli.formats.joining import join
from fatigue_cli.formats.named_arrays import Choice
from fatigue_cli.formats.readers.stress_table import ANY_NAME
from fatigue_cli.formats.readers.table_points import Keys
from fatigue_cli.formats.sources import Source
from fatigue_cli.formats.table import read_table
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import Step, StressField

_NO_COMPONENT = ("equivalent", "mises", "principal", "maximum", "minimum", "intensity", "strain")


def title_of_its_one_value(source: Source) -> str | None:
    """None unless the table has just one column beside those of the point."""
    table = read_table(source, ANY_NAME)
    columns = [
        column for column in Keys(table, has_leading_id=False).spare if table.is_numeric(column)
    ]
    return table.names[columns[0]] if len(columns) == 1 and table.names else None


def one_step_of(
    files: Sequence[Source], order: tuple[str, ...], read: Callable[[Source, Choice], StressField]
) -> StressField:
    """Each of the `files` holds the component that has its place in the `order`."""
    fields = []
    for file, component in zip(files, order, strict=True):
        _require_component(file, component)
        fields.append(replace(read(file, Choice(order=(component,))), notes=(), warnings=()))
    joined, name = reduce(join, fields), files[0].name
    if len(joined.steps) != len(files) or len({field.known_units for field in fields}) > 1:
        cause = "the files of its components differ in their steps, or in stating their units"
        raise InputError(name, cause, "Export each in the same way, one step a file.")
    pairs = ", ".join(
        f"{component} from {file.name}" for file, component in zip(files, order, strict=True)
    )
    step = Step(name, f"{len(files)} files", partial(_sum, joined.steps))
    note = Layout(order, name).note(f"as --components gives them: {pairs}")
    return replace(joined, steps=(step,)).noting(note)


def _require_component(file: Source, component: str) -> None:
    """A header tells a normal stress from a shear stress, though not its direction."""
    title = (title_of_its_one_value(file) or "").lower()
    is_shear = component[0] != component[1]
    if not title or any(
        word in title for word in (*_NO_COMPONENT, "normal" if is_shear else "shear")
    ):
        cause = f'it holds "{title or "several values"}", and --components makes it {component}'
        remedy = "Name the files in the order of --components."
        raise InputError(file.name, cause, remedy)


def _sum(steps: Sequence[Step], rows: slice) -> Array:
    return np.sum([step.read(rows) * step.to_mpa for step in steps], axis=0)
