"""The `fatigue` command: its subcommands, its exit status, and how it ends on a signal."""

import gc
import os
import sys
from importlib import import_module
from typing import NoReturn

import click

from fatigue_cli import __version__
from fatigue_cli.cli.interrupts import end_on_signals
from fatigue_cli.cli.messages import tell
from fatigue_cli.model.errors import FatigueError, InputError

BAD_INPUT, FAULT = 2, 3
COMMANDS = (
    "init",
    "loads",
    "stress",
    "material",
    "damage",
    "plane",
    "contact",
    "pin",
    "spectral",
    "crack",
    "report",
)
"""Each is a module here that has a command of its own name."""


class _Commands(click.Group):
    """Imports only the command that runs, and lists them in the order of the work."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        return getattr(import_module(f"fatigue_cli.cli.{cmd_name}"), cmd_name)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="fatigue")
def fatigue() -> None:
    """Fatigue damage maps and a verdict from finite-element stresses and a load spectrum.

    \b
      fatigue init
      fatigue damage plate.pvd -s spectrum.yaml -o damage.h5 --fail-above 1
      fatigue report damage.h5 -o report.html

    Results are a table on a terminal and JSON otherwise, in MPa and mm. An input of - is
    standard input. The exit status is 0 if computed, 1 for a failed gate, 2 for bad
    usage or input, and 3 for a fault of the program or the system.
    """


def main() -> NoReturn:
    end_on_signals()
    # Importing makes many objects and almost no garbage, and no method gains from BLAS threads.
    gc.set_threshold(1_000_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    status = run(sys.argv[1:])
    gc.freeze()
    sys.exit(status)


def run(arguments: list[str]) -> int:
    """Run a command line, and give its exit status."""
    try:
        return fatigue.main(arguments, "fatigue", standalone_mode=False, obj=arguments) or 0
    except click.ClickException as error:
        error.show()
        return BAD_INPUT
    except SystemExit as ending:  # click's answer to a closed pipe is 1, which is the gate's.
        return 0 if isinstance(ending.__context__, BrokenPipeError) else int(ending.code or 0)
    except Exception as error:
        return _explain(error)


def _explain(error: Exception) -> int:
    if os.environ.get("FATIGUE_TRACEBACK"):
        sys.excepthook(type(error), error, error.__traceback__)
    if isinstance(error, FatigueError):
        tell("error", f"{error.where}: {error.cause}.", error.remedy)
        return BAD_INPUT if isinstance(error, InputError) else FAULT
    if isinstance(error, MemoryError):
        tell("error", "there is not enough memory.", "Close other programs, or use fewer threads.")
    elif isinstance(error, OSError):
        tell("error", f"the system failed: {error}.")
    else:
        remedy = "Please report it, with the output of a run with FATIGUE_TRACEBACK=1."
        tell("error", f"a fault in fatigue itself: {type(error).__name__}: {error}.", remedy)
    return FAULT
