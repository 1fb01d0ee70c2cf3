"""`fatigue pin`."""

from typing import Any

import click

from fatigue_cli.cli import options
from fatigue_cli.cli.launch import launch


@click.command(short_help="Check a pin in bending, from the forces on it.")
@options.inputs("FILE")
@options.material
@options.outputs("Write .h5 or .csv, or a report as .html, .md, .png or JUnit .xml")
@options.fail_above("the worst damage round the pin")
@options.mean_stress("soderberg")
@options.factors
@options.fail_on
@options.output_format
def pin(**given: Any) -> int:
    """Sum the damage of the pin in FILE from its nominal bending stress, in three ways.

    \b
      traditional    the larger force of each cycle, fully reversed
      larger_force   each cycle at the fibre that its larger force stretches most
      circumference  all cycles at each fibre in turn; the worst gives the verdict

    \b
      fatigue pin pin.yaml -o pin.html --fail-above 1
    """
    return launch("pin", given)
