"""How kernels are compiled and cached.

There are no fast-math flags: they would drop NaN checks, and let a vector loop round differently
from its scalar tail, so that a result would depend on the block size.
"""

import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

Function = TypeVar("Function", bound=Callable[..., Any])


def inlined(function: Function) -> Function:
    """A function of scalars that becomes part of the kernels that call it."""
    return numba.njit(forceinline=True, error_model="numpy", no_cfunc_wrapper=True)(function)


def kernel(function: Function) -> Function:
    """A loop over arrays. It releases the GIL, and is kept on disk where that is possible."""
    dispatcher = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    if folder := _cache_folder():
        users_own, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder
        try:
            with suppress(Exception):
                dispatcher._cache = _Cache(function)
        finally:
            numba.config.CACHE_DIR = users_own
    return dispatcher


class _Cache(FunctionCache):  # type: ignore[misc]
    """Numba's cache, made quick to load and unable to fail a run. At worst, a kernel compiles."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba would first import its whole library of functions, which takes longer than summing
        # a million points. Finished machine code needs only the runtime.
        try:
            rtsys.initialize(context)
            loaded = self._load_overload(signature, context)
            # Two first runs at once can leave the index of one with the code of the other.
            return loaded if loaded and tuple(loaded.signature.args) == tuple(signature) else None
        except Exception:
            with suppress(Exception):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)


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
