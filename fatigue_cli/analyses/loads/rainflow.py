"""Count one channel of a measured signal."""

from collections.abc import Iterator
from contextlib import ExitStack

import numpy as np

from fatigue_cli.analyses.loads import weld
from fatigue_cli.analyses.loads.job import RainflowJob
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats.material_file import read_material
from fatigue_cli.formats.signal_files.gaps import Gaps
from fatigue_cli.formats.signals import Signals, stream_signals
from fatigue_cli.formats.sources import STANDARD_STREAM
from fatigue_cli.methods import cycle_statistics
from fatigue_cli.methods.rainflow import Counted, Counter
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.findings import warning
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.inputs import CountedCycle, RainflowSummary


def count_signal(job: RainflowJob, run: Run) -> Result:
    """With no output, standard input is counted as it comes, with no copy and so no digest."""
    gaps, wanted = Gaps(job.gaps == "split", "--gaps split"), [job.channel] if job.channel else []
    if job.inputs[0] != STANDARD_STREAM:
        run.sources.peek(job.inputs[0])  # A report is named after its first input.
    material = None if job.material is None else read_material(job.material, run.sources)
    zone = weld.zone_of(material) if material else None
    with ExitStack() as files:
        if job.inputs[0] == STANDARD_STREAM and not run.outputs:
            source, file = run.sources.stream()
        else:
            source = run.sources.open(job.inputs[0])
            file = files.enter_context(source.path.open("rb"))
        pieces = stream_signals(file, source, wanted, gaps)
        counted, extent, last = count_pieces(pieces, job.residue == "repeat")
    stated_gate = job.gate / 100 if job.relative_gate else job.gate
    gate = stated_gate * (extent["maximum"] - extent["minimum"] if job.relative_gate else 1)
    kept = counted.maxima - counted.minima >= gate
    maxima, minima, counts = (column[kept] for column in counted)
    findings = list(last.warnings)
    if not len(counts):
        cause = "The gate is above every range" if len(kept) else "The signal is constant"
        findings.append(warning("no-cycles", f"{cause}, so there are no cycles."))
    if gaps.split:
        extent |= {"stretches": gaps.stretches, "left_out_samples": gaps.left_out}
    as_read: Json = {}
    if material and zone:
        findings += material.warnings
        extent |= weld.judged(job, zone, counted, last.units[0], findings)
        as_read["material"] = material.resolved()
    summary = RainflowSummary(
        channel=last.names[0],
        unit=last.units[0],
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
        "rainflow",
        job,
        summary,
        options=options | {"gate": stated_gate, "slopes": job.slope},
        **as_read,
    )


def count_pieces(pieces: Iterator[Signals], repeats: bool) -> tuple[Counted, Json, Signals]:
    """The cycles, the number of samples and their extremes, and the last piece alone."""
    counter, cycles, samples, lowest, highest = Counter(), list[Counted](), 0, np.inf, -np.inf
    for piece in pieces:
        values, samples = piece.values[:, 0], samples + len(piece.values)
        lowest, highest = values.min(initial=lowest), values.max(initial=highest)
        for number, stretch in enumerate(np.split(values, piece.starts)):
            if number:
                cycles.append(counter.residue(repeats))
                counter = Counter()
            maxima, minima = counter.add(stretch)
            cycles.append(Counted(maxima, minima, np.ones(len(maxima))))
    counted = Counted(*map(np.concatenate, zip(*cycles, counter.residue(repeats), strict=True)))
    return counted, {"samples": samples, "minimum": lowest, "maximum": highest}, piece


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
