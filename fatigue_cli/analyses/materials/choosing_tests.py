"""Which tests of a table are used, and which of them failed."""

from dataclasses import replace

import numpy as np

from fatigue_cli.analyses.materials.jobs import TestsJob
from fatigue_cli.formats.specimens import Specimens, specimens_in
from fatigue_cli.formats.table import Table
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import InputError, some, suggest
from fatigue_cli.model.findings import Finding, warning


def chosen_rows(table: Table, cycles: Floats, job: TestsJob) -> Array:
    """A mask, by --only and --min-cycles."""
    kept = cycles >= (job.min_cycles or 0)
    for typed in job.only:
        name, is_valid, listed = typed.partition("=")
        if not is_valid:
            raise job.refusal("only", f'"{typed}" names no value', "Write it as in group=torsion.")
        cells = [cell.strip() for cell in table.texts(table.require(name))]
        values = [value.strip() for value in listed.split(",")]
        for value in (value for value in values if value not in cells):
            cause = f'no test has "{value}" in column "{name}"'
            raise InputError(table.name, cause, suggest(value, dict.fromkeys(cells)))
        kept &= np.isin(cells, values)
    if not kept.any():
        raise InputError(table.name, "no test is left", "Check --only and --min-cycles.")
    return kept


def chosen_specimens(table: Table, job: TestsJob, findings: list[Finding]) -> Specimens:
    """Their `failed` is known."""
    specimens = specimens_in(table, job.unit, filters_of(table, job))
    specimens = specimens.at(chosen_rows(table, specimens.cycles, job))
    if (column := table.find("material")) is not None:
        materials = dict.fromkeys(np.array(table.texts(column))[specimens.rows].tolist())
        if len(materials) > 1:
            remedy = f"Choose one, as in --only material={next(iter(materials))}."
            raise InputError(
                table.name, f"it has tests of several materials: {some(materials)}", remedy
            )
    return replace(
        specimens, failed=failures(specimens.cycles, specimens.failed, job.runout, findings)
    )


def filters_of(table: Table, job: TestsJob) -> list[int | None]:
    """The columns that --only names."""
    return [table.find(typed.partition("=")[0]) for typed in job.only]


def failures(
    cycles: Floats, failed: Array | None, runout: float | None, findings: list[Finding]
) -> Array:
    """`failed` is what the table says, if anything."""
    longest = cycles.max()
    if failed is None and runout is None and (cycles == longest).sum() > 1:
        runout = longest
        message = (
            f"Several tests end at {longest:g} cycles, and count as run-outs. --runout sets that."
        )
        findings.append(warning("run-outs", message))
    if failed is None and runout is None:
        message = "No column marks run-outs, so every test counts as a failure."
        findings.append(warning("run-outs", message))
    stopped = cycles >= (np.inf if runout is None else runout)
    return ~stopped if failed is None else failed & ~stopped
