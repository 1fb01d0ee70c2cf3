"""The chart of a PSD."""

from fatigue_cli.model.result import Json
from fatigue_cli.report.charts import Axis, Chart, Layer, Level, Line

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
