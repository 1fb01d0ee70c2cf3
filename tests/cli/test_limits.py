"""Beyond each limit there is a quick refusal, under a cap on memory and time."""

import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import h5py
import numpy as np
import pytest

from fatigue_cli.cli import progress_bar
from fatigue_cli.model import limits
from tests.formats.test_rpc3 import recording
from tests.formats.test_ways_of_saving import MATERIAL
from tests.samples import ROOT, plain_hdf5, text

CAPPED = "ulimit -v 4000000 -f 400000 -t 60; fatigue "
SOLVED = "material: m.yaml\nload_cases: {a: {step: 1}, b: {step: 2}}\n"
RANDOM = "material: m.yaml\nduration: 1\n"
CASE = "cylinder,50,0.75,157,0.45,92\n"
CASES = "geometry,radius,friction,peak_pressure,tangential_ratio,bulk_amplitude\n"
HISTORY = "histories: [{file: t.csv, count: 1, gaps: split, channels: {Fz: a}}]"
PRINTED = "\n stresses (elem, integ.pnt.,sxx,syy,szz,sxy,sxz,syz) for set A and time @.0E+00\n\n"
HARMONIC_STEP = (
    "\nP A R T   F O R   F R E Q U E N C Y  @.0E+00\n" + 2 * f"{PRINTED} 1 1 1. 0. 0. 0. 0. 0.\n"
)


def lines(form, count):
    return "".join(form.replace("@", str(k + 1)).replace("~", str(k)) for k in range(count))


def beyond(limit, form):
    return lines(form, limit.most + 1)


def empty_export(shape):
    """Its room is taken but not written, so it needs next to no disk."""
    with h5py.File("big.h5", "w") as file:
        file.create_dataset("stress", shape, np.float32, fill_time="never")[-1, -1] = 0


def of_steps(steps, spectrum):
    plain_hdf5(np.ones((steps, 1, 6)), "two.h5")
    text("s.yaml", spectrum)


def long_history(samples, steps):
    text("t.csv", "Fz\n" + "1\n2\n" * (samples // 2))
    cases = lines("  s@: {step: @}\n", steps) + f"  a: {{combine: {{{lines('s@: 1, ', steps)}}}}}\n"
    of_steps(steps, f"material: m.yaml\nload_cases:\n{cases}{HISTORY}")


DAMAGE, SPECTRAL = "damage two.h5 -s s.yaml", "spectral two.h5 -s s.yaml"
# What writes the input, and the command.
BEYOND = {
    "COLUMNS": (lambda: text("t.csv", beyond(limits.COLUMNS, "@,")), "loads --rainflow t.csv"),
    "STEPS": (lambda: empty_export((limits.STEPS.most + 1, 1, 6)), "stress big.h5"),
    "LOAD_CASES": (
        lambda: (
            text("t.csv", "case,a\n" + beyond(limits.LOAD_CASES, "c@,1\n")),
            text("s.yaml", f"{SOLVED}load_table: t.csv"),
        ),
        DAMAGE,
    ),
    "COMBINED_TERMS": (
        lambda: of_steps(
            2100,
            "material: m.yaml\ncycles: [{between: [c0, c2100], count: 1}]\n"
            "load_cases:\n  c0: zero\n"
            + lines("  s@: {step: @}\n  c@: {combine: {c~: 1, s@: 1}}\n", 2100),
        ),
        DAMAGE,
    ),
    "EVENTS": (
        lambda: (
            text("t.csv", "from,to,count\n" + beyond(limits.EVENTS, "a,b,1\n")),
            text("s.yaml", f"{SOLVED}cycle_table: t.csv"),
        ),
        DAMAGE,
    ),
    "HISTORIES": (
        lambda: text(
            "s.yaml",
            f"{SOLVED}histories:\n"
            + beyond(limits.HISTORIES, "- {file: t.csv, count: 1, channels: {Fz: a}}\n"),
        ),
        DAMAGE,
    ),
    "CHANNELS": (
        lambda: text(
            "s.yaml", SOLVED + HISTORY.replace("Fz: a", beyond(limits.CHANNELS, "c@: a,"))
        ),
        DAMAGE,
    ),
    "STRETCHES": (
        lambda: (
            text("t.csv", "Fz\n" + beyond(limits.STRETCHES, "1\n2\nNaN\n")),
            text("s.yaml", SOLVED + HISTORY),
        ),
        DAMAGE,
    ),
    "SIGNAL_VALUES": (lambda: long_history(600_000, 1000), DAMAGE),
    "REGIONS": (
        lambda: text(
            "s.yaml",
            f"{SOLVED}regions:\n" + beyond(limits.REGIONS, "- {name: r@, where: 'ids:@', kf: 2}\n"),
        ),
        DAMAGE,
    ),
    "RANDOM_LOADS": (
        lambda: text(
            "s.yaml",
            f"{RANDOM}psd: p.csv\nloads:\n" + beyond(limits.RANDOM_LOADS, " f@: {step: 1}\n"),
        ),
        SPECTRAL,
    ),
    "MODES": (
        lambda: text(
            "s.yaml",
            f"{RANDOM}psd: p.csv\nloads: {{F: {{}}}}\nmodes:\n"
            + beyond(limits.MODES, "- {step: @, frequency: @, damping: 0.02, forces: {F: 1}}\n"),
        ),
        SPECTRAL,
    ),
    "SHAKINGS": (
        lambda: text(
            "s.yaml",
            f"{SOLVED}rotations:\n" + beyond(limits.SHAKINGS, "- {cosine: a, sine: b, count: 1}\n"),
        ),
        DAMAGE,
    ),
    "BREAKPOINTS": (
        lambda: text(
            "s.yaml",
            f"{SOLVED}sweeps:\n- case: a\n  amplitude: 1\n  rate: 1 Hz/s\n  frequencies:\n"
            + beyond(limits.BREAKPOINTS, "  - @\n"),
        ),
        DAMAGE,
    ),
    "HARMONIC_STEPS": (
        lambda: (
            text("h.dat", " S T E P 1\n" + beyond(limits.HARMONIC_STEPS, HARMONIC_STEP)),
            text(
                "s.yaml",
                "dwells: [{harmonic: true, frequency: 2, amplitude: 1, hours: 1}]",
            ),
        ),
        "damage h.dat -s s.yaml -m m.yaml",
    ),
    "CROSS_SPECTRA": (
        lambda: (
            text("p.csv", "f,p\n" + lines("@,1\n", 4000)),
            text(
                "s.yaml",
                f"{RANDOM}psd: p.csv\nloads:\n" + lines(" f@: {step: 1, channel: p}\n", 99),
            ),
        ),
        SPECTRAL,
    ),
    "PSDS": (
        lambda: text("p.csv", "f" + beyond(limits.PSDS, ",p@") + lines("\n@" + ",1" * 2001, 2)),
        "spectral p.csv -m m.yaml",
    ),
    "TESTS": (
        lambda: text("t.csv", "amplitude,cycles\n" + beyond(limits.TESTS, "200.5,@\n")),
        "material score t.csv -m m.yaml",
    ),
    "FRETTING_CASES": (
        lambda: text("t.csv", CASES + beyond(limits.FRETTING_CASES, CASE)),
        "contact life t.csv -m Al4Cu",
    ),
    "CONTACT_TENSORS": (
        lambda: text("t.csv", CASES + CASE),
        "contact stress t.csv -m Al4Cu --grid 4000,4000 --steps 360 -o field.h5",
    ),
    "CONTACT_ROWS": (
        lambda: text("t.csv", CASES + CASE * 30),
        "contact stress t.csv -m Al4Cu --steps 360" + " --at 0,0" * 100,
    ),
}
# Files that reach these would not fit in a test, so the limit is lowered.
LOWERED = ("TENSORS", "POINT_SAMPLES")
EVERY_LIMIT = {name: one for name, one in vars(limits).items() if isinstance(one, limits.Limit)}


@pytest.fixture(autouse=True)
def _inputs(_in_a_folder_of_its_own):
    text("m.yaml", MATERIAL)
    plain_hdf5(np.ones((2, 3, 6)), "two.h5")


def test_every_limit_is_tested_and_in_the_manual():
    assert {*BEYOND, *LOWERED} == set(EVERY_LIMIT)
    manual = (ROOT / "docs/limits.md").read_text()
    stated = {row.lower() for row in re.findall(r"(?m)^\| (.*?\| [\de ]+?) \|", manual)}
    stated = {re.sub(r"(?<=\d) (?=\d)", "", row) for row in stated}
    for limit in EVERY_LIMIT.values():
        first_word, most = limit.what.split()[0].lower(), limits.written(limit.most)
        assert any(first_word in row and row.endswith(f"| {most}") for row in stated), limit


@pytest.mark.parametrize("name", BEYOND)
def test_what_is_beyond_a_limit_is_refused(shell, name):
    write, command = BEYOND[name]
    write()
    limit = EVERY_LIMIT[name]
    assert shell(CAPPED + command).refused(
        f"{limit.what}, and the limit is {limits.written(limit.most)}"
    )


@pytest.mark.parametrize("name", LOWERED)
def test_a_product_with_the_points_has_a_limit(fatigue, monkeypatch, name):
    text("s.yaml", SOLVED + "cycles: [{between: [a, b], count: 1}]")
    monkeypatch.setattr(limits, name, EVERY_LIMIT[name]._replace(most=6))
    assert fatigue(*DAMAGE.split()).status == 0
    monkeypatch.setattr(limits, name, EVERY_LIMIT[name]._replace(most=5))
    assert fatigue(*DAMAGE.split()).refused("it has 6 ", "the limit is 5")


def test_a_simulation_or_a_header_that_calls_for_too_much_is_refused(shell):
    text("p.csv", "f,p\n10,100\n20,100\n1000000,1e-30\n")
    simulated = shell(CAPPED + "spectral p.csv -m m.yaml --interpolation log-log --simulate")
    assert simulated.refused("samples for 500000 peaks", "the limit is 5e8")
    counted = shell(CAPPED + f"loads --rainflow {recording(FRAMES=2**39)} --channel Fz")
    assert counted.refused("ends before")


def test_a_long_run_says_how_long_and_stops_on_a_signal():
    np.savetxt(
        "t.csv", 99 * np.random.default_rng(0).random((10**6, 2)), "%.1f", ",", header="sxx,sxy"
    )
    material = ROOT / "configs/notch-alloy.yaml"
    command = [sys.executable, "-m", "fatigue_cli", "plane", "t.csv", "-m", material]
    with subprocess.Popen(
        [*command, "--method", "exact"], stderr=subprocess.PIPE, text=True
    ) as run:
        try:
            assert re.match(r"time: Judging points will take about \d+ ", run.stderr.readline())
        finally:
            run.terminate()
        assert run.wait(60) == -signal.SIGTERM


def test_a_signal_ends_a_kernel_that_runs_in_the_main_thread():
    script = """
import hashlib
from fatigue_cli.cli.interrupts import end_on_signals
from fatigue_cli.formats.scratch import scratch_file
from pathlib import Path
end_on_signals()
with scratch_file(Path()):
    print(flush=True)
    hashlib.pbkdf2_hmac("sha512", b"", b"", 2**31 - 1)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as run:
        try:
            run.stdout.readline()
            time.sleep(0.3)
            run.terminate()
            assert run.wait(60) == -signal.SIGTERM
        finally:
            run.kill()
    assert not list(Path().glob(".fatigue-*"))


def test_the_time_left_follows_from_the_progress_and_is_told_once(monkeypatch, capsys):
    now, bar = [0.0], progress_bar.ProgressBar()
    monkeypatch.setattr(progress_bar.time, "monotonic", lambda: now[0])
    for stage, seconds_a_step in (("Quick", 0.1), ("Slow", 5.0)):
        for done in range(101):
            now[0] += 60 if done == 1 else seconds_a_step  # The first step waits for the compiler.
            bar(stage, done, 100)
    assert capsys.readouterr().err == "time: Slow will take about 8 minutes.\n"
