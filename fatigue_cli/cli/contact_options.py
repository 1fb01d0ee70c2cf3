"""The options that the subcommands of `fatigue contact` share."""

from collections.abc import Callable

import click

from fatigue_cli.cli import options
from fatigue_cli.cli.options import Command
from fatigue_cli.model.fretting_names import GEOMETRIES, TRACTIONS


def outputs(more: str = "") -> Callable[[Command], Command]:
    return options.outputs(f"Write {more}.h5 or .csv, or a report as .html, .md or .png")


cases = options.together(
    options.material,
    click.option(
        "--tractions",
        type=options.OneOf(TRACTIONS),
        help="[default: numerical for a cylinder where the closed form fails]",
    ),
    click.option("--campaign", multiple=True, metavar="NAME", help="Only this one; may repeat."),
    click.option("--test", multiple=True, metavar="NAME", help="Only this one; may repeat."),
)
field = options.together(
    click.option(
        "--at",
        multiple=True,
        metavar="X,[Y,]Z",
        help="Show the stresses at this point, in mm; may repeat.",
    ),
    click.option("--relative", is_flag=True, help="--at and --reach are in half widths."),
    click.option(
        "--instant",
        multiple=True,
        metavar="DEGREES",
        help="Only this phase of the cycle, or max (0) or min (180); may repeat.",
    ),
    click.option(
        "--steps",
        type=int,
        metavar="N",
        help="Instants, evenly round the cycle.  [default: 16]",
    ),
    click.option(
        "--grid",
        metavar="NX,[NY,]NZ",
        help="Nodes of the field: the section y = 0, or a block.  [default: 161,61]",
    ),
    click.option(
        "--reach",
        type=float,
        metavar="MM",
        help="Of the field, below and beside the contact.  [default: a half width or more]",
    ),
)
spot = options.together(
    click.option("--hot-spot", metavar="NODE", help="In an export.  [default: it is found]"),
    click.option(
        "--toward",
        metavar="X,Y[,Z]",
        help="The direction from the hot spot into the contact.  [default: it is found]",
    ),
    click.option(
        "--step",
        type=int,
        multiple=True,
        metavar="N",
        help="A step of the export's cycle; may repeat.  [default: all]",
    ),
    click.option(
        "--geometry", type=options.OneOf(GEOMETRIES), help="Whose law to take for an export."
    ),
    click.option("--radius", type=float, metavar="MM", help="Of an export's pad, for gradient."),
    click.option("--normal-load", type=float, metavar="N/MM", help="Likewise."),
    options.export_options,
)
