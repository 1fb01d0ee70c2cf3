"""Options that several commands share. Nothing heavy is imported here: --help must be quick."""

import sys
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import click

from fatigue_cli.methods.distance import DISTANCES, PLACES
from fatigue_cli.model.rules import MEAN_STRESS_RULES
from fatigue_cli.model.units import LENGTH_UNITS, STRESS_UNITS

Command = TypeVar("Command", bound=Callable[..., Any])
FILE = click.Path(allow_dash=True, readable=False)


class OneOf(click.Choice[str]):
    """In any letter case, but shown as it is spelt: MPa, not mpa."""

    def __init__(self, names: Iterable[str]) -> None:
        super().__init__(list(names), case_sensitive=False)

    def get_metavar(self, param: click.Parameter, ctx: click.Context) -> str:
        return f"[{'|'.join(self.choices)}]"


class Limit(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    """Of a gate. click's own range lets NaN through, which as a limit would pass every part."""

    name = "number"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        number: float = click.FLOAT.convert(value, param, ctx)
        if not 0 <= number <= sys.float_info.max:
            self.fail(f"{value} is not a finite number of 0 or more.", param, ctx)
        return number


def together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    """Several options as one, listed in this order."""

    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def inputs(
    metavar: str, several: bool = False, required: bool = True
) -> Callable[[Command], Command]:
    nargs = -1 if several else 1
    return click.argument("inputs", metavar=metavar, type=FILE, nargs=nargs, required=required)


def outputs(what: str, required: bool = False) -> Callable[[Command], Command]:
    return click.option(
        "-o",
        "--output",
        "outputs",
        type=FILE,
        multiple=True,
        required=required,
        metavar="FILE",
        help=f"{what}; may repeat.",
    )


def required_life(command: Command) -> Command:
    cycles = click.option(
        "--required-cycles",
        type=float,
        metavar="N",
        help="The life that is required. With it, the result has a damage and a verdict.",
    )
    scatter = click.option(
        "--scatter-factor", type=float, metavar="F", help="On the required cycles.  [default: 1]"
    )
    return cycles(scatter(fail_above("the damage")(command)))


def fail_above(what: str) -> Callable[[Command], Command]:
    return click.option(
        "--fail-above",
        type=Limit(),
        metavar="LIMIT",
        help=f"Exit with 1 if {what} is above this, or on a static failure.",
    )


min_load_factor = click.option(
    "--min-load-factor",
    type=Limit(),
    metavar="FACTOR",
    help="Exit with 1 if any point reaches its limit below this factor on the loads.",
)


def mean_stress(default: str = "handbook") -> Callable[[Command], Command]:
    return click.option(
        "--mean-stress",
        type=OneOf(MEAN_STRESS_RULES),
        help=f"How a cycle with a mean gives an equivalent stress.  [default: {default}]",
    )


def number(flag: str, metavar: str, meaning: str) -> Callable[[Command], Command]:
    return click.option(flag, type=float, metavar=metavar, help=meaning)


def whole_number(flag: str, meaning: str, multiple: bool = False) -> Callable[[Command], Command]:
    return click.option(flag, type=int, multiple=multiple, metavar="N", help=meaning)


fail_on = click.option(
    "--fail-on",
    multiple=True,
    metavar="CODE",
    help="Fail, and exit with 1, on a finding with this code; may repeat. "
    "The code warning stands for every warning.",
)
kf = number("--kf", "K", "Fatigue notch factor on the stress, for a notch that is not modelled.")
residual_stress = number("--residual-stress", "MPA", "Added to the mean of every cycle.")
surface_factor = number(
    "--surface-factor", "K", "Multiplies the curve's strength; below 1 weakens."
)
survival = number(
    "--survival", "P", "Probability of survival, such as 0.99.  [default: the curve's own]"
)
factors = together(kf, surface_factor, residual_stress, survival)
load_factor = click.option(
    "--load-factor",
    is_flag=True,
    help="Map the factor on all loads at which each point reaches its limit.",
)
distance = together(
    click.option(
        "--distance",
        type=OneOf(DISTANCES),
        metavar="METHOD",
        help=f"Judge the stress below the surface, by: {', '.join(DISTANCES)}.",
    ),
    number(
        "--critical-distance",
        "MM",
        "L, or for energy the control radius.  [default: the material's]",
    ),
    click.option(
        "--distance-at", type=OneOf(PLACES), help="Where --distance is applied.  [default: surface]"
    ),
    click.option(
        "--symmetry",
        multiple=True,
        metavar="PLANE",
        help="For --distance: the model is cut at this plane, as in x=0; may repeat.",
    ),
)
output_format = click.option(
    "--format",
    "form",
    type=OneOf(["table", "json", "csv"]),
    help="Of standard output.  [default: table on a terminal, else json]",
)
material = click.option(
    "-m",
    "--material",
    type=FILE,
    metavar="FILE|NAME",
    help="A material file or a name from the library. It replaces one that the input names.",
)
result_outputs = outputs(
    "Write .h5 (- for standard output), .vtu, .vtk, .xdmf or .csv, or a report as .html, .md, "
    ".png or JUnit .xml"
)
hot_spots = together(
    whole_number("--hot-spots", "How many to find and store.  [default: 10]"),
    number(
        "--hot-spot-radius",
        "MM",
        "A hot spot is the worst point within this.  [default: 5% of the part's diagonal]",
    ),
)
sampling = together(
    whole_number("--seed", "Of the simulation.  [default: 0]"),
    whole_number(
        "--peaks", "Simulate at least this many, for a smaller sampling error.  [default: 500000]"
    ),
)
export_options = together(
    click.option(
        "--field",
        multiple=True,
        metavar="NAME",
        help="The array that holds the stress. Repeat it to read several as steps.",
    ),
    click.option(
        "--components",
        metavar="ORDER",
        help="The order of components that have no names, as in xx,yy,zz,xy,xz,yz.",
    ),
    click.option("--stress-unit", type=OneOf(STRESS_UNITS), help="Of the exports' stresses."),
    click.option("--length-unit", type=OneOf(LENGTH_UNITS), help="Of the exports' meshes."),
    click.option(
        "--mesh",
        type=FILE,
        metavar="FILE",
        help="A mesh for the map and the sets, such as the deck.",
    ),
    click.option(
        "--include",
        multiple=True,
        metavar="WHERE",
        help="Only these points; may repeat. WHERE is set:NAME, part:NAME, ids:1-20,35, "
        "box:X0,X1,Y0,Y1,Z0,Z1, nodes:IDS, elements:IDS, type:solid or layer:NAME.",
    ),
    click.option(
        "--exclude", multiple=True, metavar="WHERE", help="Leave these points out; may repeat."
    ),
    click.option("--average", is_flag=True, help="Average the elements' stresses at the nodes."),
    click.option("--surface", is_flag=True, help="Only the points on the outer surface."),
)
strain_options = together(
    click.option(
        "--strain-field",
        multiple=True,
        metavar="NAME",
        help="The array that holds the strain. Repeat it to add elastic and plastic parts.",
    ),
    click.option(
        "--shear-strain",
        type=OneOf(["engineering", "tensor"]),
        help="What the export's shear strains are, where its format does not say.",
    ),
)

threads = whole_number("--threads", "[default: the cores, up to 16]")
# For a command that works through every point of a model.
long_run = together(
    threads,
    click.option("--memory", metavar="SIZE", help="The most for this process, as in 1.5GB."),
    click.option("--resume", is_flag=True, help="Go on from where a killed run got to."),
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
)
