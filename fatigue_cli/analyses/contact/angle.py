"""The angle at which the crack of each case starts."""

from statistics import fmean

from fatigue_cli.analyses.contact import worked_numbers
from fatigue_cli.analyses.contact.jobs import AngleJob
from fatigue_cli.analyses.contact.opening import open_study
from fatigue_cli.analyses.contact.pictures import crack_line, picture_of
from fatigue_cli.analyses.contact.specimen import Specimen, about
from fatigue_cli.assessment.run import Run
from fatigue_cli.methods.contact import angles
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import note
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.contact import ContactAngleSummary, CrackAngle

_RULES = {"path": angles.along_path, "point": angles.at_point}
_NOTES = {
    False: "As published, angle is the size of the turn from the principal plane away from the "
    "pad, taken as inward. inward_angle is that of the plane which is turned toward the pad.",
    True: "angle is that of the largest equivalent amplitude, and limit_angle that at which it "
    "equals the fatigue limit. Neither reproduces the published angles of this method.",
}


def run_angle(job: AngleJob, run: Run) -> Result:
    study, method = open_study(job, run.sources), job.method
    records, drawings = zip(*(_of_specimen(one, method) for one in study.specimens), strict=True)
    tests = [CrackAngle(**record) for record in records]
    errors = [abs(test.error) for test in tests if test.error is not None]
    study.findings.append(note("method", _NOTES[method == "direction"]))
    if method == "direction":
        under_the_limit = (
            s for s, test in zip(study.specimens, tests, strict=True) if test.limit_angle is None
        )
        message = (
            "the equivalent amplitude meets the fatigue limit on no ray, "
            "so there is no limit_angle."
        )
        study.findings += about(under_the_limit, note("method", message))
    mean_error, findings = fmean(errors) if errors else None, study.all_findings()
    summary = ContactAngleSummary(
        method=method, mean_error=mean_error, tests=tests, findings=findings
    )
    details = picture_of(study.specimens[0]) | drawings[0]
    details["working"] = worked_numbers.of_angle(study, method, details["cracks"][0])
    return run.result(
        "contact_angle", study.accepting(job), summary, details, materials=study.materials()
    )


def _of_specimen(specimen: Specimen, method: str) -> tuple[Json, Json]:
    """Its entry in the JSON, and what its picture needs."""
    if not max(specimen.record["hot_spot_max"], 0) > max(specimen.record["hot_spot_min"], 0):
        cause = "no cycle of tension reaches the hot spot, so no crack opens"
        raise InputError(specimen.where, cause, "Check the loads.")
    given = specimen.site, specimen.properties.distance, specimen.properties.limits
    drawn: Json = {}
    if method == "direction":
        fan = angles.by_direction(*given)
        cracks, others = {"largest amplitude": fan.largest}, {"limit_angle": fan.at_limit}
        drawn["fan"] = {
            "angles": angles.RAYS.tolist(),
            "amplitudes": fan.amplitudes.tolist(),
            "limit": specimen.properties.limits.normal,
        }
    else:
        published, inward = (_RULES[method](*given, sense) for sense in (-1, 1))
        cracks, others = {method: published, "inward plane": inward}, {"inward_angle": inward.angle}
    angle, measured = next(iter(cracks.values())).angle, specimen.measured.get("measured_angles")
    record = specimen.record | {"angle": angle} | others
    record |= {
        "measured_angles": measured or [],
        "published_angle": specimen.measured.get(f"published_{method}"),
        "error": angle - fmean(measured) if measured else None,
    }
    return record, drawn | {
        "cracks": [crack_line(name, cracked) for name, cracked in cracks.items()]
    }
