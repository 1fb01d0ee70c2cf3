"""The outputs that are made from a report, beside those that are made from a result."""

import os
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import BinaryIO

from fatigue_cli.formats.outputs import POINT_ROWS, WRITERS, Outputs, Writer
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.progress import Progress, silent
from fatigue_cli.report.document import Report


def _of_report(module: str) -> Writer:
    return Writer(f"fatigue_cli.report.{module}", needs_mesh=False, of_report=True)


_OF_SEVERAL = {".html": "html", ".htm": "html", ".md": "markdown", ".xml": "junit"}
_DOCUMENTS = {ending: _of_report(name) for ending, name in (_OF_SEVERAL | {".png": "png"}).items()}
_FIGURE = _of_report("figure_files")
_MATERIAL = Writer("fatigue_cli.formats.material_writer", needs_mesh=False)


def writers_for(command: str) -> Mapping[str, Writer]:
    """By the ending of an output's name."""
    gives_material = command.startswith("material") or command == "contact calibrate"
    gives_material &= command != "material score"
    return (
        _DOCUMENTS | WRITERS | dict.fromkeys((".yaml", ".yml") if gives_material else (), _MATERIAL)
    )


def write(
    outputs: Outputs,
    report: Report,
    progress: Progress = silent,
    send: Callable[[BinaryIO], None] | None = None,
) -> None:
    result = report.parts[0].result
    if not result.frames:
        outputs.exchange(POINT_ROWS, _of_report("records"))
    outputs.write(result, progress, send, report)


def require_room_for_several(names: Sequence[str]) -> None:
    for name in names:
        if Path(name).suffix.lower() not in _OF_SEVERAL:
            remedy = "Several results go into .html, .md or .xml, or into --figures FOLDER."
            raise InputError(name, "this format holds only one result", remedy)


def add_figures(outputs: Outputs, report: Report, folder: Path) -> None:
    """Have each figure written there, and Markdown refer to them."""
    pages = [Path(name) for name in outputs.names if name.lower().endswith(".md")]
    for name, figure in import_module(_FIGURE.module).figures_by_name(report).items():
        outputs.add(str(folder / name), _FIGURE, figure)
        if pages:
            link = os.path.relpath(folder / name, pages[0].parent)
            report.links[id(figure.block)] = Path(link).as_posix()
