"""`fatigue damage`."""

from typing import Any

import click

from fatigue_cli.analyses.registry import DAMAGE_METHODS
from fatigue_cli.cli import options
from fatigue_cli.cli.launch import launch
from fatigue_cli.methods.low_cycle import NOTCH_RULES
from fatigue_cli.methods.pair_rules import PAIR_RULES
from fatigue_cli.model.rules import SCALARS


@click.command(short_help="Sum the fatigue damage at every point, and give a verdict.")
@options.inputs("[EXPORTS]...", several=True, required=False)
@click.option(
    "-s",
    "--spectrum",
    type=options.FILE,
    required=True,
    metavar="FILE",
    help="The load cases and events, as YAML or JSON.",
)
@options.material
@options.result_outputs
@options.fail_above("the worst damage")
@options.min_load_factor
@click.option(
    "--explain",
    metavar="POINT",
    help="Show the hand check of this point: 142, or 314:52 for an element's node.",
)
@click.option(
    "--method",
    type=options.OneOf(DAMAGE_METHODS),
    help="By one principal stress, or by invariants, which see any stress state.  "
    "[default: principal]",
)
@click.option(
    "--pair-rule",
    type=options.OneOf(PAIR_RULES),
    help="How two load cases give a cycle's Smax and Smin.  [default: envelope]",
)
@click.option(
    "--scalar",
    type=options.OneOf(SCALARS),
    help="The signed stress that is counted in sequences and histories.  [default: principal]",
)
@options.mean_stress("handbook; swt-fkm for --method invariant")
@options.factors
@click.option(
    "--plasticity",
    type=options.OneOf(NOTCH_RULES),
    help="Use strain-life, with local strains by this rule. --mean-stress is then swt (the "
    "default), morrow or none.",
)
@options.distance
@options.load_factor
@click.option(
    "--screen",
    is_flag=True,
    help="Under a long history, count in full only the points that matter, and estimate the rest.",
)
@options.hot_spots
@options.export_options
@options.long_run
@options.fail_on
@options.output_format
def damage(**given: Any) -> int:
    """Sum the damage of a spectrum at every point of the EXPORTS. The part passes up to 1.

    \b
      fatigue damage part.frd -s spectrum.yaml -o damage.h5 -o damage.vtu --fail-above 1
      fatigue damage part.frd -s spectrum.yaml --explain 142

    The default rules follow one principal stress. They can miss shear, a cycle beside a steady
    stress, a compressive mean and axes that turn. So each run is cross-checked by invariants,
    and fails where those show that it is blind. --method invariant judges any stress state.
    """
    return launch("damage", given)
