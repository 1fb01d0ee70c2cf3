"""One small part and its loads, in the form that each command takes. It suits every judge."""

import warnings
from dataclasses import dataclass, field, replace

import numpy as np

from fatigue_cli import api
from fatigue_cli.analyses.registry import JUDGES, load
from tests.methods.low_cycle import metal
from tests.random_samples import HERTZ, bands, document, table
from tests.samples import plain_hdf5

SLOPE, STRENGTH, CYCLES = 7, 200, 1e6
_CURVE = {"type": "basquin", "measure": "amplitude", "cycles": CYCLES, "slope": SLOPE}


def steel(share=1.0):
    """With all that any judge asks for. `share` scales every fatigue strength."""
    strain_life = metal.MATERIAL["strain_life"] | {"strength": share * metal.SF}
    return metal.MATERIAL | {
        "yield_strength": 1400,
        "ultimate_strength": 1800,
        "curve": _CURVE | {"stress": share * STRENGTH},
        "shear_curve": _CURVE | {"stress": share * 125},
        "fatigue_limit": {"normal": share * STRENGTH, "shear": share * 125},
        "strain_life": strain_life,
        "cyclic_curve": {"strength": metal.K, "exponent": metal.N},
        "critical_distance": 0.3,
        "scatter": 0.2,
    }


TENSORS = np.random.default_rng(5).normal(0, 45, (3, 12, 6))
EVENTS = (["a", "b"], ["c", "zero"], ["a", "c", "zero", "b"])
COUNT, HERTZ_OF_THE_BAND, RMS = 4e5, 100, 0.3
"""A random load lasts for COUNT waves of one narrow band, and has this share of a unit load."""


@dataclass(frozen=True)
class Trial:
    """`steps` are those of the load cases a, b and c. `in_file` are more keys of the spectrum."""

    name: str
    options: dict
    tensors: np.ndarray = field(default_factory=lambda: TENSORS)
    steps: tuple = (1, 2, 3)
    events: tuple = EVENTS
    in_file: dict = field(default_factory=dict)
    exports: tuple = ()

    @classmethod
    def of(cls, name, **more):
        return cls(name, (JUDGES[name].chosen_by or {"method": name}) | more)

    @property
    def judge(self):
        return load(JUDGES[self.name].judge)

    @property
    def command(self):
        return JUDGES[self.name].command

    def but(self, **changes):
        return replace(self, **changes)

    def with_options(self, **options):
        return self.but(options=self.options | options)

    def with_keys(self, **keys):
        return self.but(in_file=self.in_file | keys)

    def files(self):
        """The exports and the spectrum."""
        cases = {name: {"step": step} for name, step in zip("abc", self.steps, strict=False)}
        loads = self._random(cases) if self.command == "spectral" else self._counted(cases)
        spectrum = document("loads.yaml", {"material": steel()} | loads | self.in_file)
        return self.exports or [plain_hdf5(self.tensors)], spectrum

    def words(self):
        exports, spectrum = self.files()
        flags = (f"--{key.replace('_', '-')}={value}" for key, value in self.options.items())
        return self.command, *exports, "-s", spectrum, *(f.removesuffix("=True") for f in flags)

    def run(self):
        exports, spectrum = self.files()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", api.FatigueWarning)
            return api.run(self.command, *exports, spectrum=spectrum, **self.options)

    def maps(self):
        """Those that a verdict can come from."""
        values = self.run().values()
        return {key: values[key] for key in values if key.startswith(("damage", "usage"))}

    def _counted(self, cases):
        return {
            "load_cases": cases,
            "cycles": [{"between": e, "count": COUNT} for e in self.events if len(e) == 2] or None,
            "sequences": [{"steps": e, "count": COUNT} for e in self.events if len(e) > 2] or None,
        }

    def _random(self, cases):
        """The first case of each event is a load of its own."""
        names = list(dict.fromkeys(event[0] for event in self.events))
        density = bands(f"{HERTZ_OF_THE_BAND - 1}-{HERTZ_OF_THE_BAND + 1}:{RMS**2 / 2.5}").density
        return {
            "psd": table("psd.csv", ",".join(["f", *names]), HERTZ, *[density] * len(names)),
            "duration": COUNT / HERTZ_OF_THE_BAND,
            "loads": {name: cases[name] for name in names},
        }
