"""In a first run, a second process compiles the later kernels while this one compiles the first.

It runs those stages on a few made-up stresses. All that it leaves is the cache of machine code.
"""

import os
import signal
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

import numpy as np

from fatigue_cli.analyses.damage.judge import DamageJudge
from fatigue_cli.assessment.blocks import Judging
from fatigue_cli.compiled import is_yet_to_be_kept
from fatigue_cli.methods import sn_life
from fatigue_cli.methods.hot_spots import hot_spots
from fatigue_cli.model.allowance import allowance

_POINTS, _MOST_SECONDS = 4, 60


@contextmanager
def later_stages_rehearsed(judging: Judging) -> Iterator[None]:
    """The run never waits for that process, and ends it when it is done itself."""
    child, allowed = None, allowance()
    has_room = allowed.usable_threads > 1 and allowed.memory is None
    if has_room and hasattr(os, "fork") and is_yet_to_be_kept(sn_life.__name__):
        with suppress(OSError), warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)
            if (child := os.fork()) == 0:
                _rehearse_and_end(judging)
    try:
        yield
    finally:
        if child:
            with suppress(OSError):
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)


def _rehearse_and_end(judging: Judging) -> NoReturn:
    """It lets go of every file, so that no lock or pipe of the run can outlive the run."""
    try:
        signal.set_wakeup_fd(-1)
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGALRM):
            signal.signal(number, signal.SIG_DFL)
        signal.alarm(_MOST_SECONDS)
        nothing = os.open(os.devnull, os.O_RDWR)
        for descriptor in map(int, os.listdir("/dev/fd")):
            os.dup2(nothing, descriptor)
        _rehearse(judging)
    finally:
        os._exit(0)


def _rehearse(judging: Judging) -> None:
    judge, points = judging.judges[0], judging.locator.field.points
    assert isinstance(judge, DamageJudge)
    cases = judge.loads.cases
    steps = np.random.default_rng(0).normal(size=(len(cases.steps), _POINTS, 6))
    if checker := judge.cross_checker:
        checker.bounds(steps.astype(cases.precision))
        checker.damages(steps.astype(cases.precision))
    hot_spots(np.arange(len(points), dtype=float), points, 1.0, 1)
    judge.assess(steps)  # The margin's trials are in double precision.
