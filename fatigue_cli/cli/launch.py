"""The one lazy boundary: nothing heavy is imported before a command runs, so --help is quick."""

from importlib import import_module
from types import ModuleType
from typing import Any


def execution(module: str = "execution") -> ModuleType:
    return import_module(f"fatigue_cli.cli.{module}")


def stated(options: dict[str, Any]) -> dict[str, Any]:
    """No flag has a default here, so that a job knows which ones were given."""
    return {k: v for k, v in options.items() if v is not None and v is not False and v != ()}


def launch(command: str, options: dict[str, Any]) -> int:
    """Run a command with click's parameters, and give its exit status."""
    has_outputs = "outputs" in options
    return execution().run_command(command, stated(options), has_outputs)
