"""`fatigue material`."""

from typing import Any

import click

from fatigue_cli.cli import material_distance, material_estimate, material_tests, options
from fatigue_cli.cli.launch import execution, launch


@click.group(short_help="List, show, plot, fit and estimate materials, and score methods.")
def material() -> None:
    """Materials: the library of handbook curves, your own files, fits to tests, and estimates.

    \b
      fatigue material list 7075
      fatigue material show 7075-T6-sheet -o mine.yaml
      fatigue material plot mine.yaml -o curves.png
      fatigue material fit tests.csv --measure amplitude -o steel.yaml
      fatigue material score tests.csv -m steel.yaml --method invariant -o score.png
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


material.add_command(material_tests.fit)
material.add_command(material_estimate.estimate)
material.add_command(material_tests.score)
material.add_command(material_distance.distance)


@material.command(short_help="Print the JSON Schema of a material.")
def schema() -> None:
    """Print the JSON Schema of a material file, for an editor."""
    execution().print_schema("material")
