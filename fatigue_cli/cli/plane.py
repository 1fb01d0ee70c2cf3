"""`fatigue plane`."""

from typing import Any

import click

from fatigue_cli.cli import options
from fatigue_cli.cli.launch import launch
from fatigue_cli.methods.low_cycle import MULTIAXIAL, NOTCH_RULES, SOLVER, STRAIN_CRITERIA
from fatigue_cli.methods.plane.counting import CURVES, METHODS
from fatigue_cli.methods.plane.criteria import CRITERIA
from fatigue_cli.methods.plane.measures import MEASURES


@click.command(short_help="Judge multiaxial stress on its critical plane, at every point.")
@options.inputs("[EXPORTS]...", several=True, required=False)
@click.option(
    "-s", "--spectrum", type=options.FILE, metavar="FILE", help="Cycles, sequences or histories."
)
@options.material
@options.result_outputs
@click.option(
    "--criterion",
    multiple=True,
    metavar="NAME",
    help=f"For one cycle: {', '.join(CRITERIA)}, or all. Repeat it to compare. "
    f"For low-cycle fatigue: {', '.join(STRAIN_CRITERIA)}.  [default with no spectrum: findley; "
    "with --plasticity: fatemi-socie]",
)
@click.option(
    "--amplitude",
    type=options.OneOf(MEASURES),
    help="How a criterion measures the shear path.  [default: circle; for carpinteri, hull]",
)
@click.option(
    "--method",
    multiple=True,
    metavar="NAME",
    help=f"For variable amplitude: {', '.join(METHODS)}, or all. Repeat it to compare.  "
    "[default with a spectrum: variance]",
)
@click.option(
    "--curve",
    type=options.OneOf(CURVES),
    help="A method's S-N curve. shear ignores the normal stress.  [default: mwcm]",
)
@click.option(
    "--repeats",
    type=float,
    metavar="N",
    help="With no spectrum, how often the steps occur. It gives a damage.",
)
@click.option("--bending", type=float, metavar="MPA", help="Nominal amplitude, with no export.")
@click.option("--torsion", type=float, metavar="MPA", help="Nominal shear amplitude.")
@click.option("--phase", type=float, metavar="DEGREES", help="The torsion's lag.")
@click.option("--bending-mean", type=float, metavar="MPA", help="Steady normal stress.")
@click.option("--torsion-mean", type=float, metavar="MPA", help="Steady shear stress.")
@options.kf
@click.option(
    "--kf-torsion",
    type=float,
    metavar="K",
    help="That of --torsion.  [default: --kf]",
)
@click.option("--surface-factor", type=float, metavar="K", help="Multiplies the limits and curves.")
@click.option("--survival", type=float, metavar="P", help="Probability of survival, for a method.")
@options.fail_above("the worst damage, or else usage,")
@options.min_load_factor
@click.option("--explain", metavar="POINT", help="Show this point's shear path and planes.")
@options.load_factor
@options.hot_spots
@click.option(
    "--plasticity",
    type=options.OneOf((*NOTCH_RULES, SOLVER)),
    help="For low-cycle fatigue: local strains by this rule, or those that the solver "
    "exported.  [default there: neuber]",
)
@click.option(
    "--multiaxial",
    type=options.OneOf(MULTIAXIAL),
    help="How that rule gives tensors.  [default: the first where the load is proportional]",
)
@options.distance
@options.export_options
@options.strain_options
@options.long_run
@options.fail_on
@options.output_format
def plane(**given: Any) -> int:
    """Judge multiaxial stress at every point of the EXPORTS. The part passes up to 1.

    A criterion gives the usage of the fatigue limit in one closed cycle. A method counts variable
    amplitude by rainflow on a plane, and gives a damage. With no spectrum, the steps of the
    exports, or the rows of a table, are one closed cycle.

    \b
      fatigue plane shaft.pvd -m steel.yaml --criterion findley -o plane.vtu -o plane.html
      fatigue plane --bending 200 --torsion 100 --phase 90 -m steel.yaml --criterion all
      fatigue plane part.frd -s spectrum.yaml --method variance,exact --explain 142

    Criteria need the material's fatigue_limit: {normal: f, shear: t}. Methods need its curve and
    shear_curve. With those, matake, mwcm, findley and carpinteri also give a life. The
    criteria of low-cycle fatigue need its strain_life, and give a damage. They also take a table
    of strains alone.
    """
    return launch("plane", given)
