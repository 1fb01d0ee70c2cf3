"""Stress paths at one point, run as pairs, sequences or histories of a plain steel."""

import warnings

import numpy as np

from fatigue_cli import api
from tests.samples import plain_hdf5, spectrum

CURVE = {"type": "basquin", "measure": "amplitude", "stress": 200, "cycles": 1e6, "slope": 7}
STEEL = {"name": "steel", "yield_strength": 700, "ultimate_strength": 900, "curve": CURVE}
XX, YY, ZZ, XY, YZ, XZ = np.eye(6)
KINDS = ("cycle", "sequence", "history")


def files(path, kind="history", count=1e6, material=STEEL, residue="repeat", **more):
    """The export and the spectrum of a path (samples, 6), or of several (samples, points, 6)."""
    path = np.asarray(path, float)
    if kind == "history" and path.ndim == 2:
        steps, channels = np.eye(6)[:, None], path
    else:
        steps, channels = path.reshape(len(path), -1, 6), np.eye(len(path))
    names = [f"c{k}" for k in range(len(steps))]
    events = {"cycles": [{"between": names, "count": count}]}
    if kind == "sequence":
        events = {
            "cycles": None,
            "sequences": [{"steps": names, "count": count, "residue": residue}],
        }
    if kind == "history":
        np.savetxt("loads.csv", channels, "%.17g", ",", header=",".join(names), comments="")
        loads = {"file": "loads.csv", "channels": {name: name for name in names}}
        events = {"cycles": None, "histories": [loads | {"count": count, "residue": residue}]}
    cases = {name: {"step": k} for k, name in enumerate(names, 1)}
    return plain_hdf5(steps), spectrum(material=material, load_cases=cases, **events | more)


def run(inputs, command="damage", **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", api.FatigueWarning)
        return api.run(command, inputs[0], spectrum=inputs[1], **options)


def codes(result):
    return [finding["code"] for finding in result.summary["findings"]]


def sines(amplitudes, phases, mean=0.0, samples=360):
    angles = np.linspace(0, 2 * np.pi, samples, endpoint=False)[:, None] - np.radians(phases)
    return np.asarray(amplitudes) * np.sin(angles) + mean
