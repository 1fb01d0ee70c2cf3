"""Make a report of stored results, and its JSON."""

import os
from collections.abc import Sequence
from dataclasses import asdict, replace
from importlib import import_module
from typing import Annotated

from pydantic import Field

from fatigue_cli.assessment.job import Job, Positive, Several, Size, Text
from fatigue_cli.assessment.run import Run
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.formats.sources import Sources
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.findings import EVERY_WARNING, UNCODED, warning
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.base import to_json
from fatigue_cli.model.verdict import closed
from fatigue_cli.report.aligning import of_a_missed_sum
from fatigue_cli.report.convergence import convergence_of, doubts_of, same_part_on_several_meshes
from fatigue_cli.report.document import Part, Report, name_for
from fatigue_cli.report.gates import findings_gate, limit_gate, margin_gate, ratio_gate
from fatigue_cli.report.kinds import is_known
from fatigue_cli.report.stored import for_report, open_result, report_of

_WORSE_PLACES = 10
_COMPARISON, _ADDING = "fatigue_cli.report.comparison", "fatigue_cli.report.adding"
"""By their names, since they load the compiler."""


class ReportJob(Job):
    """`figures` is a folder for every map and chart. With `sum`, the results become one."""

    command = "report"
    takes = (1, float("inf"))

    baseline: Several[Text] = ()
    fail_above: Size | None = None
    min_load_factor: Size | None = None
    fail_above_ratio: Size | None = None
    ignore_below: Size | None = None
    top: Annotated[int, Field(ge=1)] | None = None
    title: Text | None = None
    figures: Text | None = None
    sum: bool = False
    weight: Several[Positive] = ()


def assemble(job: ReportJob, sources: Sources, command_line: str = "") -> Report:
    names = job.inputs
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise InputError(twice, "it is given twice", "Name each result once.")
    for option in () if job.baseline else job.stated(("fail_above_ratio", "ignore_below")):
        raise job.refusal(option, "there is nothing to compare with", "Add --baseline old.h5.")
    if job.weight and not job.sum:
        raise job.refusal("weight", "it is for a sum", "Add --sum.")
    parts = [_part(name, sources, None if job.sum else job.top, job.fail_on) for name in names]
    if job.sum:
        parts = [_sum_of(parts, job, Run(sources, Engine(), command_line))]
    parts[-1].own_warnings += of_a_missed_sum(parts)
    for meshes in same_part_on_several_meshes(parts):
        meshes[-1].convergence = convergence = convergence_of(meshes)
        meshes[-1].own_warnings += doubts_of(convergence)
    for part, name in zip(parts, _baselines(parts, job.baseline), strict=True):
        if job.fail_above is not None:
            part.gates.append(limit_gate(part, job.fail_above))
        if job.min_load_factor is not None:
            part.gates.append(margin_gate(part, job.min_load_factor))
        if name is not None:
            _compare(part, _part(name, sources), job)
        if job.fail_on:
            part.gates.append(findings_gate(part, job.fail_on))
    digests = {record["name"]: record["xxh3_128"] for record in sources.records()}
    for part in parts:
        part.digest = digests.get(part.name, "")
    return Report(parts, True, job.title)


def summary_of(report: Report) -> Json:
    """That of the one result, or a list of them under one verdict."""
    summaries: list[Json] = []
    for part in report.parts:
        summary: Json = report_of(part.result) | {"result": part.name}
        summary["findings"] += to_json(part.own_warnings)
        summary["warnings"] += [finding.message for finding in part.own_warnings]
        if part.comparison:
            summary["baseline"] = part.comparison.summary.as_json()
        if part.gates:
            summary["gates"] = [asdict(gate) for gate in part.gates]
        summaries.append(summary)
    if not report.several:
        return summaries[0]
    findings = [
        finding | {"result": summary["result"]}
        for summary in summaries
        for finding in summary["findings"]
    ]
    reasons = (reason for summary in summaries for reason in summary["failed_by"])
    return {
        "verdict": report.verdict,
        "failed_by": list(dict.fromkeys(reasons)),
        "results": summaries,
        "convergence": [part.convergence.as_json() for part in report.parts if part.convergence],
        "findings": findings,
        "warnings": [
            f"{part.name}: {one.message}" for part in report.parts for one in part.warnings
        ],
    }


def _sum_of(parts: Sequence[Part], job: ReportJob, run: Run) -> Part:
    if len(job.weight) not in (0, len(parts)):
        cause = (
            f"there are {counted(len(parts), 'result')} and {counted(len(job.weight), 'weight')}"
        )
        raise job.refusal("weight", cause, "Give one for each result, in the same order.")
    result = import_module(_ADDING).added(parts, job.weight or [1.0] * len(parts), job, run)
    return Part("the sum", for_report(result, job.top))


def _part(name: str, sources: Sources, top: int | None = None, fail_on: Sequence[str] = ()) -> Part:
    name, result = open_result(name, sources)
    if not is_known(result.kind):
        cause = f'it is a "{result.kind}" result, which this version does not know'
        raise InputError(name, cause, "Upgrade fatigue-cli.")
    if fail_on:
        is_uncoded = any(
            one.code == UNCODED and one.level != "note" for one in result.summary.findings
        )
        if is_uncoded and EVERY_WARNING not in fail_on:
            cause = "it is from a release whose warnings had no codes"
            raise InputError(name, cause, "Run it again, or give --fail-on warning.")
        result = replace(result, summary=closed(result.summary, fail_on, {}))
    return Part(name_for(result) if name == "standard input" else name, for_report(result, top))


def _compare(part: Part, old: Part, job: ReportJob) -> None:
    compare = import_module(_COMPARISON).compare
    part.comparison = compare(part, old, job.ignore_below, job.top or _WORSE_PLACES)
    if part.result.provenance == old.result.provenance:
        message = f"The baseline {old.name} is this very run, so nothing can differ."
        part.own_warnings.append(warning("baseline", message))
    if reason := part.comparison.summary.reason:
        message = f"Only the worst values are compared with {old.name}, since {reason}."
        part.own_warnings.append(warning("baseline", message))
    if (
        getattr(part.result.summary, "goes_by_margin", False)
        and not part.comparison.summary.load_factor
    ):
        message = f"The margin is not compared, since {old.name} has no load factor. Run it again."
        part.own_warnings.append(warning("baseline", message))
    if job.fail_above_ratio is not None:
        part.gates.append(ratio_gate(part, part.comparison, job.fail_above_ratio))


def _baselines(parts: Sequence[Part], given: Sequence[str]) -> Sequence[str | None]:
    """One for each result in turn, or those of the same names in a folder."""
    if len(given) == 1 and os.path.isdir(given[0]):
        return _in_folder(parts, given[0])
    if given and len(given) != len(parts):
        cause = f"there are {counted(len(parts), 'result')} and {counted(len(given), 'baseline')}"
        remedy = "Give one for each result, in the same order, or one folder that holds them."
        raise InputError("--baseline", cause, remedy)
    return given or [None] * len(parts)


def _in_folder(parts: Sequence[Part], folder: str) -> list[str | None]:
    paths = [os.path.join(folder, os.path.basename(part.name)) for part in parts]
    remedy = "Give a --baseline for each result, in the same order."
    if len(set(paths)) < len(paths):
        raise InputError(folder, "two results have one file name, and so one baseline", remedy)
    if not any(map(os.path.exists, paths)):
        raise InputError(folder, "it has no file with the name of any result", remedy)
    for part, path in zip(parts, paths, strict=True):
        if not os.path.exists(path):
            message = f"There is no {path}, so it is compared with no baseline."
            part.own_warnings.append(warning("baseline", message))
    return [path if os.path.exists(path) else None for path in paths]
