"""`fatigue report`."""

from typing import Any

import click

from fatigue_cli.cli import options
from fatigue_cli.cli.launch import execution, stated


@click.command(short_help="Make a report of stored results, and compare them with a baseline.")
@options.inputs("RESULT...", several=True)
@options.outputs(
    "Write .html, .md, JUnit .xml or the map as .png, or convert to .vtu, .vtk, .xdmf or .csv"
)
@click.option(
    "--figures",
    type=click.Path(file_okay=False),
    metavar="FOLDER",
    help="Write every map and chart there as a PNG. Markdown then shows them.",
)
@click.option(
    "--baseline",
    type=options.FILE,
    multiple=True,
    metavar="OLD",
    help="Show what got worse since this result. Give one for each RESULT, or a folder.",
)
@click.option("--sum", is_flag=True, help="Add up the damage maps of one mesh, and judge that.")
@click.option(
    "--weight",
    type=float,
    multiple=True,
    metavar="TIMES",
    help="How often the duty of each RESULT occurs in the sum, in their order.  [default: 1]",
)
@options.fail_above("any worst damage or usage")
@options.min_load_factor
@click.option(
    "--fail-above-ratio",
    type=float,
    metavar="RATIO",
    help="Exit with 1 if anything is more than RATIO times as bad as in the baseline.",
)
@click.option(
    "--ignore-below",
    type=float,
    metavar="VALUE",
    help="Compare only points that reach this.  [default: 1% of the worst damage or half the "
    "worst usage, or of 1 if that is less]",
)
@click.option("--top", type=int, metavar="N", help="List only the N worst hot spots.")
@click.option("--title", metavar="TEXT", help="Head the report with this.")
@options.fail_on
@options.output_format
def report(**given: Any) -> int:
    """Give the verdict, the map, the hot spots and their hand checks, from RESULT files alone.

    A RESULT is the .h5 file of any analysis, or the JSON of the command that wrote one. The
    .html is one file that works offline and prints. Given one part on several meshes, it shows
    how each hot spot converges.

    \b
      fatigue report damage.h5 -o report.html
      fatigue report fork.h5 pin.h5 -o summary.md -o junit.xml --fail-above 1
      fatigue report damage.h5 --baseline last-week.h5 --fail-above-ratio 1.1
      fatigue report flights.h5 shaker.h5 --sum --weight 4 --weight 1 -o whole.h5
      fatigue report coarse.h5 medium.h5 fine.h5 -o convergence.html
      fatigue damage part.frd -s spectrum.yaml -o - | fatigue report - -o report.html
    """
    return execution("report_execution").run_report(stated(given))
