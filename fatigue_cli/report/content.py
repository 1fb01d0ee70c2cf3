"""What a kind of result has to say, as plain data. All text is plain text, never markup."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from fatigue_cli.model.arrays import Array
from fatigue_cli.model.summaries.base import Place
from fatigue_cli.report.charts import Chart


@dataclass(frozen=True)
class Text:
    """A paragraph. A `quiet` one is a footnote, and a `strong` one a conclusion."""

    text: str
    quiet: bool = False
    strong: bool = False


@dataclass(frozen=True)
class Facts:
    """Pairs of a name and a value, such as the assumptions."""

    title: str
    pairs: Sequence[tuple[str, object]]


@dataclass(frozen=True)
class Share:
    """A cell that shows a fraction as a percentage with a bar."""

    fraction: float

    def __str__(self) -> str:
        return f"{self.fraction:.1%}"


class Alarm(str):
    """A cell or a key figure that is beyond its limit."""


@dataclass(frozen=True)
class Table:
    """Cells are shown as `str` gives them. Columns that are mostly numbers align right."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[object]]
    caption: str = ""


@dataclass(frozen=True)
class HotSpots(Table):
    """Row k is spot k of the map just before it, and choosing it opens `checks[k]`."""

    checks: Sequence[Sequence["Block"]] = ()


@dataclass(frozen=True)
class Map:
    """The result's values called `key`, on its mesh. It is left out where there is no mesh.

    The worst of the `spots` comes first. `failed` names the
    values that flag a static failure. `step` picks the frame, where there are several.
    `values`, one a point, stand in for stored ones.
    """

    title: str
    key: str
    log: bool = True
    limit: float | None = 1.0
    spots: Sequence[Place] = ()
    failed: str | None = None
    step: int | None = None
    values: Array | None = None


Block = Text | Facts | Table | Chart | Map


@dataclass(frozen=True)
class KeyFigure:
    name: str
    value: str
    note: str = ""


@dataclass(frozen=True)
class Case:
    """A JUnit test case beside that of the whole result, such as a region."""

    name: str
    passed: bool
    message: str


@dataclass(frozen=True)
class Measure:
    """The one number that a gate and a baseline compare. None is a life without end.

    `key` names the values that it is the worst of, if each point has one. One that has no limit,
    as a stress has none, is not for --fail-above.
    """

    name: str
    value: float | None
    is_life: bool = False
    key: str | None = None
    static_failure: bool = False
    has_limit: bool = True


@dataclass(frozen=True)
class Page:
    """The warnings, notes and provenance of the result are added to every page.

    `headline` follows PASS or FAIL, where there is a `verdict`, and `lines` follow the headline.
    """

    title: str
    headline: str
    blocks: Iterable[Block] = ()
    verdict: str | None = None
    lines: Sequence[str] = ()
    figures: Sequence[KeyFigure] = ()
    measure: Measure | None = None
    cases: Sequence[Case] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "blocks", tuple(self.blocks))
