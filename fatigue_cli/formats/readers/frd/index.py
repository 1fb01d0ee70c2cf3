"""The blocks of a CalculiX .frd file, and what kind of step each result is of."""

from dataclasses import dataclass, replace
from math import isfinite
from typing import BinaryIO

from fatigue_cli.formats.readers.frd import blocks as frd
from fatigue_cli.formats.readers.frd.elements import Elements, read_elements
from fatigue_cli.model.step_kind import StepKind

_STATIC, _IN_TIME, _MODE_SHAPE, _BUCKLING = 0, 1, 2, 4
_IMAGINARY = ("STRESSI", "ZZSTRI", "DISPI", "TOSTRAII", "MESTRAII", "FORCI")


@dataclass(frozen=True)
class Results:
    """One block. Those of one solved state have the same `number`."""

    name: str
    number: int
    kind: StepKind
    components: tuple[str, ...]
    table: frd.NodeTable

    @property
    def label(self) -> str:
        kind = self.kind
        values = {"time": kind.time, "frequency": kind.frequency, "factor": kind.buckling_factor}
        stated = [f"{name} {value:.10g}" for name, value in values.items() if value is not None]
        step = [] if kind.solver_step is None else [f"*STEP {kind.solver_step}"]
        return ", ".join([*step, *stated])


def index(file: BinaryIO) -> tuple[frd.NodeTable, Elements, list[Results]]:
    nodes, elements, results, stated = None, None, [], StepKind()
    while (line := frd.next_line(file)).strip() != b"9999":
        key = line[:6].strip()
        if key == b"2C" and nodes is None:
            count, encoding = frd.whole_number(line[24:36]), frd.whole_number(line[73:75])
            nodes = frd.pass_node_table(file, count, 3, encoding)
        elif key == b"3C" and elements is None:
            count, encoding = frd.whole_number(line[24:36]), frd.whole_number(line[73:75])
            elements = read_elements(file, count, encoding)
        elif key == b"100C":
            results.append(_results(file, line, stated))
        elif line.startswith(b"    1PSTEP"):
            increment, step = frd.whole_number(line[36:48]), frd.whole_number(line[48:60])
            stated = StepKind(solver_step=step, increment=increment)
        elif line.startswith(b"    1PMODE"):
            stated = stated._replace(mode=frd.whole_number(line[10:]))
        elif key not in (b"1C", b"1U", b"1P"):
            raise frd.Broken("this record is unknown or out of place")
    if nodes is None or elements is None:
        raise frd.Broken("the file has no block of nodes, or none of elements")
    return nodes, elements, _with_harmonics(results)


def _results(file: BinaryIO, header: bytes, stated: StepKind) -> Results:
    count, encoding = frd.whole_number(header[24:36]), frd.whole_number(header[73:75])
    try:
        if not isfinite(value := float(header[12:24])):
            raise ValueError
    except ValueError:
        raise frd.Broken("the header of a result has no time") from None
    kind = _kind(frd.whole_number(header[56:58]), value, stated)
    title = frd.next_line(file)
    if not title.startswith(b" -4"):
        raise frd.Broken("a result has no name")
    components = []
    for _ in range(frd.whole_number(title[13:18])):
        if not (line := frd.next_line(file)).startswith(b" -5"):
            raise frd.Broken("a result lacks the name of a component")
        if line[33:38].strip() != b"1":  # 1 marks a component that is derived, and not stored.
            components.append(line[5:13].decode(errors="replace").strip())
    table = frd.pass_node_table(file, count, len(components), encoding)
    name, number = title[5:13].decode(errors="replace").strip(), header[58:63].strip()
    return Results(name, int(number) if number.isdigit() else 0, kind, tuple(components), table)


def _kind(analysis: int, value: float, stated: StepKind) -> StepKind:
    """A buckling step starts with its static base state, which has the value 0.

    CalculiX gives every buckling step the number 1, so that is not kept.
    """
    if analysis == _BUCKLING:
        stated = StepKind()
    if analysis == _MODE_SHAPE:
        return stated._replace(kind="mode", increment=None, frequency=value)
    if analysis == _BUCKLING and value:
        return stated._replace(kind="buckling", increment=None, buckling_factor=value)
    if analysis in (_STATIC, _BUCKLING):
        return stated._replace(kind="static", time=value)
    return stated._replace(kind="transient" if analysis == _IN_TIME else "unknown", time=value)


def _with_harmonics(results: list[Results]) -> list[Results]:
    """Only its imaginary parts tell a steady-state response from a transient one."""
    steps = {block.kind.solver_step for block in results if block.name in _IMAGINARY}

    def harmonic(block: Results) -> Results:
        kind = StepKind("harmonic", block.kind.solver_step, frequency=block.kind.time)
        return replace(block, kind=kind)

    return [
        harmonic(block)
        if block.kind.kind == "transient" and block.kind.solver_step in steps
        else block
        for block in results
    ]
