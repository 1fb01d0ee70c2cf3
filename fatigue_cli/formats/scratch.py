"""Temporary files, kept in one list so that an interrupt can remove them all."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fatigue_cli.model.errors import OutputError

_in_use: set[Path] = set()


@contextmanager
def scratch_file(folder: Path | None = None) -> Iterator[Path]:
    """A new, empty, hidden file that is gone afterwards unless it was renamed.

    In the shared temporary folder only its owner can read it. Elsewhere it is an output to be,
    and the umask decides.
    """
    path = (folder or Path(tempfile.gettempdir())) / f".fatigue-{os.urandom(8).hex()}.part"
    _in_use.add(path)
    try:
        path.touch(0o666 if folder else 0o600, exist_ok=False)
        yield path
    finally:
        _remove(path)


@contextmanager
def copying(name: str) -> Iterator[None]:
    """Around the writing of a temporary copy of the input `name`."""
    try:
        yield
    except OSError as error:
        cause = f"cannot keep a temporary copy: {error.strerror}"
        raise OutputError(name, cause, "Point TMPDIR at a disk with room.") from None


def remove_scratch_files() -> None:
    for path in list(_in_use):
        _remove(path)


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
    _in_use.discard(path)
