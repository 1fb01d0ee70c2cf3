"""Count each loading on its own plane of maximum variance."""

from collections.abc import Sequence

from fatigue_cli.methods.plane.counting.along import damage_along
from fatigue_cli.methods.plane.counting.interface import Method, ShearCurve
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
    return [damage_along(solved, loading, *plane(solved, loading), curve) for loading in loadings]


def over_planes(
    solved: Floats, loadings: Sequence[Loading], curve: ShearCurve, normals: Floats
) -> Floats:
    return shear_deviations(loadings[0].moments(solved)[1][0], normals)


METHOD = Method("Maximum variance", assess, over_planes, "Standard deviation of shear, MPa")
