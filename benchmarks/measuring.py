"""Paired timings. The two sides take turns, so that a machine's drift falls on both."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import median

# A child's peak memory starts at its parent's, so a small process stands between the two.
_PEAK_OF_CHILD = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: str
    detail: str = ""
    at_least: float | None = None
    at_most: float | None = None

    def row(self) -> str:
        target = ""
        if self.at_least is not None:
            target = f"at least {self.at_least:g}" + ": MISSED" * (self.value < self.at_least)
        if self.at_most is not None:
            target = f"at most {self.at_most:g}" + ": MISSED" * (self.value > self.at_most)
        value = f"{self.value:.0f}" if self.value >= 100 else f"{self.value:.3g}"
        return f"| {self.name} | {value} {self.unit} | {target} | {self.detail} |"


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def paired(
    ours: Callable[[], object], theirs: Callable[[], object], rounds: int = 5
) -> tuple[float, float]:
    """The median seconds of each, after one round that does not count."""
    timings = [(seconds(ours), seconds(theirs)) for _ in range(rounds + 1)][1:]
    return median(each for each, _ in timings), median(each for _, each in timings)


def process(*command: object, **environment: str) -> Callable[[], object]:
    return lambda: subprocess.run(
        list(map(str, command)), check=True, capture_output=True, env=os.environ | environment
    )


def peak_megabytes(command: Sequence[object]) -> float:
    peak = int(subprocess.check_output([sys.executable, "-c", _PEAK_OF_CHILD, *map(str, command)]))
    return peak * (1 if sys.platform == "darwin" else 1024) / 1e6
