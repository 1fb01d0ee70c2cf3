"""A calibration of Susmel's life-dependent critical distance."""

from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.base import to_json
from fatigue_cli.model.summaries.materials import DistanceCalibration
from fatigue_cli.report import numbers
from fatigue_cli.report.charts import Axis, Chart, Dots, Line
from fatigue_cli.report.content import Page, Table
from fatigue_cli.report.numbers import significant


def page(result: Result, full: bool) -> Page:
    summary, details = result.summary_as(DistanceCalibration), result.details
    law, lives = summary.life_distance, summary.lives
    depths = [life.critical_distance / 2 for life in lives]
    factors = [life.plain / life.notched for life in lives]
    labels = [f"{life.cycles:g} cycles" for life in lives]
    return Page(
        "Critical distance",
        f"L = {significant(law.coefficient)} N^{law.exponent:.4f} mm",
        [
            Table(
                "Amplitudes, MPa",
                ("Cycles", "Plain", "Notched, nominal", "L, mm"),
                [[significant(value) for value in life.as_json().values()] for life in lives],
            ),
            Chart(
                "Stress against depth",
                Axis("Depth, mm", low=0),
                Axis("Stress over nominal stress"),
                [
                    Line(details["depth"], details["ratio"]),
                    Dots(depths, factors, "L/2", labels=labels),
                ],
            ),
        ],
        lines=[f"The root is at {numbers.place(summary)}, with Kt = {summary.kt:.3f}"],
    )


def records(result: Result) -> list[Json]:
    return to_json(result.summary_as(DistanceCalibration).lives)
