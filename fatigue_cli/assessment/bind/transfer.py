"""From the loads of an excitation to the stress: by static steps, modes or harmonic steps."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from fatigue_cli.assessment.bind import modes
from fatigue_cli.assessment.bind.load_cases import Column, Sum
from fatigue_cli.assessment.bind.states import LIST_THEM, Exports
from fatigue_cli.formats.spectrum_file import open_named
from fatigue_cli.formats.yaml_document import Document
from fatigue_cli.methods.dynamics import amplification, neighbours
from fatigue_cli.model import limits
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import InputError, counted, some
from fatigue_cli.model.excitation import Drive, Excitation, Mode
from fatigue_cli.model.findings import note, warning
from fatigue_cli.model.load_units import ACCELERATIONS, acceleration_of, known_unit
from fatigue_cli.model.result import Json
from fatigue_cli.model.schema import Place
from fatigue_cli.model.units import LENGTH_UNITS, STRESS_UNITS

PRINTED_FREQUENCY = 1e-5
"""How far a solver may have rounded one."""
_RIGID = 1e-3
"""In Hz. A mode below this is a free body's."""
_USUAL_STRESS_UNITS = {"mm": ("MPa", "kPa"), "m": ("Pa", "kPa", "MPa"), "in": ("psi", "ksi")}
"""For each length, in the consistent systems that have the second."""


@dataclass(frozen=True)
class Transfer:
    """`gains` (columns, loads) is each column's factor or modal force, for one unit of each load.

    A column whose `natural` frequency is zero is no mode. Harmonic columns are at rising `lines`.
    `masses` has, for each load on the base, each column's share of the mass.
    """

    columns: Sequence[Column]
    gains: Floats
    natural: Floats
    damping: Floats
    mode_numbers: Sequence[int | None] = ()
    lines: Floats | None = None
    masses: Mapping[int, Floats] = field(default_factory=dict)

    @property
    def dynamic(self) -> list[Column]:
        is_dynamic = (self.natural > 0) | (self.lines is not None)
        return [self.columns[row] for row in np.flatnonzero(is_dynamic).tolist()]

    def outline(self) -> Json:
        """For a report: its harmonic lines, or each mode with its force under each load."""
        if self.lines is not None:
            return {"lines": self.lines.tolist()}
        modes = [
            {
                "mode": self.mode_numbers[row],
                "frequency": float(self.natural[row]),
                "damping": float(self.damping[row]),
                "forces": self.gains[row].tolist(),
                "masses": [float(shares[row]) for shares in self.masses.values()],
            }
            for row in np.flatnonzero(self.natural).tolist()
        ]
        return {"modes": modes} if modes else {}

    def require_solved(self, frequencies: Sequence[float], where: str) -> None:
        for frequency in frequencies if self.lines is not None else ():
            first, last = np.array(self.lines)[[0, -1]]
            if not first * (1 - PRINTED_FREQUENCY) <= frequency <= last * (1 + PRINTED_FREQUENCY):
                cause = f"{frequency:g} Hz lies beyond the solved {first:.7g} to {last:.7g} Hz"
                raise InputError(where, cause, "Solve the whole band.")

    def around(self, frequency: float) -> "Transfer":
        """With only the two harmonic lines on each side of a frequency."""
        if self.lines is None:
            return self
        above = int(np.searchsorted(self.lines, frequency))
        near = slice(max(above - 2, 0), above + 2)
        rows = slice(2 * near.start, 2 * near.stop)
        parts = self.gains[rows], self.natural[rows], self.damping[rows]
        return Transfer(self.columns[rows], *parts, lines=self.lines[near])

    def at(self, frequencies: Floats) -> Array:
        """(frequencies, columns): the complex factors under one unit of its one load."""
        if self.lines is None:
            return self.gains[:, 0] * amplification(frequencies, self.natural, self.damping)
        below, above, onward = neighbours(self.lines, frequencies)
        shares, rows = np.zeros((len(frequencies), len(self.lines))), np.arange(len(frequencies))
        shares[rows, above] = onward
        shares[rows, below] += 1 - onward
        return np.kron(shares, [1, 1j]) * self.gains[:, 0]


@dataclass(frozen=True)
class Binding:
    """An excitation at a `place` in its document. Warnings go to the document's.

    `units` are those of its loads' values. `cases` has the stress of one unit of each load case.
    """

    excitation: Excitation
    document: Document
    place: Place
    exports: Exports
    units: Sequence[str | None]
    cases: Mapping[str, Sum] = field(default_factory=dict)

    def transfer(self) -> Transfer:
        drives = self.excitation.drives
        if any(drive.harmonic for drive in drives.values()):
            return self._harmonic()
        gains, of_modes, masses = list[Sum](), dict[Column, tuple[float, float]](), {}
        for load, (name, drive) in enumerate(drives.items()):
            if drive.case:
                gains.append(self.cases[drive.case])
            elif drive.step:
                position = self._position(name, drive.step, self.excitation.place_of(name))
                gains.append({Column(position): 1 / (drive.load or 1.0)})
            else:
                listed = self._modes(name)
                forces, masses[load], printed = self._forces(name, self.units[load], listed)
                gains.append(dict(zip(listed, forces, strict=True)))
                of_modes |= self._frequencies_and_damping(listed, printed)
        columns = sorted({column for of_load in gains for column in of_load})
        natural, damping = np.reshape([of_modes.get(one, (0, 0)) for one in columns], (-1, 2)).T
        kinds = (self.exports.steps[column.position].kind for column in columns)
        return Transfer(
            columns,
            np.reshape([[one.get(k, 0.0) for one in gains] for k in columns], (-1, len(gains))),
            natural,
            damping,
            [kind.mode for kind in kinds],
            masses={
                load: np.array([shares.get(column, 0.0) for column in columns])
                for load, shares in masses.items()
                if shares
            },
        )

    def where(self, *below: str | int) -> str:
        return self.document.where((*self.place, *below))

    def _span(self, name: str) -> range:
        file = self.excitation.drives[name].file or self.excitation.file
        path = file and self.document.source.beside(file)
        return self.exports.span(path, None, self._where_is(name), "the load")

    def _where_is(self, name: str) -> str:
        return self.where(*self.excitation.place_of(name))

    def _position(self, name: str, step: int, below: Place) -> int:
        if step > len(span := self._span(name)):
            cause = f"it names step {step}, but the exports hold {counted(len(span), 'step')}"
            raise InputError(self.where(*below), cause, LIST_THEM)
        return span[step - 1]

    def _of_kind(self, name: str, kind: str, remedy: str) -> list[int]:
        """The positions of the steps of one analysis."""
        wanted = self.excitation.drives[name].solver_step or self.excitation.solver_step
        span, steps = self._span(name), self.exports.steps
        positions = [at for at in span if steps[at].kind.kind == kind]
        positions = [at for at in positions if wanted in (None, steps[at].kind.solver_step)]
        what = "modes" if kind == "mode" else "harmonic steps"
        if not positions:
            within = f" in the solver's step {wanted}" if wanted else ""
            raise InputError(self._where_is(name), f"the exports hold no {what}{within}", remedy)
        runs = dict.fromkeys((steps[at].file, steps[at].kind.solver_step) for at in positions)
        if len(runs) > 1:
            held = some(f"{file}, solver step {number}" for file, number in runs)
            cause = f"the exports hold {what} of several analyses: {held}"
            raise InputError(self._where_is(name), cause, "Choose one by file or solver_step.")
        return positions

    def _harmonic(self) -> Transfer:
        drives = self.excitation.drives
        by_load = [self._harmonic_steps(name) for name in drives]
        lines = np.array([self.exports.steps[at].kind.frequency for at in by_load[0]])
        for name, positions in zip(drives, by_load, strict=True):
            others = [self.exports.steps[at].kind.frequency or 0.0 for at in positions]
            if len(others) != len(lines) or not np.allclose(others, lines, rtol=1e-6, atol=0):
                cause = f'the load "{name}" was solved at other frequencies than the first'
                raise InputError(self._where_is(name), cause, "Solve all at the same ones.")
        if len({at for positions in by_load for at in positions}) < len(lines) * len(drives):
            cause = "two loads have the same harmonic steps"
            raise InputError(self.where("loads"), cause, "Give each its file or solver_step.")
        in_order = (at for of_line in zip(*by_load, strict=True) for at in of_line)
        columns = [Column(at, part) for at in in_order for part in (False, True)]
        per_load = np.diag([1 / (drive.load or 1.0) for drive in drives.values()])
        gains = np.tile(per_load.repeat(2, axis=0), (len(lines), 1))
        no_modes = np.zeros(len(columns))
        return Transfer(columns, gains, no_modes, no_modes, lines=lines)

    def _harmonic_steps(self, name: str) -> list[int]:
        """By rising frequency. A solver may write one twice, at the joint of two ranges."""
        by_frequency: dict[float, int] = {}
        for position in self._of_kind(name, "harmonic", LIST_THEM):
            step = self.exports.steps[position]
            if step.imaginary is None or step.kind.frequency is None:
                lack = "frequency" if step.imaginary else "imaginary part"
                remedy = "Give the solver's own result file, which has it."
                raise InputError(f"{step.file}, {step.label}", f"it states no {lack}", remedy)
            if by_frequency.setdefault(step.kind.frequency, position) < position - 1:
                cause = f"the exports hold {step.kind.frequency:g} Hz twice"
                raise InputError(self._where_is(name), cause, "Give those of one load only.")
        limits.HARMONIC_STEPS.require(len(by_frequency), self._where_is(name))
        return [by_frequency[frequency] for frequency in sorted(by_frequency)]

    def _modes(self, name: str) -> dict[Column, Mode]:
        if typed := self.excitation.modes:
            places = ((self._position(name, m.step, ("modes", k)), m) for k, m in enumerate(typed))
            return {Column(position): mode for position, mode in places}
        remedy = "If its steps are modes all the same, list them under modes."
        positions = self._of_kind(name, "mode", remedy)
        limits.MODES.require(len(positions), self._where_is(name))
        return {Column(at): Mode(step=self.exports.number_of(at)) for at in positions}

    def _forces(
        self, name: str, unit: str | None, listed: dict[Column, Mode]
    ) -> tuple[Floats, Sum, modes.Printed | None]:
        """For one unit of the load; and on a base, each mode's share of the mass if it is known."""
        drive, where = self.excitation.drives[name], self._where_is(name)
        steps, sources = [self.exports.steps[k.position] for k in listed], self.exports.run.sources
        source, acceleration = None, self._acceleration(drive, unit, where)
        if typed := self.excitation.participation:
            source = open_named(self.document.source.beside(typed), where, sources)
        elif drive.base or not (unit and known_unit(unit)):
            source = modes.printed_beside(steps, sources)
        if drive.base:
            printed = modes.printed_of(steps, source, where)
            factors, masses = printed.along(drive.direction, where)
            shares = {} if np.isnan(masses).any() else dict(zip(listed, masses, strict=True))
            return -factors * (acceleration or 0.0), shares, printed
        forces = np.array([(m.forces or {}).get(name, 0.0) for m in listed.values()])
        forces /= drive.load or 1.0
        try:
            printed = modes.printed_of(steps, source, where)
        except InputError:
            if typed:
                raise
            return forces, {}, None
        load = f'"{name}"' if self.excitation.place_of(name) else "the load"
        numbers = [mode.step for mode in listed.values()]
        self.document.warnings += modes.of_typed_forces(
            load, forces, numbers, printed, acceleration
        )
        return forces, {}, printed

    def _acceleration(self, drive: Drive, unit: str | None, where: str) -> float | None:
        """One unit of the load in the solver's own units, if it is an acceleration."""
        options, in_mm = self.exports.options, acceleration_of(unit or "")
        length, stress = options.length_unit or "mm", options.stress_unit or "MPa"
        if not drive.base:
            return in_mm and in_mm / LENGTH_UNITS[length]
        if in_mm is None:
            cause = f"is in {unit}" if unit else "has no unit"
            remedy = f"State it as unit, or in the header: one of {', '.join(ACCELERATIONS)}."
            raise InputError(where, f"the acceleration of the base {cause}", remedy)
        acceleration = in_mm / LENGTH_UNITS[length]
        taken = (
            f"The modes are taken to be in {length} and seconds: 1 {unit} is {acceleration:.6g}."
        )
        if STRESS_UNITS[stress] in (
            STRESS_UNITS[one] for one in _USUAL_STRESS_UNITS.get(length, ())
        ):
            self.document.warnings.append(note("input", taken))
        else:
            message = f"{taken} That is no usual system beside {stress}. Check units."
            self.document.warnings.append(warning("modal-units", message))
        return acceleration

    def _frequencies_and_damping(
        self, listed: dict[Column, Mode], printed: modes.Printed | None
    ) -> dict[Column, tuple[float, float]]:
        """A typed frequency is used all the same, since it may have been tuned to a test."""
        of_modes = {}
        for row, (column, mode) in enumerate(listed.items()):
            step, where = self.exports.steps[column.position], self.where("modes", row)
            solved, origin = step.kind.frequency, step.file
            if solved is None and printed and np.isfinite(printed.frequencies[row]):
                solved, origin = float(printed.frequencies[row]), printed.name
            if step.kind.kind == "harmonic":
                cause = f"step {mode.step} is a harmonic response, and no mode"
                raise InputError(where, cause, "Remove modes, and give harmonic: true.")
            if (frequency := mode.frequency or solved) is None:
                cause = f"{step.file} states no frequency for step {mode.step}"
                raise InputError(where, cause, "List it under modes, with its frequency.")
            if frequency < _RIGID and not mode.frequency:
                cause = f"the mode of step {mode.step} has {frequency:.3g} Hz: the part is not held"
                raise InputError(
                    where, cause, "Hold its base, or list only the others under modes."
                )
            if solved is not None and abs(frequency - solved) > modes.ROUNDED_FREQUENCY * solved:
                message = (
                    f"The mode of step {mode.step} is given {frequency:.6g} Hz, and {origin} "
                    f"has {solved:.6g} Hz. The given one is used. Check it, and the step."
                )
                self.document.warnings.append(warning("mode-frequency", message))
            if step.kind.kind in ("static", "increment", "buckling"):
                message = f"Step {mode.step} is listed as a mode, but is {step.kind.kind}."
                self.document.warnings.append(warning("mode-frequency", message))
            of_modes[column] = frequency, mode.damping or self.excitation.damping or 0.0
        return of_modes
