"""End on Ctrl-C or SIGTERM at once, with no file half written, whatever the run is doing."""

import os
import signal
import sys
import time
from contextlib import suppress
from threading import Thread
from types import FrameType
from typing import NoReturn

_ENDING = (signal.SIGINT, signal.SIGTERM)
_PATIENCE_SECONDS = 0.5


def end_on_signals() -> None:
    for number in _ENDING:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _stop)
    if os.name == "posix":
        listening, telling = os.pipe()
        os.set_blocking(telling, False)
        signal.set_wakeup_fd(telling, warn_on_full_buffer=False)
        Thread(target=_watch, args=(listening,), daemon=True).start()


def _stop(number: int, frame: FrameType | None) -> NoReturn:
    """An exception could be swallowed by the compiler's or HDF5's callbacks."""
    _tidy_up()
    # Dying of the signal itself lets a shell stop the loop that runs this command.
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
    os._exit(128 + number)


def _watch(listening: int) -> None:
    """Python runs `_stop` in the main thread alone, and only once a kernel there has returned."""
    while (number := os.read(listening, 1)[0]) not in _ENDING:
        pass
    time.sleep(_PATIENCE_SECONDS)
    while signal.getsignal(number) != _stop:  # Outputs are being put in their places.
        time.sleep(_PATIENCE_SECONDS)
    _tidy_up()
    from ctypes import CDLL  # Python lets no other thread change a handler.

    CDLL(None).signal(number, None)
    os.kill(os.getpid(), number)


def _tidy_up() -> None:
    scratch = sys.modules.get("fatigue_cli.formats.scratch")
    getattr(scratch, "remove_scratch_files", lambda: None)()
    with suppress(OSError):
        clear_line_and_show_cursor = b"\r\x1b[2K\x1b[?25h" if os.isatty(2) else b""
        os.write(2, clear_line_and_show_cursor + b"error: interrupted. No file is half written.\n")
