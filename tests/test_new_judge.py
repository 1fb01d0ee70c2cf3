"""The judge that docs/architecture.md shows is added to a copy of the package, as it says."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from tests.samples import ROOT


def test_one_file_and_one_line_make_a_judge_that_passes_the_common_checks():
    page = (ROOT / "docs/architecture.md").read_text()
    source, line = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    for folder in ("fatigue_cli", "tests"):
        shutil.copytree(ROOT / folder, folder, ignore=shutil.ignore_patterns("data"))
    Path("fatigue_cli/analyses/damage/mises.py").write_text(source)
    registry = Path("fatigue_cli/analyses/registry.py")
    registry.write_text(registry.read_text().replace("JUDGES = {\n", f"JUDGES = {{\n{line}"))
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "tests/test_every_judge.py", "-k", "mises-range"],
        env=os.environ | {"PYTHONPATH": os.getcwd()},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout
    assert int(re.search(r"(\d+) passed", done.stdout)[1]) > 20
