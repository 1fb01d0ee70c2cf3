"""An estimate, with every number that went into it."""

from dataclasses import dataclass, field
from typing import NamedTuple

KNEE_CYCLES = 1e6


class Step(NamedTuple):
    quantity: str
    symbol: str
    value: float
    basis: str


@dataclass
class Steps:
    """`doubts` say where a method is used at the edge of its range."""

    listed: list[Step] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def add(self, quantity: str, symbol: str, value: float, basis: str) -> float:
        self.listed.append(Step(quantity, symbol, value, basis))
        return value


class Line(NamedTuple):
    """An S-N curve at R = -1: its amplitude at a million cycles, and its slope above that."""

    limit: float
    slope: float
