"""`fatigue material`."""

from typing import Any

import click

from fatigue_cli.cli import material_distance, options
from fatigue_cli.cli.launch import execution, launch
from fatigue_cli.model.rules import KNEES
from fatigue_cli.model.units import STRESS_UNITS


@click.group(short_help="List, show, plot and fit materials.")
def material() -> None:
    """Materials: the library of handbook curves, your own files, and fits to your tests.

    \b
      fatigue material list 7075
      fatigue material show 7075-T6-sheet -o mine.yaml
      fatigue material plot mine.yaml -o curves.png
      fatigue material fit tests.csv --measure amplitude -o steel.yaml
    """


@material.command("list", short_help="List the library.")
@click.argument("inputs", metavar="[WORDS]...", nargs=-1)
@options.output_format
def list_library(**given: Any) -> int:
    """List the materials of the library that match all WORDS, such as 7075 unnotched."""
    return launch("material list", given)


@material.command(short_help="Show a material, with its source and assumptions.")
@options.inputs("NAME")
@options.outputs("Write it as a .yaml file to edit, or as .html or .md")
@options.fail_on
@options.output_format
def show(**given: Any) -> int:
    """Show the material with this NAME in the library, or in a file."""
    return launch("material show", given)


@material.command(short_help="Draw a material's S-N curves and Haigh diagram.")
@options.inputs("NAME")
@options.outputs("Write the diagrams as .png, .html or .md, or their points as .csv", required=True)
@options.mean_stress()
@options.fail_on
@options.output_format
def plot(**given: Any) -> int:
    """Draw the material with this NAME in the library, or in a file, as a damage sum uses it."""
    return launch("material plot", given)


@material.command(short_help="Make a material from fatigue tests with run-outs.")
@options.inputs("TESTS")
@options.outputs("Write the material as .yaml, or the fit as .png, .html or .md")
@click.option(
    "--measure",
    type=options.OneOf(["amplitude", "range", "maximum"]),
    help="What the stress is. It is needed unless the header says so.",
)
@click.option("--ratio", type=float, metavar="R", help="Of the tests.  [default: -1]")
@click.option(
    "--unit", type=options.OneOf(STRESS_UNITS), help="[default: that of the header, else MPa]"
)
@click.option("--runout", type=float, metavar="CYCLES", help="Tests this long did not fail.")
@click.option(
    "--knee",
    type=options.OneOf(KNEES),
    help="Also fit a fatigue limit, and say how the curve goes on below it.",
)
@click.option("--name", help="Of the material.  [default: that of the file]")
@click.option("--yield-strength", type=float, help="In the unit of the tests.")
@click.option("--ultimate-strength", type=float, help="In the unit of the tests.")
@options.fail_on
@options.output_format
def fit(**given: Any) -> int:
    """Fit a Basquin curve and its scatter to a table of TESTS, by maximum likelihood.

    The table has a column of stress, one of cycles, and perhaps one that says failure or runout.
    """
    return launch("material fit", given)


material.add_command(material_distance.distance)


@material.command(short_help="Print the JSON Schema of a material.")
def schema() -> None:
    """Print the JSON Schema of a material file, for an editor."""
    execution().print_schema("material")
