"""Work on the records of a simulated process, on several threads and always in one order."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

from fatigue_cli.engine.blocks import Engine
from fatigue_cli.methods.spectral.simulation import Process
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.findings import warning

T = TypeVar("T")

UNRESOLVED = warning(
    "unresolved-simulation",
    "The PSD spans too many decades, or has too sharp a peak, for a simulated record to hold its "
    "slowest waves or beats. What rests on the simulation is not sure.",
)


def over_records(
    process: Process, records: range, work: Callable[[Floats], T], engine: Engine
) -> Iterator[T]:
    """`work` of the extremes of each record."""
    one_by_one = Engine(engine.threads, block_points=1, progress=engine.progress)
    function = partial(_of_record, process, records, work)
    return (outcome for _, outcome in one_by_one.map("Simulating", function, len(records), 1))


def _of_record(process: Process, records: range, work: Callable[[Floats], T], rows: slice) -> T:
    return work(process.extremes(records[rows.start]))
