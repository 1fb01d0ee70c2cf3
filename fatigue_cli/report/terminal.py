"""Each command's JSON as tables for a terminal. Users' names go in as text, never as markup."""

from collections.abc import Iterable, Iterator, Sequence

from rich import box
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from fatigue_cli.formats.text import printable
from fatigue_cli.model.arrays import COMPONENTS
from fatigue_cli.model.errors import counted
from fatigue_cli.model.result import Json
from fatigue_cli.report import numbers
from fatigue_cli.report.numbers import fixed, percent, significant

Page = Iterator[RenderableType]

_WORDS = {"Cycle", "Name", "Between", "Rule", "Source", "Governing cycle", "Load case"}
_MOST_SHARES = 12
_BAR_WIDTH = 16


def loads_page(spectrum: Json) -> Page:
    life, cycles = spectrum["life"], spectrum["cycles"]
    yield _line(spectrum.get("name", "Spectrum"), "bold")
    yield _line(
        f"Occurrences = count x {life['sub_blocks']:g} sub-blocks x {life['blocks']:g} blocks"
        f" x a scatter factor of {life['scatter_factor']:g}"
    )
    yield from _table(
        "Cycles",
        ("#", "Name", "Between", "Count", "Occurrences"),
        (
            (
                number,
                cycle.get("name", ""),
                " / ".join(cycle["between"]),
                f"{cycle['count']:.12g}",
                f"{cycle['occurrences']:.12g}",
            )
            for number, cycle in enumerate(cycles, start=1)
        ),
    )
    yield _line(f"\nIn all: {sum(cycle['occurrences'] for cycle in cycles):.12g} occurrences")
    yield _line(f"Material: {spectrum.get('material', {}).get('name', 'none; give one with -m')}")


def stress_page(summary: Json) -> Page:
    mesh = f"a mesh of {counted(summary['cells'], 'cell')}" if summary["cells"] else "no mesh"
    yield _line(f"Stresses at {counted(summary['points'], summary['location'])}; {mesh}", "bold")
    several = len({step["file"] for step in summary["steps"]}) > 1
    yield from _table(
        "Extremes, MPa",
        ("Step", "Source", "Max Mises", "at", "Max S1", "at", "Min S3", "at"),
        (
            (
                step["step"],
                f"{step['file']}: {step['label']}" if several else step["label"],
                *(
                    cell
                    for key in ("max_mises", "max_principal", "min_principal")
                    for cell in (significant(step[key], 5), step[f"{key}_point"])
                ),
            )
            for step in summary["steps"]
        ),
    )
    if rows := summary.get("at_point"):
        for what, keys in (("Tensor", COMPONENTS), ("Principals", ("s1", "s2", "s3", "mises"))):
            yield from _table(
                f"{what} at {_place(rows[0])}, MPa",
                ("Step", *keys),
                ((row["step"], *(significant(row[key], 6) for key in keys)) for row in rows),
            )
    yield from _closing(summary)


def damage_page(summary: Json) -> Page:
    passed = summary["verdict"] == "pass"
    yield Text.assemble(
        (f" {summary['verdict'].upper()} ", f"bold reverse {'green' if passed else 'red'}"),
        (f" {numbers.verdict_line(summary)}", "bold"),
    )
    yield _line(numbers.life_line(summary["life"]))
    yield _line(f"{summary['material']}; rules: {summary['pair_rule']}, {summary['mean_stress']}")
    if "explain" in summary:
        yield from _hand_check(summary["explain"])
    elif summary["hot_spots"]:
        yield from _hot_spots(summary)
        yield from _shares(summary["cycles"], summary["critical_point"])
    yield from _closing(summary)


def report_page(report: Json) -> Page:
    yield from damage_page(report) if report["kind"] == "damage" else stress_page(report)
    record = report["provenance"]
    yield _line(f"Computed {record['created']} by {record['program']} {record['version']}", "dim")
    yield _line(f"  {record['command']}", "dim")


def _hot_spots(summary: Json) -> Page:
    names = {cycle["cycle"]: cycle["name"] for cycle in summary["cycles"]}
    yield from _table(
        "Hot spots",
        ("#", "Point", "x, y, z, mm", "Damage", "Life, blocks", "Governing cycle"),
        (
            (
                spot["rank"],
                spot["point"],
                numbers.position(spot),
                "static" if spot["static_failure"] else numbers.damage(spot["damage"]),
                significant(spot["life_blocks"]),
                names[spot["governing_cycle"]],
            )
            for spot in summary["hot_spots"]
        ),
    )


def _shares(cycles: list[Json], point: int) -> Page:
    ranked = sorted((cycle for cycle in cycles if cycle["damage"]), key=lambda c: -c["damage"])
    yield from _table(
        f"Damage by cycle at point {point}",
        ("#", "Cycle", "Occurrences", "Damage", "Share", ""),
        (
            (
                cycle["cycle"],
                cycle["name"],
                significant(cycle["occurrences"]),
                numbers.damage(cycle["damage"]),
                percent(cycle["share"]),
                ("█" * round(_BAR_WIDTH * cycle["share"])).ljust(_BAR_WIDTH),
            )
            for cycle in ranked[:_MOST_SHARES]
        ),
    )
    if others := len(cycles) - len(ranked[:_MOST_SHARES]):
        rest = sum(cycle["share"] for cycle in ranked[_MOST_SHARES:])
        yield _line(f"{counted(others, 'other cycle')}: {percent(rest)}", "dim")


def _hand_check(check: Json) -> Page:
    cycles = check["cycles"]
    yield from _table(
        f"Hand check at {_place(check)}: principal stresses, MPa",
        ("#", "Name", "Occurrences", "Load case", "S1", "S2", "S3"),
        (
            (
                *((c["cycle"], c["name"], significant(c["occurrences"])) if first else ("",) * 3),
                c["between"][not first],
                *(fixed(c[f"{'first' if first else 'second'}_s{k}"]) for k in (1, 2, 3)),
            )
            for c in cycles
            for first in (True, False)
        ),
    )
    yield from _table(
        "From stress to damage, MPa",
        ("#", "Smax", "Smin", "Sm", "Sa", "R", "Rule", "Seq", "N", "Damage"),
        (
            (
                cycle["cycle"],
                *(fixed(cycle[key]) for key in ("maximum", "minimum", "mean", "amplitude")),
                fixed(cycle["ratio"], 2),
                cycle["rule"],
                fixed(cycle["equivalent"]),
                "infinite" if cycle["infinite_life"] else significant(cycle["cycles_to_failure"]),
                numbers.damage(cycle["damage"]),
            )
            for cycle in cycles
        ),
    )
    yield _line(f"Miner sum: {numbers.damage(check['damage'])}", "bold")


def _closing(summary: Json) -> Page:
    yield Text()
    for note in summary["notes"]:
        yield _line(note, "dim")
    if summary["outputs"]:
        yield _line(f"Wrote {', '.join(summary['outputs'])}")


def _place(place: Json) -> str:
    coordinates = "" if place["x"] is None else f" ({numbers.position(place)} mm)"
    return f"point {place['point']}{coordinates}"


def _line(text: str, style: str = "") -> Text:
    body = text.lstrip("\n")
    return Text(text[: len(text) - len(body)] + printable(body), style)


def _table(title: str, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> Page:
    """Where room is short, words wrap first. A number may fold, but is never cut."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 1, 0, 0), pad_edge=False)
    for header in headers:
        table.add_column(header, justify="left" if header in _WORDS else "right", overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(str(cell))) for cell in row))
    yield _line(f"\n{title}", "bold cyan")
    yield table
