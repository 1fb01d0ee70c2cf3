"""Every command of the README and the tutorial runs, and every link leads somewhere."""

import re
import shlex
from pathlib import Path

import pytest

from tests.samples import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), ROOT / "sample_data/README.md"]


def commands_in(page):
    blocks = re.findall(r"```sh\n(.*?)```", page.read_text(), re.DOTALL)
    lines = "".join(blocks).replace("\\\n", " ").splitlines()
    return [words for line in lines if (words := shlex.split(line, comments=True))]


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md"])
def test_every_command_runs(fatigue, page):
    """`.ci/run` itself runs the lines for make, and `.ci/installed` those for pip."""
    for folder in ("configs", "sample_data"):
        Path(folder).symlink_to(ROOT / folder)
    in_ci = (ROOT / ".ci/run").read_text()
    for program, *arguments in commands_in(ROOT / page):
        if program == "fatigue":
            ran = fatigue(*arguments, "--format", "table")
            assert (ran.status, bool(ran.out)) == (0, True), (arguments, ran.err)
        else:
            assert program == "pip" or shlex.join([program, *arguments]) in in_ci
    assert Path("report.html").exists()


def test_the_tutorials_point_is_where_it_says(fatigue):
    fatigue("init")
    point = fatigue("stress", "plate.pvd", "--point", 24).json["at_point"][0]
    assert (point["y"], point["sxx"]) == pytest.approx((5, 300))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        file = page.parent / target if target else page
        assert file.exists(), target
        headings = re.findall(r"(?m)^#+ (.*)", file.read_text()) if anchor else []
        anchors = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
        assert not anchor or anchor in anchors, (target, anchor)


EXAMPLES = [
    file for file in sorted(ROOT.glob("configs/*.yaml")) if "#   fatigue" in file.read_text()
]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda file: file.name)
def test_every_example_runs_as_it_says(fatigue, example):
    for folder in ("configs", "sample_data"):
        Path(folder).symlink_to(ROOT / folder)
    for line in re.findall(r"(?m)^#   fatigue (.*)", example.read_text()):
        ran = fatigue(*shlex.split(line))
        assert ran.status == 0, ran.err


@pytest.mark.parametrize(
    ("kind", "words"), [("spectrum", ("loads", "--schema")), ("material", ("material", "schema"))]
)
def test_the_schemas_are_those_of_today(fatigue, kind, words):
    assert fatigue(*words).out == (ROOT / f"configs/{kind}.schema.json").read_text()
