"""How kernels are compiled and cached.

There are no fast-math flags: they would drop NaN checks, and let a vector loop round differently
from its scalar tail, so that a result would depend on the block size.
"""

import os
import tempfile
from collections.abc import Callable
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def inlined(function: Function) -> Function:
    """A function of scalars that becomes part of the kernels that call it."""
    return numba.njit(forceinline=True, error_model="numpy", no_cfunc_wrapper=True)(function)


def kernel(function: Function) -> Function:
    """A loop over arrays. It releases the GIL, and is kept on disk where that is possible."""
    folder = _cache_folder()
    users_own, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder or ""
    try:
        return numba.njit(nogil=True, error_model="numpy", cache=folder is not None)(function)
    finally:
        numba.config.CACHE_DIR = users_own


@cache
def _cache_folder() -> str | None:
    """A writable folder named after the source of all methods.

    Numba watches only the file of the kernel itself. After an update of a function that the
    kernel inlines from another file, it would go on running the old formula.
    """
    methods = Path(__file__).parent
    source = sha256(b"".join(path.read_bytes() for path in sorted(methods.rglob("*.py"))))
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for root in (os.environ.get("NUMBA_CACHE_DIR"), user_cache, str(methods / "__pycache__")):
        if root and not root.startswith("~"):
            folder = Path(root, "fatigue", source.hexdigest()[:16])
            try:
                folder.mkdir(parents=True, exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
            except OSError:
                continue
            return str(folder)
    return None
