"""`fatigue damage`."""

from typing import Any

import click

from fatigue_cli.cli import options
from fatigue_cli.methods.pair_rules import PAIR_RULES

GATE_FAILED = 1
_COLUMNS = (
    *("rank", "point", "x", "y", "z", "damage", "life_blocks"),
    *("governing_cycle", "static_failure", "peak_stress"),
)


@click.command(short_help="Sum the fatigue damage at every point, and give a verdict.")
@click.argument("exports", type=options.FILE, nargs=-1)
@click.option(
    "-s",
    "--spectrum",
    type=options.FILE,
    required=True,
    metavar="FILE",
    help="The load cases and cycles, as YAML or JSON.",
)
@options.material
@options.result_outputs
@click.option(
    "--fail-above",
    type=options.Size(),
    metavar="DAMAGE",
    help="Exit with 1 if the worst damage is above this, or on a static failure.",
)
@click.option("--explain", type=int, metavar="POINT", help="Show the hand check of this point.")
@click.option(
    "--pair-rule",
    type=options.OneOf(PAIR_RULES),
    default="envelope",
    show_default=True,
    help="How two load cases give a cycle's Smax and Smin.",
)
@click.option(
    "--mean-stress",
    type=options.OneOf(["handbook", "soderberg"]),
    default="handbook",
    show_default=True,
    help="How a cycle with a mean gives an equivalent stress.",
)
@click.option(
    "--hot-spots",
    type=click.IntRange(1, 1000),
    default=10,
    metavar="N",
    help="How many to find and store.  [default: 10]",
)
@click.option(
    "--hot-spot-radius",
    type=options.Size(),
    metavar="MM",
    help="A hot spot is the worst point within this.  [default: 5% of the part's diagonal]",
)
@options.export_options
@options.threads
@options.output_format
def damage(
    exports: tuple[str, ...],
    spectrum: str,
    material: str | None,
    outputs: tuple[str, ...],
    fail_above: float | None,
    explain: int | None,
    pair_rule: str,
    mean_stress: str,
    hot_spots: int,
    hot_spot_radius: float | None,
    threads: int | None,
    form: str | None,
    **of_exports: Any,
) -> int:
    """Sum the damage of a spectrum at every point of the EXPORTS. The part passes up to 1.

    \b
      fatigue damage part.frd -s spectrum.yaml -o damage.h5 -o damage.vtu --fail-above 1
      fatigue damage part.frd -s spectrum.yaml --explain 142

    The envelope rule takes Smax from the higher S1 and Smin from S3 of the other load case, as
    if both acted along one line. So a cycle between two tensile states at a free surface counts
    as one from zero, and a steady multiaxial stress does damage. --pair-rule range has neither
    trait. With a compressive mean, the part of the range below -Smax is dropped.
    """
    from fatigue_cli.cli.job import Job
    from fatigue_cli.cli.messages import tell

    with Job(form, outputs) as job:
        job.sources.open_early(exports)
        from fatigue_cli.analyses.damage import DamageOptions, analyse_damage
        from fatigue_cli.analyses.exports import ExportOptions
        from fatigue_cli.engine.blocks import Engine

        result = analyse_damage(
            exports,
            spectrum,
            job.sources,
            ExportOptions(**of_exports),
            DamageOptions(pair_rule, mean_stress, hot_spots, hot_spot_radius),
            Engine(threads, progress=job.progress),
            material,
            explain,
            job.command,
        )
        summary = result.summary
        job.deliver(result, summary, "damage_page", damage_records(summary))
    if fail_above is not None and summary["static_failure"]:
        tell("gate", "a static failure fails --fail-above at any limit.")
        return GATE_FAILED
    if fail_above is not None and summary["max_damage"] > fail_above:
        tell("gate", f"the worst damage, {summary['max_damage']:.7g}, is above {fail_above:g}.")
        return GATE_FAILED
    return 0


def damage_records(summary: dict[str, Any]) -> list[dict[str, Any]]:
    """The rows of --format csv: the hand check if it was asked for, else the hot spots."""
    if "explain" in summary:
        return summary["explain"]["cycles"]
    unharmed = {"rank": 1, "point": summary["critical_point"], "damage": 0.0}
    return [{key: spot.get(key) for key in _COLUMNS} for spot in summary["hot_spots"] or [unharmed]]
