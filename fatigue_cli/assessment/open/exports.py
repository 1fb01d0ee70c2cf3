"""Several exports as one stress field."""

from collections.abc import Sequence
from functools import reduce
from importlib import import_module

from fatigue_cli.assessment.open.selection import narrowed
from fatigue_cli.formats.components import parse_order
from fatigue_cli.formats.exports import TABLE, read_export, read_mesh, reader_of
from fatigue_cli.formats.joining import join
from fatigue_cli.formats.named_arrays import Choice
from fatigue_cli.formats.placing import on_given_mesh
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.strains import with_strain
from fatigue_cli.model import limits
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.field import StressField
from fatigue_cli.model.progress import Progress, silent

_COMPONENT_FILES = "fatigue_cli.formats.component_files"
"""By its name, since it loads the reader of tables."""


def open_exports(
    names: Sequence[str],
    options: ExportOptions,
    sources: Sources,
    progress: Progress = silent,
) -> StressField:
    """The steps of each export in turn, at the points that are to be checked."""
    return in_scope(read_exports(names, options, sources, progress), options, sources)


def read_exports(
    names: Sequence[str],
    options: ExportOptions,
    sources: Sources,
    progress: Progress = silent,
    field: StressField | None = None,
) -> StressField:
    """The steps of each export in turn, after those of `field`, at every point that they have."""
    choice = Choice(options.fields, parse_order(options.components) if options.components else None)
    units = options.stress_unit, options.length_unit
    if choice.order and _are_component_files(names, choice.order, sources):
        if options.strain or options.strain_fields:
            raise InputError(names[0], "files of one component hold no strain", "Leave it out.")
        return _of_component_files(names, choice.order, options, sources, field)
    for done, file in enumerate(names):
        progress("Opening exports", done, len(names))
        source = sources.open(file)
        export = read_export(source, sources, choice, *units)
        if options.strain or options.strain_fields:
            strains = [
                read_export(source, sources, Choice(name, choice.order, "strain"), None, None)
                for name in (zip(options.strain_fields) if options.strain_fields else [()])
            ]
            export = with_strain(export, strains, options.shear_strain)
        field = export if field is None else join(field, export)
        limits.STEPS.require(len(field.steps), source.name)
        limits.TENSORS.require(len(field.steps) * len(field.points), source.name)
    if field is None:
        raise ValueError("there are no exports")
    return field


def _are_component_files(names: Sequence[str], order: Sequence[str], sources: Sources) -> bool:
    if len(names) < 2 or reader_of(first := sources.open(names[0])) is not TABLE:
        return False
    if import_module(_COMPONENT_FILES).title_of_its_one_value(first) is None:
        return False
    if len(names) % len(order):
        cause = f"there are {len(names)} files of one component each, and {len(order)} components"
        raise InputError("--components", cause, "Give a file for each, step after step.")
    return True


def _of_component_files(
    names: Sequence[str],
    order: tuple[str, ...],
    options: ExportOptions,
    sources: Sources,
    field: StressField | None,
) -> StressField:
    def read(source: Source, choice: Choice) -> StressField:
        return read_export(source, sources, choice, options.stress_unit, options.length_unit)

    files, one_step_of = list(map(sources.open, names)), import_module(_COMPONENT_FILES).one_step_of
    firsts = range(0, len(files), len(order))
    steps = [one_step_of(files[first : first + len(order)], order, read) for first in firsts]
    return reduce(join, [field, *steps] if field else steps)


def in_scope(field: StressField, options: ExportOptions, sources: Sources) -> StressField:
    """What `read_exports` gave, on the mesh that was given, selected and averaged."""
    if options.mesh is not None:
        source = sources.open(options.mesh)
        field = on_given_mesh(field, read_mesh(source, sources, options.length_unit), source.name)
    if options.include or options.exclude or options.average or options.surface:
        field = narrowed(field, options.include, options.exclude, options.average, options.surface)
    return field
