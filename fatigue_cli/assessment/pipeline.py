"""The one way from a job to the values at every point: open, bind, locate, judge and check."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial
from importlib import import_module
from typing import Generic, Self

import numpy as np

from fatigue_cli.assessment import check, margin, screen, welds
from fatigue_cli.assessment.bind.events import bind_events
from fatigue_cli.assessment.bind.loads import Loads
from fatigue_cli.assessment.bind.zones import Materials, Zone, Zones
from fatigue_cli.assessment.blocks import AnyJudge, Judging, store
from fatigue_cli.assessment.conclude import Outcome, Refinement
from fatigue_cli.assessment.job import DISTANCE_OPTIONS, FACTORS, FieldJob, unused_option
from fatigue_cli.assessment.judge import SCREENED, KindOfJob, Values
from fatigue_cli.assessment.locate.locator import Locator
from fatigue_cli.assessment.mesh.check import check_mesh
from fatigue_cli.assessment.mesh.findings import of_the_mesh
from fatigue_cli.assessment.run import Run
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.formats.spectrum_file import SpectrumFile
from fatigue_cli.model import limits
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.findings import Finding, Level, note
from fatigue_cli.model.progress import advise, expect
from fatigue_cli.model.result import Frame, Json, Result
from fatigue_cli.model.summaries.base import Place
from fatigue_cli.model.summaries.field import FieldSummary
from fatigue_cli.model.summaries.welds import WeldResult

_PASSES_AT_THE_WORST_POINT = 2
_AT_TOES = "fatigue_cli.assessment.locate.toe.locator"
"""The locator that the regions ask for, and no option."""
LOCATORS = {"distance": ("fatigue_cli.assessment.locate.distance.locator", "AtDistance")}
"""By the option that asks for each. With none of them, a stress is taken at its point."""


@dataclass(frozen=True)
class Assessment(Generic[KindOfJob]):
    """A job that is ready to judge its points. `inputs` are its files as they were read."""

    job: KindOfJob
    options: ExportOptions
    loads: Loads
    judging: Judging
    input_findings: Sequence[Finding]
    inputs: Json

    @classmethod
    def prepare(
        cls,
        job: KindOfJob,
        judge: type[AnyJudge],
        materials: Materials | Zone,
        options: ExportOptions,
        bind: Callable[[ExportOptions], Loads],
        input_findings: Sequence[Finding],
        inputs: Json,
    ) -> Self:
        """`bind` opens the exports, and ties the command's loads to their steps."""
        job.require_sense()
        for zone in [materials] if isinstance(materials, Zone) else materials.known_zones():
            _require_suited(judge, job, zone)
        locator_type = _locator_type(job)
        loads = bind(locator_type.how_to_read(options))
        if isinstance(materials, Materials) and materials.locates_welds:
            locator: Locator = import_module(_AT_TOES).AtToes(loads, materials.file)
        else:
            locator = locator_type.of(job, loads)
        zones = (
            Zones([materials]) if isinstance(materials, Zone) else materials.zones(locator.field)
        )
        limits.POINT_SAMPLES.require(len(locator.field.points) * loads.samples, loads.cases.files)
        if locator.for_notches and judge.is_elastic:
            zones = zones.yielding()
        welds.require_allowed(job, zones.listed, judge.not_for_welds)
        if isinstance(materials, Materials):
            input_findings = [*input_findings, *_of_factors_beside_welds(materials, zones)]
        for zone in zones.listed:
            _require_suited(judge, job, zone)
            locator.require(zone)
        if (explain := getattr(job, "explain", None)) is not None:
            locator.field.points.rows_named(explain, job.where("explain"))
        judges, unit = _judges(judge, job, loads, zones.listed), options.stress_unit or "MPa"
        with_load_factor = job.load_factor and not locator.is_first_pass
        judging = Judging(locator, zones, judges, unit, with_load_factor)
        return cls(job, options, loads, judging, input_findings, inputs)

    @classmethod
    def of_spectrum(
        cls, job: KindOfJob, judge: type[AnyJudge], file: SpectrumFile, run: Run, recorded: Json
    ) -> Self:
        """`recorded` are the options as the provenance lists them."""
        materials, options = Materials(file, job), job.export_options(file.duty.units)
        bind = partial(bind_events, file, job.inputs, run=run)
        inputs = {"spectrum": file.resolved(), "options": recorded}
        return cls.prepare(job, judge, materials, options, bind, file.document.warnings, inputs)

    def outcome(self, engine: Engine) -> Outcome:
        outcome = self._everywhere(self.judging, engine)
        if self.judging.locator.is_first_pass:
            suspects = self.judging.judges[0].suspects(outcome, engine.alone())
            rows = np.unique([*(outcome.hot_spots or [outcome.critical]), *suspects])
            locator, zones = self.judging.locator.second_pass(rows), self.judging.zones.only(rows)
            judging = Judging(
                locator, zones, self.judging.judges, self.judging.unit, self.job.load_factor
            )
            outcome = self._everywhere(judging, engine.alone())
        return _refined(outcome, engine.alone())

    def findings(self, outcome: Outcome) -> list[Finding]:
        judges, zones, values = outcome.judging.judges, outcome.judging.zones, outcome.values
        # The critical point's judge speaks for its kind, and the first of each other kind for that.
        by_kind = {
            (type(one), bool(one.zone.weld)): one
            for one in (*reversed(judges), outcome.judge_at(outcome.critical))
        }
        judge = next((one for one in by_kind.values() if not one.zone.weld), judges[0])
        findings = [
            *self.input_findings,
            *outcome.judging.locator.field.findings,
            *self._of_unused_options(outcome),
            *(finding for one in judges for finding in one.remarks()),
            *check.of_materials(zones.listed, getattr(judge, "mean_stress", "none")),
            *_of_the_model(outcome),
            *screen.of_screening(outcome),
            *self._of_the_loads(outcome),
        ]
        if judge.is_elastic:
            peaks = outcome.peaks
            findings += peaks.of_elastic_stress(values.get("_worst_cycle"), values.get("_notched"))
            findings += () if judge.loads.is_nominal else check.of_notched_curves(zones.listed)
        else:
            findings += outcome.peaks.of_local_strain()
        findings += (finding for one in by_kind.values() for finding in one.doubts(outcome))
        return [*findings, *outcome.account.findings]

    def result(
        self, run: Run, outcome: Outcome, summary: FieldSummary, maps: Values, details: Json
    ) -> Result:
        job, record = self.job, self.inputs | {"exports": asdict(self.options)}
        if job.distance:
            record["distance"] = job.values_of(DISTANCE_OPTIONS)
            details = details | {"depth_profiles": outcome.account.profiles}
        summary = self._with_margin_and_mesh(summary, outcome, run.engine.alone())
        summary = summary.with_values(findings=[*self.findings(outcome), *summary.findings])
        if of_welds := list(_welds_of(outcome)):
            summary = summary.with_values(welds=of_welds)
        frames = (Frame(lambda: maps),)
        return run.result(job.command, job, summary, details, outcome.points, frames, **record)

    def _with_margin_and_mesh(
        self, summary: FieldSummary, outcome: Outcome, engine: Engine
    ) -> FieldSummary:
        factors = margin.load_factors(outcome, engine) if self.job.gives_margin else {}
        mesh = check_mesh(outcome, self.loads)
        at_spots = [
            {"load_factor": factors.get(row)} | mesh.of_spot(row, outcome.lead.quantity)
            for row in outcome.hot_spots
        ]
        findings = [*summary.findings, *of_the_mesh(outcome, mesh, factors)]
        lowest = margin.lowest_of(factors, outcome) if factors else {}
        return summary.with_spots(at_spots).with_values(findings=findings, **lowest)

    def _everywhere(self, judging: Judging, engine: Engine) -> Outcome:
        count, values = len(judging.locator.field.points), Values()
        if seconds := judging.judges[0].seconds_a_point:
            engine = engine.for_slow_points(seconds)
            # The margin and the hand check judge the worst point again.
            passes = -(-count // engine.usable_threads) + _PASSES_AT_THE_WORST_POINT
            if engine.elsewhere is None:
                expect(engine.progress, "Judging points", seconds * passes)
        if advice := judging.judges[0].advice(count / engine.usable_threads):
            advise(engine.progress, advice)
        for rows, block in engine.map("Judging points", judging, count, judging.bytes_per_point):
            store(values, count, rows, block)
        if "_zone" in values:  # Each shared node now belongs to its worse side.
            judging = replace(judging, zones=judging.zones.with_owners(values["_zone"]))
        outcome = Outcome(self.job, judging, values, getattr(self.job, "explain", None))
        if SCREENED in values:
            outcome = screen.counted_where_it_matters(outcome, engine.alone())
            if not (outcome.is_harmed or judging.with_load_factor):
                return self._everywhere(replace(judging, with_load_factor=True), engine.alone())
        if not self.job.gives_margin:
            return outcome
        return margin.with_map_if_unharmed(outcome, engine.alone())

    def _of_the_loads(self, outcome: Outcome) -> Iterator[Finding]:
        row = outcome.critical
        for check_at in self.loads.checks:
            tensors = outcome.judging.stresses_at(row)[:, 0].astype(float)
            for finding in check_at(tensors, outcome.points.name_of(row)):
                yield outcome.points.pinned(finding, row)

    def _of_unused_options(self, outcome: Outcome) -> Iterator[Finding]:
        job, zones = self.job, outcome.judging.zones
        applied = {option for judge in outcome.judging.judges for option in judge.applies}
        shared = (*FieldJob.model_fields, "explain", *job.chooses_the_way)
        idle = [name for name in type(job).model_fields if name not in (*shared, *applied)]
        yield from job.unused(idle, "this analysis has no use for it")
        regions = [[zones.regions[row] for row in zone.members] for zone in zones.listed]
        for option in job.stated((*FACTORS, "material")):
            if all(any(getattr(r, option) is not None for r in of_zone) for of_zone in regions):
                yield from job.unused([option], "every point lies in a region that has its own")
        if outcome.points.mesh is None:
            yield from job.unused(["hot_spot_radius", "length_unit"], "there is no mesh", "note")


def _refined(outcome: Outcome, engine: Engine) -> Outcome:
    rows = list(outcome.judging.judges[0].worth_refining(outcome))
    if not rows:
        return outcome
    judges, is_mapped = (
        [j.refined() for j in outcome.judging.judges],
        "load_factor" in outcome.values,
    )
    judging = replace(outcome.judging, judges=judges, with_load_factor=is_mapped)
    before = {name: column[rows] for name, column in outcome.values.items()}
    blocks = [slice(row, row + 1) for row in rows]
    one_by_one = replace(engine, block_points=1)
    for turn, values in one_by_one.map(
        "Refining", lambda k: judging(blocks[k.start]), len(rows), 1
    ):
        store(outcome.values, len(outcome.points), blocks[turn.start], values)
    if "_zone" in outcome.values:
        judging = replace(judging, zones=judging.zones.with_owners(outcome.values["_zone"]))
    refinement = Refinement(rows, judging.judges, before)
    return replace(
        outcome, judging=replace(outcome.judging, zones=judging.zones), refinement=refinement
    )


def _locator_type(job: FieldJob) -> type[Locator]:
    for option, (module, name) in LOCATORS.items():
        if getattr(job, option):
            return getattr(import_module(module), name)
    return Locator


def _require_suited(judge: type[AnyJudge], job: FieldJob, zone: Zone) -> None:
    """To drop a factor would give a wrong answer, unless it is one that changes nothing."""
    judge = judge.of_zone(zone)
    if job.distance and (zone.weld or zone.toe):
        remedy = "Judge the welds and the parent metal in a run each."
        raise job.refusal("distance", "a weld's curve is not for stress at a distance", remedy)
    if zone.weld:
        zone.require_no_factors()
    for factor in zone.factors.in_effect():
        if factor not in judge.applies:
            cause, remedy = judge.why_not.get(
                factor, ("this analysis cannot apply it", "Remove it.")
            )
            raise InputError(zone.origin, f"{factor} is stated, but {cause}", remedy)
    judge.require(job, zone)


def _judges(
    judge: type[AnyJudge], job: FieldJob, loads: Loads, zones: Sequence[Zone]
) -> list[AnyJudge]:
    """One for each zone."""
    kinds = [judge.of_zone(zone) for zone in zones]
    of_kind = {
        kind: iter(kind.for_zones(job, loads, [z for z in zones if judge.of_zone(z) is kind]))
        for kind in dict.fromkeys(kinds)
    }
    judges = [next(of_kind[kind]) for kind in kinds]
    with_usage = any(zone.weld and zone.weld.allowed_damage != 1 for zone in zones)
    for one in judges:
        one.with_usage = with_usage
    return [one.first_to_judge() for one in judges]


def _of_factors_beside_welds(materials: Materials, zones: Zones) -> Iterator[Finding]:
    if (factors := Factors(**materials.factors_of_all).in_effect()) and any(
        z.weld for z in zones.listed
    ):
        level: Level = "warning" if all(zone.weld for zone in zones.listed) else "note"
        yield unused_option(f"At the welds, {' and '.join(factors)}", welds.BY_RANGE, level)


def _welds_of(outcome: Outcome) -> Iterator[WeldResult]:
    """At the worst point of each zone that is a weld."""
    zones, values = outcome.judging.zones, outcome.values
    for number, zone in enumerate(zones.listed):
        if zone.weld is None:
            continue
        rows = np.flatnonzero(np.broadcast_to(zones.inside(number), len(outcome.points)))
        if not len(rows):
            continue
        usage = values.get("usage", values["damage"])[rows]
        row = int(rows[(usage if usage.any() else values["peak_stress"][rows]).argmax()])
        direct, shear = (float(values[key][row]) for key in welds.DAMAGES)
        record = welds.record_of(zone.weld, direct, shear, float(usage.max()))
        yield record.with_values(
            region=" and ".join(zones.regions[member].title for member in zone.members) or None,
            worst=Place(**outcome.points.describe(row)),
            toe=outcome.judging.locator.toe_reading(row, outcome.judging.stresses_at(row)[:, 0]),
        )


def _of_the_model(outcome: Outcome) -> Iterator[Finding]:
    if shared := outcome.judging.zones.shared:
        nodes = counted(int(np.any([mask for _, mask in shared], axis=0).sum()), "node")
        yield note(
            "shared-nodes",
            f"Regions meet at {nodes}. Those were checked for each side, and count as the worse "
            "one's. A solver's stress there may be a mean of both.",
        )
    if outcome.points.mesh is None and len(outcome.points) > 1:
        message = "With no mesh, the hot spots are the worst points, and may be neighbours."
        yield note("no-mesh", message)
