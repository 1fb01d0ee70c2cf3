"""`fatigue init`."""

from typing import Any

import click

from fatigue_cli.cli import options
from fatigue_cli.cli.launch import launch


@click.command(short_help="Write a small working example to start from.")
@click.argument("inputs", metavar="[FOLDER]", type=click.Path(file_okay=False), default=".")
@options.output_format
def init(**given: Any) -> int:
    """Write the stresses of a plate with a hole, a spectrum and a material into FOLDER.

    \b
      fatigue init
      fatigue damage plate.pvd -s spectrum.yaml -o damage.h5 -o report.html

    No file is overwritten.
    """
    return launch("init", given)
