"""What a result on fretting rests on: its loads, its materials and its method."""

from collections.abc import Iterable, Iterator, Sequence

from fatigue_cli.model.result import Result
from fatigue_cli.model.summaries.contact import ContactSite
from fatigue_cli.report import basis
from fatigue_cli.report.content import Block, Facts, Table
from fatigue_cli.report.numbers import significant

_CARPINTERI = (
    "It is turned by 67.5 (1 - (t/f)²) degrees from that of the peak S1. On it, Neq = Na + f Nm/Su."
)
_LIFE_METHODS = {
    "recommended": "N = N0 (S/S0)^-k, with S = √(Smax Sa) of the mean of sxx from the hot spot "
    "down to the law's distance. The law has no fatigue limit.",
    "point": "The N at which √(Neq² + (f/t)² Ca²) = f, with the curves' f(N) and t(N), at half the "
    "critical distance from the hot spot.",
    "gradient": "As the method point, at a depth that follows from the fretting index FI.",
    "line": "N is a straight line in the mean of Neq over two critical distances, straight down.",
    "area": "N is a straight line in the mean of Neq over a half disc of one critical distance.",
}
_ANGLE_METHODS = {
    "path": "The mean of ten steps, each a tenth of the critical distance, along the critical "
    "plane at its start.",
    "point": "The critical plane at a depth of half the critical distance.",
    "direction": "The ray with the largest √(Neq² + (f/t)² Ca²), of stresses that are averaged "
    "over two critical distances. Neq = Na + f Nm/Su.",
}


def life_methods(names: Sequence[str], path: str | None = None) -> basis.Pairs:
    yield from ((f"Method {name}", _LIFE_METHODS[name]) for name in names)
    if path:
        yield "Path to the point", path
    if set(names) != {"recommended"}:
        yield "Critical plane", _CARPINTERI


def angle_method(name: str) -> basis.Pairs:
    yield f"Method {name}", _ANGLE_METHODS[name]
    if name != "direction":
        yield "Critical plane", _CARPINTERI


def blocks(
    result: Result, tests: Sequence[ContactSite], method: Iterable[tuple[str, str]]
) -> Iterator[Block]:
    """A single case has its loads beside its result."""
    if len(tests) > 1:
        yield _loads(tests)
    materials = [
        {key: value for key, value in material.items() if key != "fretting"}
        for material in result.provenance.get("materials", [])
    ]
    if pad := result.details.get("working", {}).get("pad"):
        materials.append(pad)
    yield from basis.materials(materials)
    yield Facts("Method and assumptions", [*method, *_stresses(tests[0])])


def _loads(tests: Sequence[ContactSite]) -> Table:
    headers = ("Case", "Material", "Pad", "R, mm", "Friction", "P", "Q", "Bulk, MPa")
    rows = [
        (
            test.label,
            test.material,
            test.geometry,
            *map(significant, (test.radius, test.friction, test.normal_load, test.tangential_load)),
            f"{test.bulk_mean:g} ± {test.bulk_amplitude:g}"
            + (f", lag {test.phase:g}°" if test.phase else ""),
        )
        for test in tests
    ]
    caption = (
        "R is the pad's radius, P the normal load, and Q the amplitude of the tangential load. "
        "P and Q are in N on a sphere, and in N/mm on a cylinder."
    )
    return Table("Loads", headers, rows, caption)


def _stresses(test: ContactSite) -> basis.Pairs:
    if test.point is not None:
        yield "Stresses", "from the steps of the export as one cycle, interpolated between nodes"
        return
    yield "Stresses", "Hertz's pressure and the shear of partial slip, plus the bulk stress"
    yield "Assumed", "elastic half spaces, Coulomb friction, and plane strain under a cylinder"
    yield "Left out", "wear, plasticity, residual stress, and the thickness of the flat"
