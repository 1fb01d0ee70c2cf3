"""Opening and creating HDF5 files so that a damaged file or a full disk is a clear error."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from math import ceil, prod
from typing import Any, BinaryIO

import h5py

from fatigue_cli.formats.hdf5_trial import how_it_fails
from fatigue_cli.formats.memory import require_room
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.text import decode
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError

COPY_AGAIN = "It is cut short or damaged: write or copy it again."
_DAMAGE = OSError, LookupError, ValueError, RuntimeError, TypeError, AttributeError, StopIteration
_CHUNK_CACHE_BYTES = 2**26
_MOST_SLICED_CHUNK_ROWS = 2**16


@contextmanager
def reading(name: str) -> Iterator[None]:
    """h5py reports damage through any of these exceptions."""
    try:
        yield
    except _DAMAGE as error:
        reason = " ".join(str(error).strip("'\"").split())
        raise InputError(name, f"it cannot be read as HDF5 ({reason})", COPY_AGAIN) from None


def open_file(source: Source, sources: Sources) -> Any:
    """The files that it links to become inputs too."""
    root = _opened(source, sources)
    reached, waiting = {source.path.resolve()}, [(source, root)]
    while waiting:
        for linked in _linked_files(*waiting.pop(), sources):
            if linked.path.resolve() not in reached and h5py.is_hdf5(linked.path):
                reached.add(linked.path.resolve())
                waiting.append((linked, _opened(linked, sources)))
    return root


def has(source: Source, member: str) -> bool:
    _require_readable(source)
    with reading(source.name), h5py.File(source.path, "r") as root:
        return member in root


def _opened(source: Source, sources: Sources) -> Any:
    _require_readable(source)
    with reading(source.name):
        return sources.enter_context(h5py.File(source.path, "r", rdcc_nbytes=_CHUNK_CACHE_BYTES))


def _require_readable(source: Source) -> None:
    if failure := how_it_fails(source.path):
        raise InputError(source.name, f"it cannot be read as HDF5 ({failure})", COPY_AGAIN)


def _linked_files(source: Source, root: Any, sources: Sources) -> list[Source]:
    """Those of its external links. Files that only hold a dataset's values are never read."""
    external: list[bytes] = []

    def add_link(path: bytes, link: Any) -> None:
        if link.type == h5py.h5l.TYPE_EXTERNAL:
            external.append(path)

    def protect_values(_: str, member: Any) -> None:
        if isinstance(member, h5py.Dataset):
            virtual = member.virtual_sources() if member.is_virtual else ()
            files = [one.file_name for one in virtual] + [one[0] for one in member.external or ()]
            for file in files:
                sources.protect(_places_of(file, source), source.name)

    with reading(source.name):
        root.id.links.visit(add_link, info=True)
        named = {os.fsdecode(root.id.links.get_val(path)[0]) for path in external}
        if sources.would_overwrite:
            root.visititems(protect_values)
    linked = []
    for file in sorted(named):
        sources.protect(places := _places_of(file, source), source.name)
        if place := next(filter(os.path.isfile, places), None):
            linked.append(sources.open(os.path.join(".", place) if place == "-" else place))
    return linked


def _places_of(file: str, source: Source) -> list[str]:
    """Where HDF5 looks for a linked file, in its order. A missing path is tried by its name."""
    own_folder, name = str(source.folder), os.path.basename(file) if os.path.isabs(file) else file
    prefixes = os.environ.get("HDF5_EXT_PREFIX", "").replace("${ORIGIN}", own_folder)
    real_folder = str(source.path.resolve().parent)
    folders = [*filter(None, prefixes.split(os.pathsep)), own_folder, ".", real_folder]
    places = [os.path.normpath(os.path.join(folder, name)) for folder in folders]
    return [file, *places] if os.path.isabs(file) else places


def text(stored: object) -> str:
    """An attribute or a name, without its padding."""
    raw = stored.partition(b"\0")[0] if isinstance(stored, bytes) else str(stored).encode()
    return decode(raw).strip()


def whole(dataset: Any, name: str) -> Array:
    with reading(name):
        require_stored(dataset, name)
        require_room(dataset.nbytes, f'{name}, dataset "{dataset.name}"')
        return dataset[()]


def require_stored(dataset: Any, name: str) -> None:
    """HDF5 reads what was never written as zeros, which would pass any part."""
    where = f'{name}, dataset "{dataset.name}"'
    if dataset.is_virtual or dataset.external:
        raise InputError(where, "its values are in other files", "Copy them in with h5repack.")
    if dataset.chunks:
        pairs = zip(dataset.shape, dataset.chunks, strict=True)
        whole = dataset.id.get_num_chunks() >= prod(ceil(size / chunk) for size, chunk in pairs)
    else:
        whole = dataset.id.get_storage_size() >= dataset.nbytes
    if not whole:
        raise InputError(where, f"not all of its {dataset.shape} values were written", COPY_AGAIN)


def is_sliceable(dataset: Any) -> bool:
    """A block of rows of (..., points, components) would unpack a long chunk again and again."""
    return not dataset.chunks or dataset.chunks[-2] <= _MOST_SLICED_CHUNK_ROWS


def read_rows(dataset: Any, name: str, step: tuple[int, ...], rows: slice) -> Array:
    with reading(name):
        return dataset[(*step, rows)]


@contextmanager
def creating(file: BinaryIO) -> Iterator[Any]:
    patient = _PatientFile(file)
    try:
        with h5py.File(patient, "w") as root:
            yield root
    finally:
        if patient.failure:
            raise patient.failure


class _PatientFile:
    """Keeps a failed write for later: the HDF5 library can crash when a write or close fails."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self.failure: OSError | None = None

    def __getattr__(self, name: str) -> Any:
        def attempt(*arguments: Any) -> Any:
            try:
                return 0 if self.failure else getattr(self._file, name)(*arguments)
            except OSError as failure:
                self.failure = failure
                return 0

        getattr(self._file, name)
        return attempt
