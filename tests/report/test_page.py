"""The HTML report in a real browser, against the result file as h5py reads it."""

import io
import json
import re

import h5py
import numpy as np
import pytest
from matplotlib.image import imread

from fatigue_cli.cli.main import run
from tests.report.results import STEEL, damage_of, stored
from tests.samples import FORK, NOSE_GEAR, text

PLACES = (0.13, 0.47, 0.85)
"""Across the map, on each of three squares in a row."""
NO_WEBGL = """
const usual = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind) {
  return kind === "2d" ? usual.call(this, kind) : null;
};
"""


@pytest.fixture(scope="module")
def fork(browser, tmp_path_factory):
    """The sample's page, its summary, its hand checks, and the damage of each node."""
    folder = tmp_path_factory.mktemp("fork")
    result, page = str(folder / "d.h5"), str(folder / "r.html")
    assert run(["damage", str(FORK), "-s", str(NOSE_GEAR), "-o", result]) == 0
    assert run(["report", result, "-o", page]) == 0
    with h5py.File(result) as file:
        ours = file["fatigue"]
        summary, details = (json.loads(ours[key][()]) for key in ("summary", "details"))
        damage = dict(zip(ours["points/id"][()].tolist(), ours["values/damage"][()], strict=True))
    return page, summary, details["hand_checks"], damage


def rows(table):
    return [row.split("\t") for row in table.locator("tbody tr").all_inner_texts()]


def picture(page):
    """The map's pixels, without its pins."""
    page.wait_for_selector(".triad")
    hidden = ".pins, .controls, .hint, #tip { display: none }"
    return imread(io.BytesIO(page.locator("canvas").first.screenshot(style=hidden)))[..., :3]


def tip_at(page, across, down):
    box = page.locator("canvas").first.bounding_box()
    page.mouse.move(box["x"] + across * box["width"], box["y"] + down * box["height"])
    return page.locator("#tip").inner_text() if page.locator("#tip").is_visible() else ""


def test_the_page_opens_on_the_verdict_and_ranks_the_stored_hot_spots(open_page, fork):
    name, summary, _, damage = fork
    page = open_page(name)
    assert page.locator(".badge").inner_text() == "PASS"
    worst, cross_check, _, life, *_ = page.locator(".figures .value").all_inner_texts()
    assert float(cross_check) == pytest.approx(summary["cross_check"]["max_damage"], rel=5e-3)
    assert float(worst) == pytest.approx(max(damage.values()), rel=2e-3)
    assert float(life.split()[0]) == pytest.approx(20 / max(damage.values()), rel=1e-3)
    shown = rows(page.locator(".spots"))
    assert [int(row[1]) for row in shown] == [spot["point"] for spot in summary["hot_spots"]]
    for _, point, _, value, *_ in shown:
        assert float(value) == pytest.approx(damage[int(point)], rel=5e-3)
    titles = " | ".join(page.locator("h2:visible").all_inner_texts())
    for words in ("Share", "S-N curve", "Haigh", "Spectrum", "Assumptions", "Provenance"):
        assert words in titles


@pytest.mark.parametrize(("rank", "target"), [(2, ".spots tbody tr"), (3, ".pin .number")])
def test_a_click_on_a_hot_spot_turns_to_it_and_shows_its_hand_check(open_page, fork, rank, target):
    name, _, checks, damage = fork
    page, check = open_page(name), checks[rank - 1]
    pin = page.locator(f'[data-spot="{rank - 1}"] .number')
    pin.wait_for()
    (pin if "pin" in target else page.locator(target).nth(rank - 1)).click()
    page.wait_for_selector(f'.pin.chosen:not(.behind)[data-spot="{rank - 1}"]')
    shown = page.locator(".check:visible")
    assert f"point {check['point']} " in shown.inner_text()
    total = float(re.search(r"Miner sum: (\S+)", shown.inner_text())[1])
    assert total == pytest.approx(damage[check["point"]], rel=5e-3)
    steps = rows(shown.locator("table").nth(1))
    for cycle, row in zip(check["cycles"], steps, strict=False):
        expected = [cycle[key] for key in ("cycle", "maximum", "minimum", "mean", "amplitude")]
        assert [float(cell) for cell in row[:5]] == pytest.approx(expected, abs=0.051)
        assert float(row[-1]) == pytest.approx(cycle["damage"], rel=5e-3)
    assert len(steps) >= len(check["cycles"]) > 3
    assert f"node {check['point']}" in tip_at(page, 0.5, 0.5)


def test_the_pointer_reads_the_stored_damage_before_and_after_a_turn(open_page, fork):
    name, _, _, damage = fork
    page = open_page(name)
    before, read = picture(page), {}
    assert tip_at(page, 0.02, 0.5) == ""
    for turned in (False, True):
        for down in np.linspace(0.2, 0.7, 8):
            if found := re.match(r"Damage: (\S+)\nnode (\d+)", tip_at(page, 0.45, down)):
                read[int(found[2])] = float(found[1])
        if not turned:
            page.mouse.down()
            tip_at(page, 0.7, 0.6)
            page.mouse.up()
    assert sum(value > 0 for value in read.values()) >= 4
    assert read == pytest.approx({node: damage[node] for node in read}, rel=1e-3, abs=1e-37)
    assert (abs(picture(page) - before).max(axis=2) > 0.1).mean() > 0.05


def test_a_dot_of_a_chart_names_its_cycle(open_page, fork):
    name, _, checks, _ = fork
    page, worst = open_page(name), max(checks[0]["cycles"], key=lambda cycle: cycle["damage"])
    dot = page.locator(".chart", has_text="Haigh").locator("[data-tip]").last
    dot.scroll_into_view_if_needed()
    page.wait_for_timeout(100)
    dot.hover()
    assert f"{worst['name']}\nSm {worst['mean']:.1f}" in page.locator("#tip").inner_text()


def test_failed_and_excluded_cells_have_colours_and_words_of_their_own(fatigue, open_page):
    stored(fatigue, "d.h5", [900, 150, 100])
    fatigue("damage", "e.vtu", "-s", "spectrum.yaml", "--exclude", "box:3.5,,,,,", "-o", "r.html")
    page = open_page("r.html")
    image = picture(page)
    left, middle, right = (image[int(0.55 * len(image)), int(x * image.shape[1])] for x in PLACES)
    assert left[2] - left[0] > 0.6
    assert middle[0] - middle[2] > 0.4
    assert np.ptp(right) < 0.15
    assert right.max() < 0.6
    assert [tip_at(page, x, 0.55) for x in PLACES] == [
        "Static failure\nelement 0",
        f"Damage: {damage_of(150):.4g}\nelement 1",
        "Excluded, or no value",
    ]
    assert re.search("limit(?s:.*)static failure(?s:.*)excluded", page.inner_text(".key"))


def test_points_with_no_faces_are_dots_that_can_be_read(fatigue, open_page):
    stored(fatigue, "d.h5", [1])
    lines = (f"{k + 7},{k},0,0,{stress},0,0,0,0,0" for k, stress in enumerate([100, 150, 120]))
    table = text("t.csv", "node,x,y,z,sxx,syy,szz,sxy,syz,sxz\n" + "\n".join(lines))
    fatigue("damage", table, "-s", "spectrum.yaml", "-o", "r.html")
    page = open_page("r.html")
    red, _, blue = np.moveaxis(picture(page), 2, 0)
    assert (red - blue > 0.3).sum() > 200
    assert tip_at(page, 0.492, 0.505) == f"Damage: {damage_of(150):.4g}\nnode 8 (1.0, 0.0, 0.0 mm)"


@pytest.mark.parametrize("lack", [{"before": NO_WEBGL}, {"java_script_enabled": False}])
def test_with_no_webgl_or_no_scripts_there_is_a_still_map(open_page, fork, lack):
    page = open_page(fork[0], **lack)
    assert not page.locator("canvas").is_visible()
    red, _, blue = np.moveaxis(
        imread(io.BytesIO(page.locator(".still").screenshot()))[..., :3], 2, 0
    )
    assert (red - blue > 0.3).mean() > 0.03
    page.locator(".spots tbody tr").nth(4).click()
    assert page.locator(".check").nth(4).is_visible()


def test_paper_has_the_still_map_the_signatures_and_every_hand_check(open_page, fork):
    page = open_page(fork[0])
    page.set_viewport_size({"width": 680, "height": 1000})  # A4, within its margins
    page.emulate_media(media="print")
    assert page.locator(".still").is_visible()
    assert page.locator(".signatures").is_visible()
    assert page.locator(".check:visible").count() == 10
    assert page.evaluate("document.documentElement.scrollWidth") <= 680
    assert 5 <= len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 16
    assert page.locator("#appendix").inner_html() == ""


def test_names_stay_text(fatigue, open_page):
    name = "</script><b>=1+1\"'&amp;{{7*7}}$x^$"
    result = stored(fatigue, "<i>.h5", [150, 100], case=name, material=STEEL | {"name": name})
    old = stored(fatigue, "old.h5", [100, 100])
    ran = fatigue("report", result, "--baseline", old, "--title", name, "-o", "r.html")
    assert ran.status == 0
    page = open_page("r.html")
    page.wait_for_selector(".pin")
    assert page.title() == f"{name}: <i>.h5"
    assert f"{name} / pull" in rows(page.locator(".spots").first)[0]
    assert f"1. {name}"[:20] in page.locator(".chart svg").first.text_content()
    assert page.locator("b", has_text="1+1").count() == page.locator("header i").count() == 0
    assert page.locator("script").count() == 3


def test_an_assembly_links_to_each_part_and_one_with_no_mesh_lacks_only_its_map(fatigue, open_page):
    parts = stored(fatigue, "a.h5", [150, 100]), stored(fatigue, "b.h5", [210, 90], mesh=False)
    fatigue("report", *parts, "-o", "r.html")
    page = open_page("r.html")
    assert [row[:2] for row in rows(page.locator(".overview .table"))] == [
        ["a.h5", "pass"],
        ["b.h5", "fail"],
    ]
    assert page.locator(".ticks span").last.inner_text() == "10"  # for the other part's 1.2
    page.click("text=b.h5")
    meshed, bare = page.locator("#result-1"), page.locator(":target")
    assert (meshed.locator(".map").count(), bare.locator(".map").count()) == (1, 0)
    assert meshed.locator(".chart svg").count() == bare.locator(".chart svg").count() == 4
    bare.locator(".spots tbody tr").nth(1).click()
    assert f"Miner sum: {damage_of(90):.3g}" in bare.locator(".check:visible").inner_text()
