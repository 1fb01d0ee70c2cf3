"""`fatigue stress`."""

from typing import Any

import click

from fatigue_cli.cli import options
from fatigue_cli.cli.launch import launch


@click.command(short_help="List an export's steps and extremes, or convert it.")
@options.inputs("EXPORTS...", several=True)
@options.result_outputs
@click.option(
    "--point",
    metavar="POINT",
    help="Show the tensors of this node or element, as in 142, or 314:52@SPOS.",
)
@click.option(
    "--step",
    type=int,
    multiple=True,
    metavar="N",
    help="Only this step; may repeat.",
)
@options.export_options
@click.option("--strain", is_flag=True, help="Read the strains too.")
@options.strain_options
@options.threads
@options.fail_on
@options.output_format
def stress(**given: Any) -> int:
    """List the principal and von Mises extremes of each step in the EXPORTS.

    An export is a file of Abaqus, Ansys, CalculiX, Code_Aster, Gmsh or Nastran; Exodus, VMAP,
    VTK or XDMF; a table or a plain HDF5 dataset; or a result of this command.
    Steps are numbered from 1 across the exports, as a spectrum refers to them.

    \b
      fatigue stress part.frd --point 142
      fatigue stress part.frd -o stress.h5
    """
    return launch("stress", given)
