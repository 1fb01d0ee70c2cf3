"""A PSD, and the lives by each method."""

from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.spectral import Rate, SpectralSummary
from fatigue_cli.report.charts import Axis, Bars, Chart, Layer, Level, Line
from fatigue_cli.report.numbers import significant

CHECKS = {"simulation": "simulation", "rainflow": "signal's rainflow"}
_DECADES = 8


def psd_chart(title: str, psd: Json, crossing_rate: float | None = None) -> Chart:
    top = max(psd["density"])
    floor = max(min(each for each in psd["density"] if each > 0), top / 10**_DECADES) / 5
    # An empty band drops to the foot of the chart, where a zero would leave a gap.
    layers: list[Layer] = [Line(psd["frequency"], [max(each, floor) for each in psd["density"]])]
    if crossing_rate:
        layers.append(Level("x", crossing_rate, "up-crossing rate"))
    density = Axis("PSD, MPa²/Hz", log=True, low=floor, high=3 * top)
    return Chart(title, Axis("Frequency, Hz", log=True), density, layers)


def methods_chart(summary: SpectralSummary) -> Chart | None:
    rows: dict[str, Rate | None] = {row.method: row for row in summary.methods}
    rows |= {name: getattr(summary, key) for key, name in CHECKS.items()}
    lives = {name: row.life_seconds for name, row in rows.items() if row and row.life_seconds}
    if not lives:
        return None
    if summary.duration:
        lives["required"] = summary.duration
    values = list(lives.values())
    bars = Bars(list(lives), values, labels=[significant(life) for life in values])
    axis = Axis("Life, s", log=True) if max(values) > 30 * min(values) else Axis("Life, s", low=0)
    return Chart("Life by each method", axis, Axis(""), [bars])
