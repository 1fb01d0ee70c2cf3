"""Count one channel of a measured signal."""

import sys
from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import chain

import numpy as np

from fatigue_cli.analyses.loads.job import RainflowJob
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats.signals import Signals, stream_signals
from fatigue_cli.formats.sources import STANDARD_STREAM, Sources
from fatigue_cli.methods import cycle_statistics
from fatigue_cli.methods.rainflow import Counted, Counter
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.findings import warning
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.inputs import CountedCycle, RainflowSummary


def count_signal(job: RainflowJob, run: Run) -> Result:
    """With no output, standard input is counted as it comes, with no copy and so no digest."""
    with closing(_pieces(job.inputs[0], run.sources, job.channel, not run.outputs)) as pieces:
        first = next(pieces)
        counted, extent = count_pieces(chain([first], pieces), job.residue == "repeat")
    stated_gate = job.gate / 100 if job.relative_gate else job.gate
    gate = stated_gate * (extent["maximum"] - extent["minimum"] if job.relative_gate else 1)
    kept = counted.maxima - counted.minima >= gate
    maxima, minima, counts = (column[kept] for column in counted)
    findings = list(first.warnings)
    if not len(counts):
        cause = "The gate is above every range" if len(kept) else "The signal is constant"
        findings.append(warning("no-cycles", f"{cause}, so there are no cycles."))
    summary = RainflowSummary(
        channel=first.names[0],
        unit=first.units[0],
        **extent,
        residue=job.residue,
        gate=gate,
        total_cycles=counts.sum(),
        gated_cycles=counted.counts[~kept].sum(),
        **_statistics(maxima - minima, (maxima + minima) / 2, counts, job),
        findings=findings,
    )
    options = job.values_of(
        ("channel", "residue", "relative_gate", "bins", "equivalent_cycles", "top")
    )
    return run.result(
        "rainflow", job, summary, options=options | {"gate": stated_gate, "slopes": job.slope}
    )


def count_pieces(pieces: Iterator[Signals], repeats: bool) -> tuple[Counted, Json]:
    """The cycles, and the number of samples and their extremes. No piece is kept."""
    counter, closed, samples = Counter(), [], 0
    for piece in pieces:
        closed.append(counter.add(piece.values[:, 0]))
        samples += len(piece.values)
    residue = counter.residue(repeats)
    maxima, minima = map(np.concatenate, zip(*closed, residue[:2], strict=True))
    counts = np.concatenate([np.ones(len(maxima) - len(residue.counts)), residue.counts])
    lowest, highest = counter.extremes()
    return Counted(maxima, minima, counts), {
        "samples": samples,
        "minimum": lowest,
        "maximum": highest,
    }


def _pieces(
    name: str, sources: Sources, channel: str | None, streams: bool
) -> Generator[Signals, None, None]:
    wanted = [] if channel is None else [channel]
    if streams and name == STANDARD_STREAM and sys.stdin is not None:
        yield from stream_signals(sys.stdin.buffer, "standard input", wanted)
        return
    source = sources.open(name)
    with source.path.open("rb") as file:
        yield from stream_signals(file, source.name, wanted, source.part)


def _statistics(ranges: Floats, means: Floats, counts: Floats, job: RainflowJob) -> Json:
    cycles, keys = job.equivalent_cycles, ("counts", "range_edges", "mean_edges")
    binned = (
        cycle_statistics.matrix(ranges, means, counts, job.bins) if len(ranges) else [ranges] * 3
    )
    levels = np.column_stack(cycle_statistics.exceedance(ranges, counts)).tolist()
    listed = cycle_statistics.merged(ranges, means, counts, job.top).tolist()
    return {
        "equivalent_loads": [
            {
                "slope": slope,
                "cycles": cycles,
                "range": cycle_statistics.equivalent_range(ranges, counts, slope, cycles),
            }
            for slope in job.slope
        ],
        "matrix": {key: part.tolist() for key, part in zip(keys, binned, strict=True)},
        "exceedance": [{"range": size, "count": count} for size, count in levels],
        "cycles": [CountedCycle(*cycle) for cycle in listed],
    }
