"""Run another project's reader in a process of its own, since those print, abort and exit."""

import json
import logging
import os
import subprocess
import sys
import zipfile
from collections.abc import Iterable, Mapping
from importlib import import_module
from typing import Any

import numpy as np

from fatigue_cli.formats.scratch import copying, scratch_file
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError

_REFUSED, _NO_ROOM = 65, 74


class Refusal(Exception):
    """Raised in the child, with the cause to tell the user, and perhaps a remedy of its own."""


def arrays_from(
    module: str, source: Source, sources: Sources, remedy: str, **options: object
) -> Mapping[str, Array]:
    """What `arrays(path, **options)` of that module yields, by name, read from disk on demand."""
    with copying(source.name):
        store = sources.enter_context(scratch_file())
        request = json.dumps([module, str(source.path), str(store), options])
        command = [sys.executable, "-P", "-m", __name__, request]
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
        error_lines = done.stderr.decode(errors="replace").strip().splitlines()
        last_error_line = "".join(error_lines[-1:])[:1000]
        if done.returncode == _NO_ROOM:
            raise OSError(0, last_error_line)
    if done.returncode:
        failure = (
            f"it ended on signal {-done.returncode}" if done.returncode < 0 else last_error_line
        )
        if done.returncode != _REFUSED:
            raise InputError(source.name, f"its reader failed ({failure})", remedy)
        cause, _, own_remedy = last_error_line.partition("\t")
        raise InputError(source.name, cause, own_remedy or remedy)
    return sources.enter_context(np.load(store))


def _store(path: str, arrays: Iterable[tuple[str, Any]]) -> None:
    with open(path, "r+b") as file, zipfile.ZipFile(file, "w") as archive:
        for name, values in arrays:
            try:
                with archive.open(f"{name}.npy", "w", force_zip64=True) as entry:
                    np.save(entry, values, allow_pickle=False)
            except OSError as error:
                _end(_NO_ROOM, str(error.strerror))


def _end(status: int, message: str) -> None:
    print(f"\n{message}", file=sys.stderr, flush=True)
    os._exit(status)


if __name__ == "__main__":
    from fatigue_cli.formats.readers import child

    logging.disable()
    worker, export, target, settings = json.loads(sys.argv[1])
    try:
        _store(target, import_module(worker).arrays(export, **settings))
    except child.Refusal as refusal:
        _end(_REFUSED, "\t".join(refusal.args))
    except Exception as error:
        _end(1, " ".join(f"{type(error).__name__}: {error}".split()))
