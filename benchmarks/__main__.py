"""Print every figure as a Markdown table. Name `kernels` or `commands` to run only those."""

import sys
import tempfile
from pathlib import Path

from benchmarks import commands, kernels, workload

stress = workload.tensors()
print("| Figure | Measured | Target | Medians |\n|---|---|---|---|")
with tempfile.TemporaryDirectory() as folder:
    groups = {
        "kernels": kernels.figures(stress),
        "commands": commands.figures(stress, Path(folder)),
    }
    for name in sys.argv[1:] or groups:
        for figure in groups[name]:
            print(figure.row(), flush=True)
