"""Count each loading on its plane of maximum variance, or on that of a large range if worse."""

from collections.abc import Sequence

from fatigue_cli.methods.plane.counting.along import damage_along, keep_worse
from fatigue_cli.methods.plane.counting.interface import Method, ShearCurve
from fatigue_cli.methods.plane.counting.largest_ranges import planes_of_largest_ranges
from fatigue_cli.methods.plane.cycle import Values
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.plane.two_states import tresca_planes
from fatigue_cli.methods.plane.variance import maximum_variance_plane, shear_deviations
from fatigue_cli.model.arrays import Floats


def plane(solved: Floats, loading: Loading) -> tuple[Floats, Floats]:
    if len(loading) != 2:
        return _searched(solved, loading)
    normals, directions, tied = tresca_planes(loading.history(solved))
    if tied.any():
        normals[tied], directions[tied] = _searched(solved[tied], loading)
    return normals, directions


def _searched(solved: Floats, loading: Loading) -> tuple[Floats, Floats]:
    means, covariances = loading.moments(solved)
    return maximum_variance_plane(covariances, means)[:2]


def assess(solved: Floats, loadings: Sequence[Loading], curve: ShearCurve) -> list[Values]:
    return [_checked(solved, loading, curve) for loading in loadings]


def _checked(solved: Floats, loading: Loading, curve: ShearCurve) -> Values:
    planes = plane(solved, loading)
    values = damage_along(solved, loading, *planes, curve)
    if len(loading) > 2:
        for rows, normals, directions in planes_of_largest_ranges(
            loading.rough_outline(solved), *planes
        ):
            keep_worse(
                values, rows, damage_along(solved[rows], loading, normals, directions, curve)
            )
    return values


def over_planes(
    solved: Floats, loadings: Sequence[Loading], curve: ShearCurve, normals: Floats
) -> Floats:
    return shear_deviations(loadings[0].moments(solved)[1][0], normals)


METHOD = Method("Maximum variance", assess, over_planes, "Standard deviation of shear, MPa")
