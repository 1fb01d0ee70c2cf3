"""How kernels are compiled and cached.

No kernel may reorder a sum: a vector loop would then round differently from its scalar tail, and a
result would depend on the block size.
"""

import io
import os
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import xxhash
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.compiler import Compiler
from numba.core.runtime import rtsys

Function = TypeVar("Function", bound=Callable[..., Any])
_SEAL_BYTES = 16
_ALWAYS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
"""No kernel makes an array. So none need count references, which is slow to run and to compile."""
_FINITE = {"nnan", "nsz", "contract"}
_IMPORT = re.compile(r"^from (fatigue_cli[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def inlined(function: Function) -> Function:
    """A function of scalars that becomes part of the kernels that call it."""
    return cast(Function, _Inlined(function))


def finite_inlined(function: Function) -> Function:
    """The same, for a `finite_kernel`."""
    return cast(Function, _Inlined(function, fastmath=_FINITE))


def kernel(function: Function) -> Function:
    """A loop over arrays. It releases the GIL, and is kept on disk where that is possible."""
    return _kept(function)


def finite_kernel(function: Function) -> Function:
    """A kernel that never meets a NaN. Its `max` vectorises, and a * b + c rounds only once."""
    return _kept(function, fastmath=_FINITE)


def is_yet_to_be_kept(module: str) -> bool:
    """Whether a module's kernels can be kept on disk, and none has been."""
    folder = _cache_folder(module)
    return folder is not None and not any(Path(folder).rglob("*.nbi"))


def _kept(function: Function, **options: Any) -> Function:
    dispatcher = numba.njit(nogil=True, pipeline_class=_OptimisedOnce, **_ALWAYS, **options)(
        function
    )
    if folder := _cache_folder(function.__module__):
        users_own, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder
        try:
            with suppress(Exception):
                dispatcher._cache = _Cache(function)
        finally:
            numba.config.CACHE_DIR = users_own
    return dispatcher


class _OptimisedOnce(Compiler):  # type: ignore[misc]
    """Numba optimises each function alone, then with all that it calls, and again in each caller.

    A first run is much quicker with only the last of those. If numba renames the step that is left
    out here, it merely takes that step again.
    """

    left_out = "_optimize_functions"

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        library = self.state.targetctx.codegen().create_library(function.__qualname__)
        library.enable_object_caching()
        setattr(library, self.left_out, lambda *_: None)
        self.state.library = library
        return super().compile_extra(function)


class _OptimisedByItsCaller(_OptimisedOnce):
    left_out = "_optimize_final_module"


class _Inlined:
    """Kernels get a form that Python cannot call, which is half as much to compile."""

    def __init__(self, function: Callable[..., Any], **options: Any) -> None:
        options |= _ALWAYS | {"forceinline": True}
        bare = {"no_cpython_wrapper": True, "pipeline_class": _OptimisedByItsCaller}
        self._for_python = numba.njit(**options)(function)
        self._for_kernels = numba.njit(**options, **bare)(function)
        self._numba_type_ = numba.typeof(self._for_kernels)

    def __call__(self, *arguments: Any) -> Any:
        return self._for_python(*arguments)


class _SealedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """Each file ends in a digest of its name and content. Damaged machine code is never run."""

    @contextmanager
    def _open_for_write(self, path: str) -> Iterator[io.BytesIO]:
        yield (content := io.BytesIO())
        with super()._open_for_write(path) as file:
            file.write(content.getvalue() + _seal(path, content.getvalue()))

    def _load_index(self) -> Any:
        return super()._load_index() if _is_sealed(self._index_path) else {}

    def _load_data(self, name: str) -> Any:
        return super()._load_data(name) if _is_sealed(self._data_path(name)) else None


def _seal(path: str, content: bytes) -> bytes:
    return xxhash.xxh3_128_digest(os.fsencode(os.path.basename(path)) + content)


def _is_sealed(path: str) -> bool:
    try:
        stored = Path(path).read_bytes()
    except OSError:
        return False
    return stored[-_SEAL_BYTES:] == _seal(path, stored[:-_SEAL_BYTES])


class _Cache(FunctionCache):  # type: ignore[misc]
    """Numba's cache, made quick to load and unable to fail a run. At worst, a kernel compiles."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file.__class__ = _SealedFiles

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
def _cache_folder(module: str) -> str | None:
    """A writable folder named after the source of a module, and of all that it imports from ours.

    Numba watches only the file of the kernel itself. After an update of a function that the
    kernel inlines from another file, it would go on running the old formula.
    """
    reached, waiting = set(), [module]
    while waiting:
        if (name := waiting.pop()) not in reached:
            reached.add(name)
            waiting += _imported_by(name)
    source = sha256(b"".join(_source(name) for name in sorted(reached)))
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    beside = str(Path(__file__).parent / "methods/__pycache__")
    for root in (os.environ.get("NUMBA_CACHE_DIR"), user_cache, beside):
        if root and not root.startswith("~"):
            folder = Path(root, "fatigue", source.hexdigest()[:16])
            try:
                folder.mkdir(parents=True, exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
            except OSError:
                continue
            return str(folder)
    return None


@cache
def _imported_by(module: str) -> list[str]:
    """Each `from a import b` gives a and a.b, since b may be a module too."""
    return [
        name
        for origin, names in _IMPORT.findall(_source(module).decode())
        for name in (origin, *(f"{origin}.{each}" for each in re.findall(r"\w+", names)))
        if _source(name)
    ]


@cache
def _source(module: str) -> bytes:
    """Empty for a name that is no module."""
    path = getattr(sys.modules.get(module), "__file__", None)
    return Path(path).read_bytes() if path else b""
