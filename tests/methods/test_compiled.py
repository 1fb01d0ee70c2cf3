import shutil
from pathlib import Path

from tests.samples import ROOT, plain_hdf5, uniaxial


def test_the_cache_follows_an_inlined_function_and_survives_being_damaged(shell):
    shutil.copytree(ROOT / "fatigue_cli", "fatigue_cli")
    command = f"NUMBA_CACHE_DIR=cache python -m fatigue_cli stress {plain_hdf5(uniaxial([90]))}"
    assert round(shell(command).json["steps"][0]["max_principal"]) == 90

    cached = list(Path("cache").rglob("*.nb[ic]"))
    assert cached
    for file in cached:
        file.write_bytes(file.read_bytes()[:100])
    assert round(shell(command).json["steps"][0]["max_principal"]) == 90

    source = Path("fatigue_cli/methods/tensors.py")
    source.write_text(source.read_text().replace("1.0 * f[k],", "2.00 * f[k],"))
    assert round(shell(command).json["steps"][0]["max_principal"]) == 180


def test_it_runs_where_no_cache_can_be_written(shell):
    shutil.copytree(ROOT / "fatigue_cli", "fatigue_cli", ignore=lambda *_: ["__pycache__"])
    Path("fatigue_cli/methods/__pycache__").touch()
    nowhere = "NUMBA_CACHE_DIR=/dev/null/a XDG_CACHE_HOME=/dev/null/b HOME=/dev/null"
    ran = shell(f"{nowhere} python -m fatigue_cli stress {plain_hdf5(uniaxial([90]))}")
    assert (round(ran.json["steps"][0]["max_principal"]), ran.err) == (90, "")
