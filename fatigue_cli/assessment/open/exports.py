"""Several exports as one stress field."""

from collections.abc import Sequence

from fatigue_cli.assessment.open.selection import narrowed
from fatigue_cli.formats.components import parse_order
from fatigue_cli.formats.exports import read_export, read_mesh
from fatigue_cli.formats.joining import join
from fatigue_cli.formats.named_arrays import Choice
from fatigue_cli.formats.placing import on_given_mesh
from fatigue_cli.formats.sources import Sources
from fatigue_cli.formats.strains import with_strain
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.field import StressField
from fatigue_cli.model.progress import Progress, silent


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
    if field is None:
        raise ValueError("there are no exports")
    return field


def in_scope(field: StressField, options: ExportOptions, sources: Sources) -> StressField:
    """What `read_exports` gave, on the mesh that was given, selected and averaged."""
    if options.mesh is not None:
        source = sources.open(options.mesh)
        field = on_given_mesh(field, read_mesh(source, sources, options.length_unit), source.name)
    if options.include or options.exclude or options.average or options.surface:
        field = narrowed(field, options.include, options.exclude, options.average, options.surface)
    return field
