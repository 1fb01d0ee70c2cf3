"""`fatigue material estimate`."""

from typing import Any

import click

from fatigue_cli.cli import options
from fatigue_cli.cli.launch import launch
from fatigue_cli.methods.estimates.shigley import FINISHES, LOADS
from fatigue_cli.model.metal_groups import METAL_GROUPS
from fatigue_cli.model.rules import ESTIMATES, KNEES, STRAIN_LIFE_ESTIMATES
from fatigue_cli.model.units import STRESS_UNITS


@click.command(short_help="Estimate a material from its strength or hardness, for screening.")
@click.option(
    "--method",
    type=options.OneOf(ESTIMATES),
    required=True,
    help="shigley is for wrought steel. fkm also covers castings and aluminium.",
)
@options.number("--ultimate-strength", "MPA", "The tensile strength.")
@options.number("--hardness", "HB", "Brinell. For steel it may stand in for the strength.")
@options.number("--yield-strength", "MPA", "[default: a low guess]")
@click.option("--group", type=options.OneOf(METAL_GROUPS), help="[default: steel]")
@options.outputs("Write the material as .yaml, or its curves as .png, .html or .md")
@click.option("--finish", type=options.OneOf(FINISHES), help="For shigley.")
@click.option("--load", type=options.OneOf(LOADS), help="For shigley.  [default: axial]")
@options.number("--diameter", "MM", "For shigley, in bending or torsion.")
@click.option("--not-rotating", is_flag=True, help="For shigley: the bar bends, and stands still.")
@options.number("--temperature", "CELSIUS", "For shigley, if the strength is that when cold.")
@options.number("--reliability", "P", "For shigley, such as 0.99.  [default: the median]")
@options.number("--roughness", "RZ", "For fkm: Rz in micrometres, and not Ra.")
@click.option(
    "--strain-life",
    type=options.OneOf((*STRAIN_LIFE_ESTIMATES, "none")),
    help="[default: hardness if that is given, else the first that covers the group]",
)
@click.option("--knee", type=options.OneOf(KNEES), help="Below the limit.  [default: haibach]")
@options.number("--youngs-modulus", "MPA", "[default: the group's usual one]")
@click.option(
    "--unit",
    type=options.OneOf(STRESS_UNITS),
    help="Of the strengths and the modulus that are given.  [default: MPa]",
)
@click.option("--name", help="Of the material.")
@options.fail_on
@options.output_format
def estimate(**given: Any) -> int:
    """Estimate S-N and strain-life curves from a data sheet, and show each factor.

    Every result from such a material says that it is estimated.

    \b
      fatigue material estimate --method shigley --ultimate-strength 830 --yield-strength 690 \\
          --finish machined --load bending --diameter 30 --reliability 0.99 -o steel.yaml
      fatigue material estimate --method fkm --group nodular-iron --ultimate-strength 500 \\
          --roughness 200 -o iron.yaml
    """
    return launch("material estimate", given)
