"""What the charts hold, and that every layer can be drawn."""

from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure

from fatigue_cli.formats.sources import Sources
from fatigue_cli.report import charts, numbers
from fatigue_cli.report.charts import Axis, Chart, Dots, Line
from fatigue_cli.report.document import Report
from fatigue_cli.report.html.figures import Figures
from fatigue_cli.report.kinds import page_of
from fatigue_cli.report.pictures.colours import HEAT, Scale
from fatigue_cli.report.pictures.plot import draw_chart
from fatigue_cli.report.pictures.style import house_style
from fatigue_cli.report.stored import open_result
from tests.report.results import stored


def svg_of(chart):
    with house_style():
        text = str(Figures(Report([])).chart(chart))
    return ElementTree.fromstring(text.replace("xlink:href", "href"))


@pytest.fixture
def diagram(fatigue):
    """Of a million reversals of 150 MPa, on N = 1e6 (Sa/200)^-4 with a yield strength of 600."""
    with Sources() as sources:
        _, result = open_result(stored(fatigue, "d.h5", [150], mesh=False), sources)
        blocks = page_of(result, full=True).blocks
    return lambda title: next(b for b in blocks if isinstance(b, Chart) and title in b.title).layers


def test_the_sn_curve_is_the_materials_and_the_cycle_lies_beside_it(diagram):
    curve, _, applied, life = diagram("S-N curve")
    assert curve.y == pytest.approx(200 * (np.array(curve.x) / 1e6) ** -0.25)
    assert [*applied.x, *applied.y] == pytest.approx([1e6, 150])
    assert [*life.x, *life.y] == pytest.approx([1e6 * 0.75**-4, 150])


def test_the_haigh_diagram_has_soderbergs_line(diagram):
    line = next(layer for layer in diagram("Haigh") if layer.name == "N = 10⁶")
    tensile = (line.x >= 0) & (line.x < 590)
    assert line.y[tensile] == pytest.approx(200 * (1 - line.x[tensile] / 600), rel=1e-6)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize(
    "layers",
    [
        [Line([1, 2, None, 4], [0, 5, 1, np.inf], "<a&>", steps=True), Dots([], [])],
        [
            charts.Band([1, 9], [1, 2], [3, 4], "<a&>"),
            charts.Level("y", 2),
            charts.Histogram([1, 2], [0]),
        ],
        [
            charts.Field([1, 2, 3], [1, 2], [[0, 5]], "<a&>"),
            charts.Field([1, 2], [1], [[None, None]], ""),
        ],
        [charts.Field([1, 2], [1, 2], [[3, 3], [3, 3]], "<a&>", log=True, contours=True)],
        [charts.Bars(["<a&>", "b"], [3, None], labels=["3", ""]), charts.Bars(["b"], [0], "_c")],
    ],
)
def test_gaps_zeros_and_flat_fields_are_drawn_and_names_stay_text(layers, log):
    drawn = svg_of(Chart("", Axis("x", log), Axis("y", log), layers))
    assert "<a&>" in [text.text for text in drawn.iter("text")]


def test_a_tip_lies_on_its_dot():
    dots = Dots([1, 10, 1000], [5, 1, 3], tips=["a", "b", "c"])
    drawn = svg_of(Chart("", Axis("x", log=True), Axis("y"), [dots]))
    marks = [(float(use.get("x")), float(use.get("y"))) for use in drawn.iter("use")][-3:]
    tips = {
        c.get("data-tip"): (float(c.get("cx")), float(c.get("cy"))) for c in drawn.iter("circle")
    }
    assert np.array([tips[name] for name in "abc"]) == pytest.approx(np.array(marks), abs=0.1)


def test_a_circle_is_round_on_equal_axes():
    turn, figure = np.linspace(0, 6.3), Figure((8, 3), layout="constrained")
    axes = draw_chart(
        figure, Chart("", Axis(""), Axis(""), [Line(np.cos(turn), np.sin(turn))], equal=True)
    )
    figure.draw_without_rendering()
    across, up = np.diff(axes.transData.transform([(0, 0), (1, 1)]), axis=0)[0]
    assert across == pytest.approx(up, rel=0.01)


def test_the_maps_colours_darken_steadily():
    lightness = HEAT(np.linspace(0, 1, 30))[:, :3] ** 2.2 @ (0.2126, 0.7152, 0.0722)
    assert (np.diff(lightness) < 0).all()


@pytest.mark.parametrize("highest", [0.02, 0.9, 1, 7, 1e9])
def test_the_limit_is_on_the_scale(highest):
    for scale in (Scale.decades(highest, 1), Scale.linear(0, highest, 1)):
        assert 0.4 < scale.levels(np.array(1.0)) <= 1


def test_ticks_and_values_near_a_limit_read_true():
    assert [numbers.tick(value) for value in (0.1 + 0.2, 1500, 2e6, 1e-5)] == [
        *("0.3", "1500", "2\N{MULTIPLICATION SIGN}10⁶", "10⁻⁵")
    ]
    assert numbers.against(1.1049, 1.104) == "1.105"
