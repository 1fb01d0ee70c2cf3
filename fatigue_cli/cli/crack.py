"""`fatigue crack`."""

from typing import Any

import click

from fatigue_cli.cli import options
from fatigue_cli.cli.launch import launch
from fatigue_cli.methods.crack import COUNTINGS, METHODS


@click.command(short_help="Grow a crack, and give its remaining life.")
@click.argument("job_file", metavar="JOB", type=options.FILE)
@click.argument("exports", metavar="[RESULT|EXPORTS]...", type=options.FILE, nargs=-1)
@click.option("--point", metavar="POINT", help="Where the crack is in the exports.")
@click.option(
    "--hot-spot", type=int, metavar="RANK", help="Or which hot spot of the RESULT.  [default: 1]"
)
@click.option(
    "--method",
    type=options.OneOf(METHODS),
    help="[default: markov for a PSD; else cycle-by-cycle where the order matters]",
)
@click.option(
    "--counting",
    type=options.OneOf(COUNTINGS),
    help="How peaks and valleys make cycles. Successive ranges give longer, unsafe lives.  "
    "[default: rainflow]",
)
@options.required_life
@click.option(
    "--required-repeats",
    type=float,
    metavar="N",
    help="Or that life in repeats of the load, such as the flights of a spectrum.",
)
@options.kf
@options.residual_stress
@options.sampling
@options.outputs(
    "Write the growth curve as .csv, the result as .h5, or a report as .html, .md or .png"
)
@options.export_options
@options.threads
@options.fail_on
@options.output_format
def crack(**given: Any) -> int:
    """Give the cycles that a crack takes to reach its final or critical size. A JOB is YAML:

    \b
      growth: {c: 1.5e-11, m: 3, threshold: 3, toughness: 60,
               units: {rate: m/cycle, intensity: MPa*sqrt(m)}}
      crack: {initial: 1}                  # mm; add final to stop at a size
      geometry: {type: edge, width: 100}   # a number, or table, exponential, centre, hole
      load: {maximum: 120, minimum: 10}    # MPa; or block, signal, psd, spectrum

    With a RESULT of fatigue damage the job needs no load: the crack is at its hot spot, under its
    spectrum. With load: {spectrum: FILE}, the stress is that at a point of the EXPORTS.

    \b
      fatigue crack job.yaml damage.h5 -o crack.html
      fatigue crack job.yaml part.frd --point 142
    """
    given["inputs"] = (given.pop("job_file"), *given.pop("exports"))
    return launch("crack", given)
