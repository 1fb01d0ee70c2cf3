"""Several exports as one stress field."""

from collections.abc import Sequence
from dataclasses import dataclass

from fatigue_cli.formats.components import parse_order
from fatigue_cli.formats.exports import read_export
from fatigue_cli.formats.joining import join
from fatigue_cli.formats.named_arrays import Choice
from fatigue_cli.formats.sources import Sources
from fatigue_cli.model.field import StressField
from fatigue_cli.model.progress import Progress, silent


@dataclass(frozen=True)
class ExportOptions:
    """A unit of None is one that the command line did not declare."""

    fields: tuple[str, ...] = ()
    components: str | None = None
    stress_unit: str | None = None
    length_unit: str | None = None


def open_exports(
    names: Sequence[str],
    options: ExportOptions,
    sources: Sources,
    progress: Progress = silent,
    field: StressField | None = None,
) -> StressField:
    """The steps of each export in turn, after those of `field` if there is one."""
    choice = Choice(options.fields, parse_order(options.components) if options.components else None)
    units = options.stress_unit, options.length_unit
    for done, name in enumerate(names):
        progress("Opening exports", done, len(names))
        export = read_export(name, sources, choice, *units)
        field = export if field is None else join(field, export)
    if field is None:
        raise ValueError("there are no exports")
    return field
