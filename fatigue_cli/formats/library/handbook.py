"""The S-N curves of MIL-HDBK-5J, a public-domain handbook, as bckasper3/KasperCalc has them."""

import csv
import re
from collections.abc import Iterator
from importlib.resources import files

from fatigue_cli.formats.library.entry import Entry
from fatigue_cli.model.result import Json

_Row = dict[str, str]
_CHECKED = {"twice": "a second text agrees", "once": "no second text was compared"}
_TEMPER = r"-T\d"
"""An aluminium alloy's name has one. The other alloys are steels."""
_NUMBER = r"[\d.]+"


def entries() -> Iterator[Entry]:
    table = files("fatigue_cli.formats.library").joinpath("handbook_curves.csv")
    for row in csv.DictReader(table.read_text("utf-8").splitlines()):
        specimens = "unnotched" if row["kt"] == "1" else f"Kt = {row['kt']}"
        heat = f", at {row['fahrenheit']} F" if row["fahrenheit"] else ""
        description = f"{row['alloy']}, {specimens}{heat}: {row['product']}"
        reference = f"MIL-HDBK-5J, figure {row['figure']}"
        content = {
            "name": row["name"],
            "source": f"{reference}. {description}. From the transcription in "
            f"bckasper3/KasperCalc; {_CHECKED[row['checked']]}. "
            "It was not compared with the printed handbook.",
            "assumptions": list(_assumptions(row)),
            "unit": "ksi",
            "group": "wrought-aluminium" if re.search(_TEMPER, row["alloy"]) else "steel",
            **_numbers(row),
            "curve": _curve(row),
        }
        yield Entry(row["name"], description, reference, content, row["lacks"], row["checked"])


def _numbers(row: _Row) -> Json:
    """Of a range of strengths, the low end."""
    strengths = {key: row[key].split("-")[0] for key in ("yield_strength", "ultimate_strength")}
    numbers = strengths | {"kt": row["kt"], "scatter": row["scatter"]}
    return {key: float(text) for key, text in numbers.items() if re.fullmatch(_NUMBER, text)}


def _curve(row: _Row) -> Json:
    keys = ("a", "b", "c", "exponent", "mean_factor", "ratio")
    curve: Json = {"type": "handbook"} | {key: float(row[key]) for key in keys if row[key]}
    if row["lowest_ratio"]:
        curve["stress_ratios"] = [float(row["lowest_ratio"]), float(row["highest_ratio"])]
    return curve


def _assumptions(row: _Row) -> Iterator[str]:
    tests = f" of {row['tests']} tests" if row["tests"] else ""
    yield f"The curve is the median{tests}, not a design curve."
    if row["ultimate_strength"] or row["yield_strength"]:
        yield "The library's strengths are the lowest of the tested lots, not design allowables."
        if row["kt"] != "1":
            yield "On a notched figure, the ultimate strength may be that of the notched specimen."
        if row["fahrenheit"]:
            yield "The library's strengths may be those at room temperature."
    if "/" in row["scatter"]:
        yield (
            f"The handbook's scatter of log N varies with stress, as {row['scatter']} in ksi, "
            "so the library has no single value."
        )
    if row["remark"]:
        yield row["remark"]
