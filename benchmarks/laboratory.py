"""Predicted and tested lives of each set of laboratory tests.

Curves are fitted by `fatigue material fit`, on the fully reversed tension and torsion tests alone.
"""

import csv
import gzip
import shutil
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from fatigue_cli import api

Json = dict[str, Any]
Lives = list[Json]
"""Of the specimens that failed: `group`, and `ratio`, the predicted life over the tested one."""

STEELS = ("SAE1045", "304", "S45C", "S460N", "A533B")
SHORTEST_ON_7075 = 1000
_OF_7075 = {"yield_strength": 501, "ultimate_strength": 561, "youngs_modulus": 71_700}
"""From Zhao and Jiang's table 1."""
_NO_LIMIT = 1000
"""A strength that no stress of these tests comes near."""
_NOTCH_MPA_PER_KN = 35.15
_STRAIN_CURVES = "strain-life,shear-strain-life,cyclic"


@dataclass(frozen=True)
class Laboratory:
    """`folder` has the tests, and `scratch` takes what is made from them."""

    folder: Path
    scratch: Path

    def rows(self, name: str) -> list[dict[str, str]]:
        with (self.folder / name).open(newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    @cached_property
    def alloy(self) -> Json:
        """A criterion needs fatigue limits, though its life does not depend on them."""
        options = {"only": "group=axial_reversed,torsion", "min_cycles": SHORTEST_ON_7075}
        tests = self.folder / "zhao_jiang_7075.csv"
        material = _fit(tests, curve="normal,shear", **options, **_OF_7075)
        curves = {"normal": material["curve"], "shear": material["shear_curve"]}
        limits = {
            k: c["stress"] * (c["cycles"] / 1e6) ** (1 / c["slope"]) for k, c in curves.items()
        }
        return material | {"fatigue_limit": limits}

    def zhao(self, options: Json, changes: Json | None = None) -> Lives:
        material = {k: v for k, v in (self.alloy | (changes or {})).items() if v is not None}
        tests = self.folder / "zhao_jiang_7075.csv"
        return _score(tests, material, min_cycles=SHORTEST_ON_7075, **options)

    def biaxial(self, options: Json) -> Lives:
        """The first five are the uniaxial tests. The source gives no strength."""
        tests, only = self.folder / "biaxial_tension.csv", "material=A1050"
        material = _fit(tests, curve="normal", only=only, yield_strength=_NO_LIMIT)
        return _score(tests, material, only=only, **options)[5:]

    @cached_property
    def steels(self) -> dict[str, Json]:
        tests, materials = self.folder / "strain_tubes.csv", {}
        for row in self.rows("strain_tubes_materials.csv"):
            materials[row["material"]] = _fit(
                tests,
                curve=_STRAIN_CURVES,
                only=f"material={row['material']}",
                youngs_modulus=float(row["youngs_modulus_mpa"]),
                poisson_ratio=float(row["poisson_ratio"]),
                yield_strength=float(row["yield_strength_mpa"]),
            )
        return materials

    def tubes(self, steel: str, options: Json, changes: Json, with_stresses: bool = True) -> Lives:
        material = {k: v for k, v in (self.steels[steel] | changes).items() if v is not None}
        tests = self.folder / "strain_tubes.csv"
        if not with_stresses:
            rows = self.rows(tests.name)
            tests = self._table(
                "strains.csv", [{k: r[k] for k in r if "mpa" not in k} for r in rows]
            )
        return _score(tests, material, only=f"material={steel}", **options)

    def wei(self, options: Json) -> Lives:
        """A life is in rows of the history."""
        export = self._table(
            "units.csv",
            [
                {"step": 1, "point": 1, "sxx": 1, "sxy": 0},
                {"step": 2, "point": 1, "sxx": 0, "sxy": 1},
            ],
        )
        command, damages, lives = (
            "plane" if options.get("method") == "variance" else "damage",
            {},
            [],
        )
        for test in self.rows("wei_7075.csv"):
            name = test["history"]
            if name not in damages:
                history = self._unpacked(name)
                with history.open() as file:
                    channels = dict(zip(file.readline().strip().split(","), "ab", strict=False))
                cases = {case: {"step": k} for k, case in enumerate(channels.values(), 1)}
                spectrum = _history(self.alloy, cases, history, channels)
                damages[name] = api.run(command, export, spectrum=spectrum, **options).summary[
                    "max_damage"
                ]
            group = "with torsion" if "proportional" in name else "axial"
            ratio = int(test["history_rows"]) / damages[name] / int(test["reversals"])
            lives.append({"group": group, "ratio": ratio})
        return lives

    def estimated_7075(self, options: Json) -> Lives:
        """The specimens were polished."""
        material = _estimate(group="wrought-aluminium", **_OF_7075)
        tests = self.folder / "zhao_jiang_7075.csv"
        return _score(tests, material, min_cycles=SHORTEST_ON_7075, **options)

    def estimated_steels(self, method: str) -> dict[str, Json]:
        """Those of the keyholes, from their strengths and moduli alone."""
        last_rows = {row["material"]: row for row in self.rows("keyhole_materials.csv")}
        return {
            name: _estimate(
                ultimate_strength=float(row["ultimate_strength_mpa"]),
                youngs_modulus=float(row["youngs_modulus_mpa"]),
                strain_life=method,
            )
            for name, row in last_rows.items()
        }

    def on_stress_curves(self, method: str) -> Lives:
        """An estimated S-N curve against the measured one of each keyhole steel."""
        lives = []
        for row in self.rows("keyhole_materials.csv"):
            if 1e3 <= float(row["cycles"]) < 5e6:
                strength = float(row["ultimate_strength_mpa"])
                curve = _estimate(method=method, ultimate_strength=strength)["curve"]
                over_limit = float(row["stress_amplitude_mpa"]) / curve["stress"]
                slope = curve["slope"] if over_limit > 1 else 2 * curve["slope"] - 1
                life = curve["cycles"] / over_limit**slope
                lives.append({"group": row["material"], "ratio": life / float(row["cycles"])})
        return lives

    def keyhole(self, options: Json, steels: dict[str, Json] | None = None) -> Lives:
        """The life to a crack of 2.54 mm. The material's rows are points on its fitted curves."""
        steels = steels or self._keyhole_steels
        histories, lives = self.rows("keyhole_histories.csv"), []
        for test in self.rows("keyhole_variable.csv"):
            if not test["blocks_to_crack"]:
                continue
            loads = [
                {"load": row["load"]} for row in histories if row["history"] == test["history"]
            ]
            stress = abs(float(test["peak_load_kn"])) * _NOTCH_MPA_PER_KN / 999
            export = self._table("notch.csv", [{"point": 1, "sxx": stress}])
            history = self._table("keyhole.csv", loads)
            spectrum = _history(
                steels[test["material"]], {"a": {"step": 1}}, history, {"load": "a"}
            )
            damage = api.damage(export, spectrum=spectrum, **options).summary["max_damage"]
            lives.append(
                {"group": test["material"], "ratio": 1 / damage / float(test["blocks_to_crack"])}
            )
        return lives

    @cached_property
    def _keyhole_steels(self) -> dict[str, Json]:
        """Beyond 5e6 cycles the rows lie on a fatigue limit."""
        rows = [row for row in self.rows("keyhole_materials.csv") if float(row["cycles"]) < 5e6]
        points = self._table("keyhole-steels.csv", rows)
        moduli = {row["material"]: float(row["youngs_modulus_mpa"]) for row in rows}
        return {
            name: _fit(
                points, curve="strain-life,cyclic", only=f"material={name}", youngs_modulus=modulus
            )
            for name, modulus in moduli.items()
        }

    def _table(self, name: str, rows: list[Json]) -> Path:
        with (path := self.scratch / name).open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
        return path

    def _unpacked(self, history: str) -> Path:
        if not (path := self.scratch / f"{history}.csv").exists():
            with (
                gzip.open(self.folder / f"wei_histories/{history}.csv.gz") as packed,
                path.open("wb") as file,
            ):
                shutil.copyfileobj(packed, file)
        return path


def _fit(tests: Path, **options: Any) -> Json:
    return api.run("material fit", tests, **options).summary["material"]


def _estimate(method: str = "fkm", **options: Any) -> Json:
    return api.run("material estimate", method=method, **options).summary["material"]


def _score(tests: Path, material: Json, **options: Any) -> Lives:
    scored = api.run("material score", tests, material=material, **options).summary["tests"]
    return [test | {"ratio": test["ratio"] or np.inf} for test in scored if not test["runout"]]


def _history(material: Json, cases: Json, file: Path, channels: Json) -> Json:
    history = {"file": str(file), "channels": channels, "count": 1, "residue": "repeat"}
    return {"material": material, "load_cases": cases, "histories": [history]}
