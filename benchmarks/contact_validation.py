"""Print docs/contact-validation.md: the fretting methods on published tests.

python -m benchmarks.contact_validation > docs/contact-validation.md
"""

from pathlib import Path

import numpy as np

from benchmarks.contact_candidates import CANDIDATES, left_out_in_turn
from benchmarks.plane_validation import table
from fatigue_cli.analyses.contact.cases import study_of_cases
from fatigue_cli.analyses.contact.jobs import LifeJob
from fatigue_cli.analyses.contact.specimen import Study
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.formats.sources import Sources
from fatigue_cli.methods.scores import scores
from fatigue_cli.model.fretting_names import ANGLE_METHODS, FITTED_METHODS, POINT_PATHS
from tests.jobs import run_on

DATA = Path(__file__).parent.parent / "sample_data"
LIVES = DATA / "fretting_lives.csv"
PUBLISHED = {
    "gradient": ("89/95", "71/90", "100/100", "", ""),
    "line": ("89/95", "96/100", "50/100", "90/90", "71/88"),
    "area": ("89/95", "100/100", "50/100", "90/90", "92/100"),
}
CYLINDERS = ("nowell-1988", "szolwinski-1998", "araujo-2004")


def page() -> str:
    def run(command: str, cases: Path = LIVES, **options: object) -> dict:
        return run_on(Engine(), f"contact {command}", cases, **options).summary.as_json()

    closed = {"tractions": "closed-form"}
    stored = run("life", method=tuple(PUBLISHED), **closed)
    refit = run("calibrate", method="gradient", campaign=CYLINDERS, **closed)
    points = [run("life", method="point", path=path, **closed) for path in POINT_PATHS]
    fair = run("life", method=FITTED_METHODS, cross_validate=True)
    angles = [run("angle", DATA / "fretting_angles.csv", method=one) for one in ANGLE_METHODS]
    laws = run("calibrate")["laws"]
    with Sources(digests=False) as sources:
        usual = study_of_cases(LifeJob(inputs=[LIVES]), sources)
    return (
        Path(__file__)
        .with_suffix(".md")
        .read_text(encoding="utf-8")
        .format(
            fair=_fair(fair),
            laws=_laws(laws),
            count=len(CANDIDATES) + 1,
            candidates=_candidates(usual, fair),
            published=_published(stored, refit),
            points=_points(points),
            angles=_angles(*angles),
        )
    )


def _shares(own: dict) -> str:
    return f"{100 * own['within_2']:.0f}/{100 * own['within_3']:.0f}" if own["scored_tests"] else ""


def _scored(own: dict) -> str:
    t_rms = f"{own['t_rms']:.2f}" if own["t_rms"] else "negative"
    return f"{t_rms}, {_shares(own)}" if own["scored_tests"] else ""


def _names(summary: dict) -> list[str]:
    return [f"{each['campaign']}" for each in summary["campaigns"]]


def _fair(summary: dict) -> str:
    rows = [
        [f"`{method['method']}`", *map(_scored, [method, *method["campaigns"]])]
        for method in summary["methods"]
    ]
    baseline = (own["no_mechanics"] for own in [summary, *summary["campaigns"]])
    counts = [own["scored_tests"] for own in [summary, *summary["campaigns"]]]
    rows = [["Tests", *counts], *rows, ["No mechanics", *map(_scored, baseline)]]
    return table(["", "All", *_names(summary)], rows)


def _laws(laws: list[dict]) -> str:
    return table(
        ["Campaign", "Material", "Pad", "stress, MPa", "cycles", "slope", "distance, mm"],
        [
            [law[key] for key in ("campaign", "material", "geometry")]
            + [f"{law[key]:.3g}" for key in ("stress", "cycles", "slope", "distance")]
            for law in laws
        ],
    )


def _candidates(study: Study, chosen: dict) -> str:
    campaigns = study.campaigns()
    measured = np.array([test.life for tests in campaigns for test in tests])
    rows = []
    for named, candidate in CANDIDATES.items():
        lives = np.concatenate([left_out_in_turn(candidate, tests) for tests in campaigns])
        rows.append([*named, _scored(scores(measured, lives)._asdict())])
    rows.append(["**The same, up to the half width: `recommended`**", 3, _scored(chosen)])
    return table(["Law", "Constants", "All 88"], rows)


def _published(summary: dict, refit: dict) -> str:
    rows = []
    for method in summary["methods"]:
        name = method["method"]
        rows.append([f"`{name}`, published", *PUBLISHED[name]])
        rows.append([f"`{name}`, here", *map(_shares, method["campaigns"])])
    rows.insert(2, ["`gradient`, refitted here", *map(_shares, refit["campaigns"]), "", ""])
    baseline = (own["no_mechanics"] for own in summary["methods"][1]["campaigns"])
    return table(["", *_names(summary)], [*rows, ["No mechanics", *map(_shares, baseline)]])


def _points(summaries: list[dict]) -> str:
    rows = [[f"`{each['path']}`", *map(_scored, each["campaigns"])] for each in summaries]
    return table(["`--path`", *_names(summaries[0])], rows)


def _angles(path: dict, point: dict, direction: dict) -> str:
    def beside(test: dict) -> str:
        return f"{test['angle']:.1f} ({test['published_angle']:g})"

    rows = [
        [
            f"{by_path['campaign']} {by_path['test']}",
            ", ".join(f"{angle:g}" for angle in by_path["measured_angles"]),
            *map(beside, (by_path, by_point, by_ray)),
            f"{by_ray['limit_angle']:.1f}",
            f"{by_path['inward_angle']:.1f}",
        ]
        for by_path, by_point, by_ray in zip(
            *(s["tests"] for s in (path, point, direction)), strict=True
        )
    ]
    errors = (f"{each['mean_error']:.1f}" for each in (path, point, direction))
    rows.append(["Mean distance from the measured", "", *errors, "", ""])
    headers = ["Test", "Measured", "`path`", "`point`", "`direction`"]
    return table([*headers, "Its `limit_angle`", "`inward_angle` of `path`"], rows)


if __name__ == "__main__":
    print(page(), end="")
