"""Open a stored result, and sum it up."""

import json
import os

from fatigue_cli.formats.exports import HDF5
from fatigue_cli.formats.result_file import MAKE_ONE, read_result
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.text import decode
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.result import Json, Result

_MOST_JSON_BYTES = 2**26


def open_result(name: str, sources: Sources) -> Result:
    """A result file, or the JSON of the command that wrote one."""
    source = sources.open(name)
    if HDF5.recognises(source):
        return read_result(source, sources)
    summary = _summary_in(source)
    for output in summary["outputs"]:
        path = output if os.path.exists(output) else source.beside(output)
        if HDF5.recognises(stored := sources.open(path)):
            result = read_result(stored, sources)
            if any(summary.get(key) != value for key, value in result.summary.items()):
                cause = f"it is not the result that {source.name} tells of"
                raise InputError(stored.name, cause, "Another run has replaced it: run again.")
            return result
    raise InputError(source.name, "its outputs hold no result file", MAKE_ONE)


def report_of(result: Result, top: int | None = None) -> Json:
    """The summary, each of the `top` hot spots with its hand check, and the provenance."""
    report = {key: value for key, value in result.summary.items() if key != "explain"}
    if "hot_spots" in report:
        pairs = zip(report["hot_spots"], result.details["hand_checks"], strict=True)
        report["hot_spots"] = [spot | {"cycles": check["cycles"]} for spot, check in pairs][:top]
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
