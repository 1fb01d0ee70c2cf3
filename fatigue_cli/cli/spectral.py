"""`fatigue spectral`."""

from typing import Any

import click

from fatigue_cli.cli import options
from fatigue_cli.cli.launch import launch
from fatigue_cli.methods.spectral import CORRECTIONS, METHODS, REDUCTIONS
from fatigue_cli.model.errors import InputError


@click.command(short_help="Give the life or the damage map under random loads.")
@options.inputs("PSD|SIGNAL|EXPORT...", several=True)
@options.material
@click.option(
    "-s",
    "--spectrum",
    type=options.FILE,
    metavar="FILE",
    help="Random loads on the exports' steps or modes, as YAML. This makes a map.",
)
@click.option(
    "--method",
    type=options.OneOf(METHODS),
    metavar="NAME",
    help=f"Only one of {', '.join(METHODS)}.  [default: all, with dirlik as the result]",
)
@click.option("--duration", type=float, metavar="SECONDS", help="Give a damage and a verdict.")
@options.fail_above("the damage")
@options.result_outputs
@click.option(
    "--signal", is_flag=True, help="The table is a signal, though no column is called time."
)
@click.option("--channel", metavar="NAME", help="Or its number.  [default: the worst PSD]")
@click.option("--rate", type=float, metavar="HZ", help="Of a signal with no column of time.")
@click.option("--segment", type=int, metavar="N", help="Samples in one of Welch's windows.")
@click.option(
    "--interpolation",
    type=options.OneOf(["linear", "log-log"]),
    help="Between a PSD's rows. Test specifications mean log-log.  [default: linear]",
)
@click.option("--scale", type=float, help="Multiplies the signal, and so a PSD by its square.")
@click.option("--mean", type=float, metavar="MPA", help="[default: 0, or the signal's]")
@options.mean_stress()
@options.factors
@click.option("--skewness", type=float, help="Of a stress that is not Gaussian.")
@click.option("--kurtosis", type=float, help="Likewise. A Gaussian stress has 3.")
@click.option(
    "--polynomial",
    metavar="C1,C2,...",
    help="The stress has the shape of C1 x + C2 x^2 + ... for a Gaussian x, as in 1,0,0.04.",
)
@click.option(
    "--correction",
    type=options.OneOf([*CORRECTIONS, "none"]),
    metavar="NAME",
    help=f"For such a stress, or a signal: {', '.join(CORRECTIONS)} or none.  [default: sarkani]",
)
@click.option("--simulate", is_flag=True, help="Check by rainflow on a simulated signal.")
@options.sampling
@click.option(
    "--reduction",
    type=options.OneOf(REDUCTIONS),
    help="From a map's tensors to one stress.  [default: von-mises]",
)
@options.distance
@options.load_factor
@options.hot_spots
@options.export_options
@options.long_run
@options.fail_on
@options.output_format
def spectral(**given: Any) -> int:
    """Give the life in seconds under a stress PSD or a measured signal, or a map of damage.

    \b
      fatigue spectral psd.csv -m steel.yaml --simulate
      fatigue spectral gauge.csv -m 7075-T6-sheet
      fatigue spectral part.frd -s vibration.yaml -o damage.h5 --fail-above 1

    A PSD is one-sided: a column of Hz, and one of MPa^2/Hz. Its header or --stress-unit may
    declare another unit.
    """
    has_no_duration = given["spectrum"] is None and given["duration"] is None
    if given["fail_above"] is not None and has_no_duration:
        raise InputError("--fail-above", "a damage needs a duration", "Give --duration.")
    return launch("spectral", given)
