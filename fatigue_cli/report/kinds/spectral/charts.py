"""The lives by each method."""

from fatigue_cli.model.summaries.spectral import Rate, SpectralSummary
from fatigue_cli.report.charts import Axis, Bars, Chart
from fatigue_cli.report.numbers import significant

CHECKS = {"simulation": "simulation", "rainflow": "signal's rainflow"}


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
