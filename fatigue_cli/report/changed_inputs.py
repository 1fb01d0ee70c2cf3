"""What differs between the inputs and the settings of two runs."""

from collections.abc import Iterator

from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.baseline import ChangedInput

_OF_THE_RUN = ("command", "created", "inputs", "program", "run")


def changed_inputs(new: Json, old: Json) -> list[ChangedInput]:
    """The differences between two provenances. A file counts by its content, not by its name."""
    changes = []
    digests = [
        {entry["xxh3_128"]: entry["name"] for entry in run.get("inputs", ())} for run in (new, old)
    ]
    now, before = (
        [name for digest, name in ours.items() if digest not in theirs]
        for ours, theirs in (digests, digests[::-1])
    )
    if now or before:
        changes.append(ChangedInput(what="files whose content differs", baseline=before, value=now))
    ours, theirs = (
        dict(_leaves({key: run[key] for key in run if key not in _OF_THE_RUN}, ""))
        for run in (new, old)
    )
    return changes + [
        ChangedInput(what=path, baseline=theirs.get(path), value=ours.get(path))
        for path in ours | theirs
        if ours.get(path) != theirs.get(path) and (ours.get(path) or theirs.get(path))
    ]


def _leaves(value: object, path: str) -> Iterator[tuple[str, object]]:
    """Each setting by its path. `occurrences` and a file's `analysis` only repeat others."""
    if isinstance(value, list) and value and all(isinstance(entry, dict) for entry in value):
        names = [entry.get("name") for entry in value]
        by_name = all(isinstance(name, str) for name in names) and len(set(names)) == len(names)
        value = dict(zip(names if by_name else range(1, len(value) + 1), value, strict=True))
    if isinstance(value, dict):
        for key, entry in value.items():
            if key not in ("occurrences", "analysis"):
                yield from _leaves(entry, f"{path}: {key}" if path else str(key))
    else:
        yield path, value
