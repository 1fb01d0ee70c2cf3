"""`fatigue contact`."""

from typing import Any

import click

from fatigue_cli.cli import contact_options, options
from fatigue_cli.cli.launch import launch
from fatigue_cli.model import fretting_names as names


@click.group(short_help="Fretting: contact stresses, life and crack angle.")
def contact() -> None:
    """Fretting fatigue of a flat under a cylindrical or spherical pad, in partial slip.

    A case is a YAML file, or a row of a table with these columns, in MPa, mm and N (N/mm for a
    cylinder): geometry, material, friction, radius, normal_load or peak_pressure, tangential_load
    or tangential_ratio, and perhaps bulk_amplitude, bulk_mean, cycles and measured_angles.

    \b
      fatigue contact stress case.yaml -o field.h5
      fatigue contact life tests.csv --cross-validate
      fatigue contact calibrate tests.csv -o alloy.yaml
      fatigue contact life model.frd -m alloy.yaml
      fatigue contact angle case.yaml -o angle.html
    """


@contact.command(short_help="Give the tractions, the slip and the stresses.")
@options.inputs("CASES")
@options.result_outputs
@contact_options.cases
@contact_options.field
@options.fail_on
@options.output_format
def stress(**given: Any) -> int:
    """Solve each of the CASES. The field of one, at each instant, goes to -o.

    x runs along the surface from the middle of the contact, and z into the flat. The hot spot is
    the trailing edge, x = -a. fatigue plane and ParaView read the .h5 file.
    """
    return launch("contact stress", given)


@contact.command(short_help="Predict the life, and score it against tests.")
@options.inputs("INPUTS...", several=True)
@contact_options.outputs()
@click.option(
    "--method",
    type=options.OneOf([*names.LIFE_METHODS, "all"]),
    multiple=True,
    help="It may repeat; the first gives the main result.  [default: recommended]",
)
@click.option(
    "--path",
    type=options.OneOf(names.POINT_PATHS),
    help="From the hot spot to the point of --method point.  [default: down]",
)
@click.option(
    "--cross-validate", is_flag=True, help="Predict each test from the rest of its campaign."
)
@options.required_life
@contact_options.cases
@contact_options.spot
@options.fail_on
@options.output_format
def life(**given: Any) -> int:
    """Predict the life of each case in INPUTS, or of a hot spot in finite-element exports.

    \b
      recommended  a power law on the opening stress, averaged over a fitted depth
      point        Carpinteri's criterion at half the critical distance; needs no fit
      gradient     the same, deeper where the stress falls less steeply
      line, area   a straight line in the mean normal stress on the critical plane
    """
    return launch("contact life", given)


@contact.command(short_help="Predict the angle at which the crack starts.")
@options.inputs("INPUTS...", several=True)
@contact_options.outputs()
@click.option("--method", type=options.OneOf(names.ANGLE_METHODS), help="[default: path]")
@contact_options.cases
@contact_options.spot
@options.fail_on
@options.output_format
def angle(**given: Any) -> int:
    """Predict the crack angle of each case in INPUTS, or of a hot spot in finite-element exports.

    It is in degrees from the normal to the surface, and positive under the pad.

    \b
      path       the mean of the critical plane along its own path, to the critical distance
      point      the critical plane at half the critical distance
      direction  the ray with the largest mean stress, over twice the critical distance
    """
    return launch("contact angle", given)


@contact.command(short_help="Fit a law of life to your own tests.")
@options.inputs("TESTS")
@contact_options.outputs("the material with its law as .yaml, ")
@click.option("--method", type=options.OneOf(names.FITTED_METHODS), help="[default: recommended]")
@click.option(
    "--series", multiple=True, metavar="NAME", help="Fit only this one, and predict the others."
)
@contact_options.cases
@options.fail_on
@options.output_format
def calibrate(**given: Any) -> int:
    """Fit the law of a method to each campaign in a table of TESTS with measured cycles."""
    return launch("contact calibrate", given)
