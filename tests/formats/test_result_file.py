from pathlib import Path

import h5py
import numpy as np
import pytest
import xxhash

from benchmarks.workload import write_with_mesh
from fatigue_cli import __version__
from tests import patch, reference
from tests.ramp import ramp
from tests.samples import DATA, PATCH, spectrum

VERSION_1 = DATA / "version-1"


def test_the_provenance_is_enough_to_repeat_the_run(fatigue):
    first = fatigue("damage", PATCH, "-s", spectrum(), "--pair-rule", "range", "-o", "d.h5").json
    Path("spectrum.yaml").unlink()
    record = fatigue("report", "d.h5").json["provenance"]
    assert record["version"] == __version__
    assert record["command"].endswith("-s spectrum.yaml --pair-rule range -o d.h5")
    content = PATCH.read_bytes()
    digest = xxhash.xxh3_128_hexdigest(content)
    assert {"name": str(PATCH), "bytes": len(content), "xxh3_128": digest} in record["inputs"]
    again = "-s", spectrum(**record["spectrum"]), "--pair-rule", record["options"]["pair_rule"]
    assert fatigue("damage", PATCH, *again).json["max_damage"] == first["max_damage"]


def test_files_of_version_1_still_open_and_give_the_same_damage(fatigue, columns):
    life = reference.cycle(patch.stress(), -2 * patch.stress(), reference.SHEET)[1]
    expected = pytest.approx(2 * 160_000 / life, rel=2e-3)
    report = fatigue("report", VERSION_1 / "damage.h5", "-o", "d.png", "-o", "d.csv").json
    assert report["max_damage"] == expected
    assert report["hot_spots"][0]["cycles"][0]["name"] == "Reversal"
    assert columns("d.csv")["damage"].tolist() == [expected] * 63
    again = fatigue("damage", VERSION_1 / "stress.h5", "-s", VERSION_1 / "spectrum.yaml").json
    assert again["max_damage"] == pytest.approx(report["max_damage"], rel=1e-9)


def test_a_newer_version_is_refused(fatigue):
    fatigue("damage", PATCH, "-s", spectrum(), "-o", "d.h5")
    with h5py.File("d.h5", "r+") as file:
        file["fatigue"].attrs["format_version"] = 3
    assert fatigue("report", "d.h5").refused("version 3", "Upgrade")


@pytest.mark.parametrize("dataset", ["fatigue/steps/2/stress", "VTKHDF/Points"])
def test_a_changed_value_is_noticed(fatigue, dataset):
    fatigue("stress", PATCH, "-o", "s.h5")
    with h5py.File("s.h5", "r+") as file:
        file[dataset][5, 1] = np.nextafter(file[dataset][5, 1], 1e9)
    assert fatigue("damage", "s.h5", "-s", spectrum()).refused(dataset, "not those")


def test_a_damage_result_is_no_export_and_an_export_is_no_result(fatigue):
    assert fatigue("stress", VERSION_1 / "damage.h5").refused("no stress tensors")
    assert fatigue("report", PATCH).refused("neither a result file")


def test_files_of_version_2_still_open_with_their_parts_and_sets(fatigue):
    stored = DATA / "version-2"
    report = fatigue("report", stored / "damage.h5", "-o", "d.html", "-o", "d.vtu").json
    again = fatigue("damage", stored / "stress.h5", "-s", stored / "spectrum.yaml").json
    assert again["max_damage"] == pytest.approx(report["max_damage"], rel=1e-9)
    assert again["critical_place"] == report["critical_place"]
    tip = fatigue("stress", stored / "stress.h5", "--include", "Tip", "--point", 7).json[
        "at_point"
    ][0]
    assert (tip["place"], tip["sxx"]) == ("RIGHT/7:17", ramp([4, 1, 1])[0])


def test_a_file_of_stresses_needs_only_its_steps_to_be_an_export(fatigue):
    write_with_mesh(Path("bare.h5"), np.ones((2, 8, 6)), (2, 2, 2))
    assert fatigue("stress", "bare.h5").json["steps"][1]["max_mises"] == pytest.approx(3)
    assert fatigue("report", "bare.h5", "-o", "a.md").refused("its summary is not one")
