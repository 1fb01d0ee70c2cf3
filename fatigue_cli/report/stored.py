"""Open a stored result, and sum it up."""

import json
import os
from dataclasses import replace

from fatigue_cli.formats.exports import HDF5
from fatigue_cli.formats.outputs import is_result_file
from fatigue_cli.formats.result_file import MAKE_ONE, read_result
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.text import decode
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.base import to_json

_MOST_JSON_BYTES = 2**26


def open_result(name: str, sources: Sources) -> tuple[str, Result]:
    """A result file, or the JSON of the command that wrote one. It gives the file's name too."""
    source = sources.open(name)
    if HDF5.recognises(source):
        return source.name, read_result(source, sources)
    summary = _summary_in(source)
    for output in filter(is_result_file, summary["outputs"]):
        path = output if os.path.exists(output) else source.beside(output)
        if HDF5.recognises(stored := sources.open(path)):
            result = read_result(stored, sources)
            told = {key: value for key, value in summary.items() if key != "outputs"}
            if not told.items() <= result.summary.as_json().items():
                cause = f"it is not the result that {source.name} tells of"
                raise InputError(stored.name, cause, "Another run has replaced it: run again.")
            return stored.name, result
    raise InputError(source.name, "its outputs hold no result file", MAKE_ONE)


def for_report(result: Result, top: int | None) -> Result:
    """With only the `top` hot spots, whose hand checks stand in for a damage run's `explain`."""
    summary, details = result.summary, dict(result.details)
    if spots := getattr(summary, "hot_spots", None):
        summary = summary.with_values(hot_spots=spots[:top])
    if "hand_checks" in details:
        summary, details["hand_checks"] = (
            summary.with_values(explain=None),
            details["hand_checks"][:top],
        )
    return replace(result, summary=summary, details=details)


def report_of(result: Result) -> Json:
    """The summary, each hot spot with its hand check, and the provenance."""
    report = result.summary.as_json()
    if checks := to_json(result.details.get("hand_checks")):
        pairs = zip(report.get("hot_spots", ()), checks, strict=False)
        report["hot_spots"] = [spot | check | spot for spot, check in pairs]
    return {"kind": result.kind, **report, "provenance": result.provenance}


def _summary_in(source: Source) -> Json:
    try:
        summary = json.loads(decode(source.head(_MOST_JSON_BYTES)))
    except (ValueError, RecursionError):
        summary = None
    outputs = summary.get("outputs") if isinstance(summary, dict) else None
    if not isinstance(outputs, list) or not all(isinstance(output, str) for output in outputs):
        cause = "it is neither a result file nor the JSON of a command that wrote one"
        raise InputError(source.name, cause, MAKE_ONE)
    return summary
