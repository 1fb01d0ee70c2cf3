"""Do the tests notice a wrong formula? Change one token of `methods/` at a time, and run them.

    python -m benchmarks.mutants --seed 1 --count 100

It works on copies of the checkout. A mutant that survives is printed with its line. Read each one:
a change of a tile's size or of a search's starting point may alter no result.
"""

import argparse
import ast
import os
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from pathlib import Path
from queue import Queue
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
METHODS = Path("fatigue_cli/methods")
SECONDS_FOR_A_MUTANT = 300
"""A mutant that makes a loop endless is caught too."""

TESTS = {
    "contact": "methods/contact analyses/test_contact*",
    "crack": "methods/crack analyses/test_crack*",
    "distance": "methods/distance analyses/test_distance*",
    "sampling": "methods/sampling analyses/test_distance* analyses/test_contact_exports*",
    "low_cycle": "methods/low_cycle analyses/test_low_cycle*",
    "plane": "methods/plane analyses/test_plane* analyses/test_contact_life*",
    "spectral": "methods/spectral analyses/test_spectral* methods/crack/test_markov*",
    "sn_fit.py": "methods/test_sn_fit* analyses/test_fit*",
    "pin.py": "analyses/test_pin*",
    "averaging.py": "analyses/test_scope*",
    "surface.py": "methods/test_surface* analyses/test_scope*",
    "cycle_statistics.py": "methods/test_signed_stress* analyses/test_rainflow*",
}
"""The tests of each folder or module. Leaving tests out can only lower the score."""
OTHER_TESTS = "methods/test_* analyses/test_damage* analyses/test_events* analyses/test_factors*"
LAST_TESTS = "analyses/test_where_features_meet*"

_OPERATORS = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.Pow: ast.Mult,
    ast.Lt: ast.Gt,
    ast.LtE: ast.Gt,
    ast.Gt: ast.Lt,
    ast.GtE: ast.Lt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.USub: ast.UAdd,
}
_OPPOSITES = [("min", "max"), ("minimum", "maximum"), ("argmin", "argmax"), ("sin", "cos")]
_FUNCTIONS = dict(_OPPOSITES) | {second: first for first, second in _OPPOSITES}


class Mutant(NamedTuple):
    file: Path
    original: ast.AST
    changed: ast.AST

    def applied_to(self, source: str) -> str:
        lines, node = source.encode().splitlines(keepends=True), self.original
        before = b"".join(lines[: node.lineno - 1]) + lines[node.lineno - 1][: node.col_offset]
        after = lines[node.end_lineno - 1][node.end_col_offset :] + b"".join(
            lines[node.end_lineno :]
        )
        text = ast.unparse(self.changed)
        if isinstance(node, ast.expr):
            text = f"({text})"
        return before.decode() + text + after.decode()

    def __str__(self) -> str:
        change = " -> ".join(ast.unparse(node) for node in (self.original, self.changed))
        return f"{self.file.relative_to(METHODS)}:{self.original.lineno}: {change}"


def mutants_of(file: Path) -> Iterator[Mutant]:
    """Within the bodies of functions: an operator, a number, or a function for its opposite."""
    functions = [
        node
        for node in ast.walk(ast.parse((ROOT / file).read_text()))
        if isinstance(node, ast.FunctionDef)
    ]
    nodes = (node for function in functions for line in function.body for node in ast.walk(line))
    for node in dict.fromkeys(nodes):
        if (changed := _changed(node)) is not None:
            yield Mutant(file, node, changed)


def _changed(original: ast.AST) -> ast.AST | None:
    match node := deepcopy(original):
        case ast.BinOp() | ast.UnaryOp() | ast.AugAssign() if type(node.op) in _OPERATORS:
            node.op = _OPERATORS[type(node.op)]()
        case ast.Compare() if type(node.ops[0]) in _OPERATORS:
            node.ops[0] = _OPERATORS[type(node.ops[0])]()
        case ast.Constant() if type(node.value) in (int, float):
            node.value += 1
        case ast.Call(func=ast.Name(id=name)) if name in _FUNCTIONS:
            node.func.id = _FUNCTIONS[name]
        case ast.Call(func=ast.Attribute(attr=name)) if name in _FUNCTIONS:
            node.func.attr = _FUNCTIONS[name]
        case ast.Call(func=ast.Name(id="abs") | ast.Attribute(attr="abs"), args=[argument]):
            return argument
        case _:
            return None
    return node


def tests_pass(copy: Path, patterns: str, seconds: float | None) -> bool:
    files = [path for pattern in patterns.split() for path in sorted(copy.glob(f"tests/{pattern}"))]
    command = [sys.executable, "-m", "pytest", "-xq", "-p", "no:cacheprovider", *files]
    environment = os.environ | {"PYTHONPATH": str(copy), "PYTHONDONTWRITEBYTECODE": "1"}
    try:
        done = subprocess.run(
            command, cwd=copy, env=environment, capture_output=True, timeout=seconds
        )
    except subprocess.TimeoutExpired:
        return False
    return done.returncode == 0


def tests_of(mutant: Mutant) -> str:
    return f"{TESTS.get(mutant.file.relative_to(METHODS).parts[0], OTHER_TESTS)} {LAST_TESTS}"


def is_caught(mutant: Mutant, idle_copies: Queue[Path]) -> bool:
    copy = idle_copies.get()
    path = copy / mutant.file
    source, status = path.read_text(), path.stat()
    try:
        path.write_text(mutant.applied_to(source))
        caught = not tests_pass(copy, tests_of(mutant), SECONDS_FOR_A_MUTANT)
    finally:
        path.write_text(source)
        # With its old time, the file's compiled kernels are found again.
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
        idle_copies.put(copy)
    print("caught  " if caught else "SURVIVED", mutant, flush=True)
    return caught


def copy_of_checkout(folder: Path) -> Path:
    ignored = shutil.ignore_patterns(".*", "build", "__pycache__")
    copy = Path(shutil.copytree(ROOT, folder / ROOT.name, ignore=ignored))
    for neighbour in ROOT.parent.iterdir():  # Tests look for other people's files there.
        if neighbour != ROOT:
            (folder / neighbour.name).symlink_to(neighbour)
    return copy


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--only", default="", metavar="TEXT", help="only mutants that show this")
    options = parser.parse_args()
    files = sorted(path.relative_to(ROOT) for path in (ROOT / METHODS).rglob("*.py"))
    every = [mutant for file in files for mutant in mutants_of(file) if options.only in str(mutant)]
    sample = random.Random(options.seed).sample(every, min(options.count, len(every)))
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(options.jobs) as pool:
        copies = [copy_of_checkout(Path(scratch, str(job))) for job in range(options.jobs)]
        patterns = " ".join(dict.fromkeys(" ".join(map(tests_of, sample)).split()))
        if not all(pool.map(lambda copy: tests_pass(copy, patterns, None), copies)):
            sys.exit("The tests fail with no mutant.")
        idle_copies: Queue[Path] = Queue()
        for copy in copies:
            idle_copies.put(copy)
        caught = sum(pool.map(lambda mutant: is_caught(mutant, idle_copies), sample))
    print(f"Caught {caught} of {len(sample)}, drawn from {len(every)}.")


if __name__ == "__main__":
    main()
