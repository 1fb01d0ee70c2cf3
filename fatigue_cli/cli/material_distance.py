"""`fatigue material distance`."""

from typing import Any

import click

from fatigue_cli.cli import options
from fatigue_cli.cli.launch import launch


@click.command(short_help="Calibrate Susmel's critical distance on a notched S-N curve.")
@options.inputs("EXPORT")
@click.option(
    "-m",
    "--material",
    type=options.FILE,
    required=True,
    metavar="FILE|NAME",
    help="With the curve of plain specimens.",
)
@click.option(
    "--notched",
    type=options.FILE,
    required=True,
    metavar="FILE|NAME",
    help="A material with the curve of the notched specimens, in nominal stress.",
)
@click.option(
    "--nominal",
    type=float,
    required=True,
    metavar="MPA",
    help="The nominal stress that the export was solved for.",
)
@click.option(
    "--cycles",
    type=(float, float),
    metavar="N N",
    help="The two lives at which L is found.  [default: 1e4 1e6]",
)
@click.option("--step", type=int, metavar="N", help="If the export has several.")
@click.option(
    "--symmetry", multiple=True, metavar="PLANE", help="The model is cut here, as in x=0."
)
@options.outputs("Write the material as .yaml, or the calibration as .png, .html or .md")
@options.export_options
@options.fail_on
@options.output_format
def distance(**given: Any) -> int:
    """Find L = A N^B for --distance susmel. The EXPORT is an elastic model of the notched specimen.

    \b
      fatigue material distance notch.frd -m plain.yaml --notched v.yaml --nominal 100 -o out.yaml
    """
    return launch("material distance", given)
