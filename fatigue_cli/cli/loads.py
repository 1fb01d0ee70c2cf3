"""`fatigue loads`."""

import sys
from typing import Any

import click

from fatigue_cli.cli import options
from fatigue_cli.cli.launch import execution, launch
from fatigue_cli.model.rules import GAP_RULES, RESIDUES
from fatigue_cli.model.units import STRESS_UNITS

_ROWS_OF_A_TERMINAL = 20


def _print_schema(ctx: click.Context, param: click.Parameter, wanted: bool) -> None:
    if wanted:
        execution().print_schema("spectrum")
        ctx.exit()


@click.command(short_help="Check a spectrum and list its events, or count a signal.")
@options.inputs("FILE")
@options.material
@click.option("--rainflow", is_flag=True, help="FILE is a measured signal: count it.")
@click.option("--channel", metavar="NAME", help="The channel to count, by name or number.")
@click.option(
    "--residue",
    type=options.OneOf(RESIDUES),
    help="Leave half cycles, or close them as in a block that repeats.  [default: half]",
)
@click.option(
    "--gaps",
    type=options.OneOf(GAP_RULES),
    help="Refuse a signal with gaps, or count each stretch by itself.  [default: refuse]",
)
@click.option(
    "--gate",
    metavar="RANGE",
    help="Leave out smaller cycles. It is in the signal's unit, or a share such as 5%.",
)
@click.option("--bins", type=int, metavar="N", help="Of the matrix.  [default: 16]")
@click.option(
    "--slope",
    type=float,
    multiple=True,
    metavar="K",
    help="S-N slope of an equivalent load; may repeat.  [default: 3, 5 and 8]",
)
@click.option(
    "--equivalent-cycles",
    type=float,
    metavar="N",
    help="How many cycles the equivalent load has.  [default: 1e6]",
)
@click.option("--top", type=int, metavar="N", help="List only the N largest counted cycles.")
@options.number("--repeats", "N", "With a weld's curve by -m: how often the signal occurs.")
@options.number("--scale", "MPA", "With -m: the stress that one unit of the signal causes.")
@click.option(
    "--stress-unit",
    type=options.OneOf(STRESS_UNITS),
    help="With -m: of a signal that states none.  [default: MPa]",
)
@options.fail_above("a weld's damage")
@options.outputs("Write the count as .csv, or its charts as .html, .md or .png")
@click.option(
    "--schema",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_print_schema,
    help="Print the JSON Schema of a spectrum, for an editor.",
)
@options.fail_on
@options.output_format
def loads(**given: Any) -> int:
    """Check the spectrum in FILE, and list its events and how often each occurs.

    The JSON is itself a valid spectrum, with its materials and tables inside it. With --rainflow,
    count a measured signal by ASTM E1049, on exact values and in its own unit.

    \b
      fatigue loads spectrum.yaml | fatigue damage part.frd -s -
      fatigue loads --rainflow taxi.csv --channel Fz -o cycles.csv -o cycles.png
    """
    if given["outputs"] and not given["rainflow"]:
        raise click.UsageError("-o goes with --rainflow.")
    is_terminal = sys.stdout is not None and sys.stdout.isatty()
    is_table = given["form"] == "table" or (given["form"] is None and is_terminal)
    if given["rainflow"] and is_table and not given["outputs"] and given["top"] is None:
        given["top"] = _ROWS_OF_A_TERMINAL
    if not given["rainflow"]:
        del given["outputs"]
    return launch("loads", given)
