"""Damage sound files at random. Each must then give a result or a refusal, and nothing else.

    python -m benchmarks.fuzz FAMILY [--minutes 10] [--seed 0] [--keep FOLDER]

It needs the extra `test`. Each case runs in a forked process, under a cap on memory and time. The
first case of each kind of failure is kept in the folder, with its command and its traceback.
"""

import argparse
import os
import re
import resource
import shutil
import signal
import sys
import tempfile
import time
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

from fatigue_cli.cli.main import run
from tests import loggers, own_exports
from tests.formats.test_rpc3 import recording
from tests.formats.test_ways_of_saving import KINDS, MATERIAL
from tests.samples import DATA, ROOT
from tests.saving import save_at_random

MOST_SECONDS, MOST_BYTES = 15, 4 * 2**30
_TOKENS = [
    *b"0 -1 1 2 1e308 1e-320 nan inf 99999999999999999999 2147483648 65536 0.0 -0 1,5 #N/A".split(),
    *b"#### [ ] ( ) { } \" ' , ; | : & * < > / - % # = ksi kN Total max log null true".split(),
    *(b"", b" ", b"\n", b"\t", b"\0", b"\xff\xfe", "\u00b2".encode(), "\u0663".encode()),
]
_SOLVED = "material: m.yaml\nload_cases: {a: {step: 1}, b: {step: 2}}\n"
_BULK = """BEGIN BULK
CORD2C  1       0       0.      0.      0.      0.      0.      1.
        1.      0.      0.
GRID,1,,0.,0.,0.
GRID    2       1       1.      0.      0.
GRID*   3                               0.              1.-0
*       0.
GRID,4,,0.,0.,1.
CTETRA,1,1,1,2,3,4
CTRIA3  2       1       1       2       3
ENDDATA
"""


class Case(NamedTuple):
    """`files` are those that may be damaged."""

    command: list[str]
    files: list[str]


def _tables(as_workbooks: bool) -> Iterator[Callable[[], Case]]:
    commands = {
        "psd": "spectral t.csv -m m.yaml",
        "s-n": "material fit t.csv",
        "stress": "stress t.csv",
        "load table": "loads loads.yaml",
        "cycle table": "loads cycles.yaml",
        "fretting": "contact life t.csv -m Al4Cu",
    }

    def case(kind: str, seed: int) -> Case:
        Path("m.yaml").write_text(MATERIAL)
        Path("cycles.yaml").write_text(f"{_SOLVED}cycle_table: t.csv")
        Path("loads.yaml").write_text(
            f"{_SOLVED}load_table: {{file: t.csv, channels: {{Fz: a, Mx: b}}}}\n"
            "cycles: [{between: [taxi, tow], count: 1}]"
        )
        for attempt in range(100):
            save_at_random(KINDS[kind][0], "t.csv", f"{seed} {attempt}")
            if zipfile.is_zipfile("t.csv") == as_workbooks:
                break
        command = commands.get(
            kind, "loads --rainflow t.csv" + (" --gaps split" if seed % 2 else "")
        )
        return Case(command.split(), ["t.csv"])

    for kind in KINDS:
        yield from (lambda k=kind, seed=seed: case(k, seed) for seed in range(8))


def _signal(write: Callable[[], str]) -> Callable[[], Case]:
    return lambda: Case(["loads", "--rainflow", (name := write()), "--channel", "Fz"], [name])


def _typed(command: str) -> Callable[[], Case]:
    def case() -> Case:
        shutil.copytree(ROOT / "configs", ".", dirs_exist_ok=True)
        return Case(command.split(), [word for word in command.split() if word.endswith(".yaml")])

    return case


def _export(name: str) -> Callable[[], Case]:
    def case() -> Case:
        write, options, _ = own_exports.EXPORTS[name]
        command = ["stress", str(write()), "-o", "out.h5"]
        command += [word for field in options.get("fields", ()) for word in ("--field", field)]
        command += ["--mesh", options["mesh"]] if "mesh" in options else []
        return Case(command, sorted(os.listdir()))

    return case


def _exports(pattern: str) -> list[Callable[[], Case]]:
    return [_export(name) for name in own_exports.EXPORTS if re.match(pattern, name)]


def _stored(command: str, path: str) -> Callable[[], Case]:
    return lambda: Case([command, (name := shutil.copy(DATA / path, Path(path).name))], [name])


def _bulk_data() -> Case:
    Path("a.bdf").write_text(_BULK)
    Path("s.csv").write_text("node,sxx\n1,1.5\n2,2\n3,3\n4,4\n")
    return Case(["stress", "s.csv", "--mesh", "a.bdf", "-o", "out.vtu"], ["a.bdf"])


FAMILIES = {
    "tables": [*_tables(as_workbooks=False)],
    "loggers": [
        *_tables(as_workbooks=True),
        *map(_signal, (loggers.campbell, loggers.labview, loggers.segments, recording) * 12),
    ],
    "yaml": [
        *map(_typed, ("loads nose-gear.yaml", "loads hard-landings.yaml", "pin pin.yaml")),
        *map(_typed, ("material show notch-alloy.yaml", "material show 7075-t6.yaml")),
        *map(_typed, ("crack crack.yaml", "contact life fretting.yaml")),
    ],
    "solver-text": [
        *_exports("abaqus|ansys|frd|calculix"),
        *(_stored("stress", f"calculix/{name}") for name in ("kinds.frd", "harmonic.dat")),
        _stored("stress", "binary.frd"),
        _bulk_data,
    ],
    "meshes": _exports("pvd|legacy|xdmf in xml|gmsh.*stress|gmsh 4.1|exodus 3"),
    "hdf5": [
        *_exports("vtkhdf|xdmf$|exodus 4|med|msc|vmap"),
        *(_stored("report", f"version-{version}/damage.h5") for version in (1, 2, 2)),
        _stored("stress", "version-2/stress.h5"),
    ],
}


def damaged(content: bytes, random: Random) -> bytes:
    for _ in range(random.choice([1, 1, 1, 2, 4])):
        content = _changed(content, random) or b" "
    return content


def _changed(content: bytes, random: Random) -> bytes:
    at, lines = random.randrange(len(content)), content.splitlines(keepends=True)
    is_binary, line = content.count(0) > len(content) / 20, random.randrange(len(lines))
    match random.randrange(3 if is_binary else 9):
        case 0:
            return (
                content[:at] + bytes([content[at] ^ 1 << random.randrange(8)]) + content[at + 1 :]
            )
        case 1:
            word = random.choice([b"\xff" * 4, bytes(4), b"\xff\xff\xff\x7f", random.randbytes(4)])
            return content[:at] + word + content[at + 4 :]
        case 2 if random.random() < 0.2:
            return content[:at]
        case 3:
            return b"".join(lines[:line] + lines[line + 1 :])
        case 4:
            return b"".join([*lines[:line], random.choice(lines), *lines[line:]])
        case 5:
            return (
                content[:at] + random.choice(_TOKENS) * random.choice([1, 1, 3000]) + content[at:]
            )
    words = list(re.finditer(rb"[-\w.+]+", content))
    if not words:
        return content
    word, token = random.choice(words), random.choice([*_TOKENS, random.choice(words)[0]])
    if is_binary or random.random() < 0.5:  # So that fields of a fixed width keep their places.
        token = token.rjust(len(word[0]))[: len(word[0])]
    return content[: word.start()] + token + content[word.end() :]


def _damage_file(path: Path, random: Random) -> None:
    """A workbook is mostly damaged within, since its checksums would stop anything else."""
    if not zipfile.is_zipfile(path) or random.random() < 0.2:
        path.write_bytes(damaged(path.read_bytes(), random))
        return
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = random.choice([name for name in parts if "sheet1" in name or "Strings" in name])
    with zipfile.ZipFile(path, "w") as archive:
        for each, content in (parts | {name: damaged(parts[name], random)}).items():
            archive.writestr(each, content)


def outcome(command: list[str]) -> tuple[int, str]:
    """The exit status, or minus the signal, and all that went to standard error."""
    with tempfile.TemporaryFile() as errors:
        if (child := os.fork()) == 0:
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            os.dup2(errors.fileno(), 2)
            resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
            signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS)
            os._exit(run(command))
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        errors.seek(0)
        return status, errors.read().decode(errors="replace")


def _kind_of_failure(status: int, errors: str) -> str | None:
    """A warning of Python's own, such as an overflow, would go with a result that is no number."""
    if status in (0, 1, 2):
        leaked = re.search(r"(\w+\.py:\d+): (\w*Warning)", errors)
        return leaked and f"{leaked[2]} {leaked[1]}"
    places = re.findall(r'fatigue_cli/([\w/]+)\.py", line (\d+)', errors)
    return f"status {status} " + (":".join(places[-1]) if places else "")


def fuzz(family: str, minutes: float, seed: int, keep: Path) -> Counter[str]:
    os.environ["FATIGUE_TRACEBACK"] = "1"
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as work:
        os.environ["FATIGUE_JOURNALS"] = work
        cases = [_sound(Path(work, str(k)), make) for k, make in enumerate(FAMILIES[family])]
        end, random = time.monotonic() + 60 * minutes, Random(f"{family} {seed}")
        while time.monotonic() < end:
            folder, case = random.choice(cases)
            os.chdir(folder)
            file = Path(random.choice(case.files))
            sound = file.read_bytes()
            _damage_file(file, random)
            status, errors = outcome(case.command)
            kind = _kind_of_failure(status, errors)
            if kind and not counts[kind]:
                kept = shutil.copytree(folder, keep / f"{family}-{seed}-{counts.total()}")
                (kept / "failure.txt").write_text(
                    f"{' '.join(case.command)}\n{file}\n{kind}\n{errors}"
                )
            counts[kind or ("refused" if status == 2 else "result")] += 1
            file.write_bytes(sound)
        os.chdir(keep)
    return counts


def _sound(folder: Path, make: Callable[[], Case]) -> tuple[Path, Case]:
    """It is run once here, so that its modules and kernels are loaded before any fork."""
    folder.mkdir()
    os.chdir(folder)
    case, streams = make(), (sys.stdout, sys.stderr)
    with open(os.devnull, "w") as sys.stdout, tempfile.TemporaryFile("w+") as sys.stderr:
        status, _ = run(case.command), sys.stderr.seek(0)
        errors = sys.stderr.read()
    sys.stdout, sys.stderr = streams
    assert status == 0, errors
    return folder, case


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, default=Path("build/fuzz"))
    given = parser.parse_args()
    given.keep.mkdir(parents=True, exist_ok=True)
    tally = fuzz(given.family, given.minutes, given.seed, given.keep.resolve())
    print(given.family, dict(tally))
    sys.exit(bool(tally.keys() - {"result", "refused"}))
