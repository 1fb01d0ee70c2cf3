"""A job is one value, whichever way it was stated."""

import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import click
import pydantic
import pytest

from fatigue_cli import api
from fatigue_cli.analyses.registry import COMMANDS, load
from fatigue_cli.analyses.runner import Resources, job_from_json, job_of
from fatigue_cli.assessment.job import Job
from fatigue_cli.cli.main import fatigue as program
from tests.samples import plain_hdf5, spectrum, text, uniaxial

OF_THE_SHELL = {
    "outputs",
    "form",
    "fail_above",
    "min_load_factor",
    "rainflow",
    *Resources.model_fields,
}
INPUTS = {"job_file", "exports", "material"}
WITH_NO_FLAG = {"plane": {"residual_stress"}, "loads --rainflow": {"relative_gate"}}


def flags_of(name):
    command = program
    for word in name.removesuffix(" --rainflow").split():
        command = command.get_command(click.Context(command), word)
    return {parameter.name for parameter in command.params if parameter.expose_value}


@pytest.mark.parametrize("name", [name for name in COMMANDS if name not in ("loads", "init")])
def test_each_flag_is_an_option_of_its_job(name):
    options, flags = set(load(COMMANDS[name].job).model_fields), flags_of(name)
    assert flags - OF_THE_SHELL <= options | INPUTS
    assert options - set(Job.model_fields) - flags == WITH_NO_FLAG.get(name, set())


def test_a_job_is_frozen_and_survives_json_with_what_was_stated():
    stated = {"inputs": [Path("a.frd")], "spectrum": "s.yaml", "pair_rule": "Envelope", "kf": "2"}
    job, resources = job_of("damage", stated | {"threads": 2, "scalar": None})
    again = job_from_json(json.loads(json.dumps(job.as_json())))
    assert (again, resources.threads) == (job, 2)
    assert again.stated(["pair_rule", "scalar", "kf"]) == ["pair_rule", "kf"]
    with pytest.raises(pydantic.ValidationError, match="frozen"):
        job.kf = 3


def test_a_results_job_repeats_it():
    first = api.damage(plain_hdf5(uniaxial([200], [50])), spectrum=spectrum(), pair_rule="range")
    job = dict(first.provenance["run"])
    assert api.run(job.pop("command"), *job.pop("inputs"), **job).summary == first.summary


def test_the_api_loads_no_click():
    script = (
        "import sys; from fatigue_cli import api; api.run('material list'); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert ("fatigue_cli.api" in loaded, "click" in loaded) == (True, False)


def test_every_public_name_exists_and_an_input_error_is_a_fatigue_error():
    assert [name for name in api.__all__ if not hasattr(import_module(api.__name__), name)] == []
    with pytest.raises(api.FatigueError, match=r"none\.frd"):
        api.stress("none.frd")


@pytest.fixture
def damage(fatigue):
    def call(*flags, command="damage", **keys):
        return fatigue(command, plain_hdf5(uniaxial([200], [100])), "-s", spectrum(**keys), *flags)

    return call


def test_a_flag_wins_over_the_file_and_a_region_over_both(damage):
    in_file = {"analysis": {"Pair-Rule": "range", "kf": 1.5}}
    assert damage(**in_file).json["pair_rule"] == "range"
    by_flag = damage("--pair-rule", "envelope", "--kf", 1.1, **in_file).json
    assert (by_flag["pair_rule"], by_flag["factors"]) == ("envelope", {"kf": 1.1})
    in_region = damage("--kf", 1.1, regions=[{"name": "all", "where": "ids:0", "kf": 1.2}])
    assert (in_region.json["factors"], in_region.codes) == ({"kf": 1.2}, ["unused-option"])


@pytest.mark.parametrize(
    ("analysis", "words"),
    [
        ({"pair_rul": "range"}, ["spectrum.yaml, line", "pair_rule"]),
        ({"pair_rule": "rnage"}, ["spectrum.yaml, line", "envelope, range"]),
        ({"kf": 0.5}, ["spectrum.yaml, line", "kf"]),
        ({"critical_distance": 1}, ["spectrum.yaml, line", "--distance"]),
        ({"output": "a.h5"}, ["output", "no option"]),
        ({"kf": 2, "KF": 3}, ["twice"]),
    ],
)
def test_a_bad_option_in_the_file_is_refused_at_its_line(damage, analysis, words):
    assert damage(analysis=analysis).refused(*words)


def test_an_option_of_another_command_is_named(damage):
    ran = damage(analysis={"criterion": "findley"})
    assert (ran.codes, "it is for fatigue plane" in ran.err) == (["unused-option"], True)


def test_a_listed_spectrum_keeps_its_analysis(fatigue, damage):
    keys = {"analysis": {"pair_rule": "range", "load_factor": True}, "accept": {"near-tie": "Seen"}}
    expected = damage(**keys).json
    listed = text("listed.json", fatigue("loads", "spectrum.yaml").out)
    assert fatigue("damage", "export.h5", "-s", listed).json == expected
