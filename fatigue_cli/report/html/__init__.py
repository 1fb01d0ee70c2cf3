"""A report as one HTML file that needs no network, reads without scripts, and prints."""

import hashlib
import json
from base64 import b64encode
from importlib.resources import files
from typing import BinaryIO

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from fatigue_cli import __version__
from fatigue_cli.formats.text import printable
from fatigue_cli.report import numbers
from fatigue_cli.report.columns import numeric_columns
from fatigue_cli.report.document import Part, Report
from fatigue_cli.report.html.figures import Figures
from fatigue_cli.report.html.layout import rows_of
from fatigue_cli.report.pictures.style import house_style
from fatigue_cli.report.provenance import provenance
from fatigue_cli.report.working import STEP_HEADERS

_SCRIPTS = ("surface.js", "painter.js", "camera.js", "pins.js", "viewer.js", "page.js")
_STYLES = ("page.css", "map.css", "print.css")
_MOST_RECORD_CHARACTERS = 200_000


def write(report: Report, file: BinaryIO) -> None:
    environment = Environment(
        loader=PackageLoader(__name__, "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_as_text,
    )
    environment.filters.update(sentence=numbers.sentence, moment=numbers.moment)
    environment.tests["a"] = lambda value, name: type(value).__name__ == name
    environment.globals.update(
        rows_of=rows_of,
        step_headers=STEP_HEADERS,
        numeric_columns=numeric_columns,
        provenance=provenance,
        record_of=_record,
    )
    script = "".join(map(_asset, _SCRIPTS))
    with house_style():
        environment.globals["figures"] = Figures(report)
        pieces = environment.get_template("page.html").generate(
            report=report,
            version=__version__,
            style=Markup("".join(map(_asset, _STYLES))),
            script=Markup(script),
            script_digest=b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )
        file.writelines(piece.encode() for piece in pieces)


def _as_text(value: object) -> object:
    """A control character, or one that turns the direction of writing, is spelt out."""
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _asset(name: str) -> str:
    return (files(__name__) / "assets" / name).read_text("utf-8")


def _record(part: Part) -> list[str]:
    """The lines of the whole provenance, unless they would swamp the page."""
    text = json.dumps(part.result.provenance, indent=2, ensure_ascii=False)
    return text.split("\n") if len(text) <= _MOST_RECORD_CHARACTERS else []
