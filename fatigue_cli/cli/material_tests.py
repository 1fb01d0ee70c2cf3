"""`fatigue material fit` and `fatigue material score`, which read tables of tests."""

from typing import Any

import click

from fatigue_cli.analyses.registry import DAMAGE_METHODS
from fatigue_cli.cli import options
from fatigue_cli.cli.launch import launch
from fatigue_cli.methods.low_cycle import MULTIAXIAL, NOTCH_RULES, SOLVER
from fatigue_cli.methods.pair_rules import PAIR_RULES
from fatigue_cli.methods.plane.counting import CURVES, METHODS
from fatigue_cli.methods.plane.measures import MEASURES
from fatigue_cli.model.rules import FITTED_CURVES, KNEES, SCALARS
from fatigue_cli.model.units import STRESS_UNITS


def _of_tests(command: options.Command) -> options.Command:
    for option in (
        options.number("--min-cycles", "N", "Leave out the tests with shorter lives."),
        click.option(
            "--only",
            multiple=True,
            metavar="COLUMN=VALUE",
            help="Use only the tests with this value, or one of several with commas between.",
        ),
        options.number("--runout", "CYCLES", "Tests this long did not fail."),
        click.option(
            "--unit",
            type=options.OneOf(STRESS_UNITS),
            help="[default: that of the header, else MPa]",
        ),
    ):
        command = option(command)
    return command


@click.command(short_help="Make a material from fatigue tests with run-outs.")
@options.inputs("TESTS")
@options.outputs("Write the material as .yaml, or the fit as .png, .html or .md")
@click.option(
    "--curve",
    multiple=True,
    metavar="NAME",
    help=f"What to fit: {', '.join(FITTED_CURVES)}. Repeat it for several.  "
    "[default: normal; strain-life if the table has strains]",
)
@click.option(
    "-m", "--material", type=options.FILE, metavar="NAME", help="Add the curves to this one."
)
@click.option(
    "--measure",
    type=options.OneOf(["amplitude", "range", "maximum"]),
    help="What the stress is. It is needed unless the header says so.",
)
@click.option("--ratio", type=float, metavar="R", help="Of the tests.  [default: -1]")
@_of_tests
@click.option(
    "--knee",
    type=options.OneOf(KNEES),
    help="Also fit a fatigue limit, and say how the curve goes on below it.",
)
@click.option("--name", help="Of the material.  [default: that of the file]")
@click.option("--yield-strength", type=float, help="In the unit of the tests.")
@click.option("--ultimate-strength", type=float, help="In the unit of the tests.")
@click.option("--youngs-modulus", type=float, help="In the unit of the tests. Strains need it.")
@click.option("--poisson-ratio", type=float, help="Shear strains need it.")
@options.fail_on
@options.output_format
def fit(**given: Any) -> int:
    """Fit S-N, strain-life or cyclic curves to a table of TESTS.

    The table has a column of stress or strain, one of cycles, and perhaps one that says failure or
    runout. From a table of mixed loads, each --curve takes the tests in fully reversed tension, or
    those in fully reversed torsion.
    """
    return launch("material fit", given)


@click.command(short_help="Score a method against your own fatigue tests.")
@options.inputs("TESTS")
@click.option(
    "-m", "--material", type=options.FILE, required=True, metavar="NAME", help="That of the tests."
)
@options.outputs("Write the plot as .png, a report as .html or .md, or the lives as .csv")
@click.option(
    "--method",
    type=options.OneOf((*DAMAGE_METHODS, *METHODS)),
    help="One of damage, or one of plane.  [default: principal]",
)
@click.option("--criterion", metavar="NAME", help="One of plane that gives a life.")
@click.option(
    "--plasticity",
    type=options.OneOf((*NOTCH_RULES, SOLVER)),
    help="A notch rule for elastic stresses. solver takes the strains of the tests.",
)
@options.mean_stress("the method's own")
@click.option("--pair-rule", type=options.OneOf(PAIR_RULES), help="Judge each test as a pair.")
@click.option("--scalar", type=options.OneOf(SCALARS), help="As for damage.")
@click.option("--amplitude", type=options.OneOf(MEASURES), help="As for plane.")
@click.option("--curve", type=options.OneOf(CURVES), help="As for plane.")
@click.option("--multiaxial", type=options.OneOf(MULTIAXIAL), help="As for plane.")
@options.factors
@_of_tests
@options.fail_on
@options.output_format
def score(**given: Any) -> int:
    """Predict the life of each of the TESTS, and say how many lie within a factor of 2 and 3.

    \b
      fatigue material score tests.csv -m steel.yaml --method invariant -o score.png
      fatigue material score tubes.csv -m steel.yaml --criterion fatemi-socie

    The table has a row for each test, with columns such as: axial amplitude, axial mean, shear
    amplitude, shear mean, phase, axial strain amplitude, shear strain amplitude, cycles, runout
    and group. A table of strains alone is judged by Fatemi-Socie.
    """
    return launch("material score", given)
