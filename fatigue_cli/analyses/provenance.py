"""What it takes to repeat a run."""

from datetime import UTC, datetime

from fatigue_cli import __version__
from fatigue_cli.formats.sources import Sources
from fatigue_cli.model.result import Json


def provenance(command: str, sources: Sources, **settings: object) -> Json:
    return {
        "program": "fatigue-cli",
        "version": __version__,
        "command": command,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "inputs": sources.records(),
        **settings,
    }
