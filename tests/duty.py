"""The sample arm and shaft, and a steel whose damage is easy to work out."""

import numpy as np

from tests.samples import ROOT, text
from tests.welds import saved

MODES, SINE, STOP, SHAFT = (
    ROOT / f"sample_data/{name}.frd" for name in ("arm-modes", "arm-sine", "arm-stop", "shaft")
)
NECK, FIRST_MODE, GRAVITY = 222, 146.5614438, 9806.65
CURVE = {"type": "basquin", "measure": "amplitude", "stress": 200, "cycles": 1e6, "slope": 5}
STEEL = {"yield_strength": 900, "ultimate_strength": 1100, "curve": CURVE}
ON_THE_BASE = {"base": "z", "damping": 0.02}
DWELL = {"frequency": FIRST_MODE, "amplitude": 10, "unit": "g", "hours": 1}
SWEEP = {"frequencies": [132, 162], "amplitude": 10, "unit": "g", "rate": "1 octave/min"}


def per_cycle(amplitude):
    return (amplitude / 200) ** 5 / 1e6


def duty(name="duty.yaml", **keys):
    return saved(name, {"material": STEEL, "analysis": {"mean_stress": "none"}} | keys)


def flat_psd(low=20, high=2000, level=0.5, unit="g^2/Hz"):
    header = f"f [Hz],base [{unit}]" if unit else "f,base"
    return text("psd.csv", f"{header}\n{low},{level}\n{high},{level}\n")


def at_random(**keys):
    return {"psd": flat_psd(), "hours": 10} | keys


def printed_modes():
    """The arm's frequencies and its factors along z, read here by their lines."""
    lines = MODES.with_suffix(".dat").read_text().splitlines()
    rows = [line.split() for line in lines if line[:7].strip().isdigit()]
    return np.array([row[3] for row in rows[:16]], float).reshape(2, 8)


def largest_principal(tensors):
    """In size, of (..., 6)."""
    matrices = tensors[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]
    return np.abs(np.linalg.eigvalsh(matrices)).max(axis=-1)
