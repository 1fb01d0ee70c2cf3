"""What a run has to say beside its numbers. docs/findings.md explains each code."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

Level = Literal["note", "warning", "failure"]

STATIC_FAILURE, UNUSED_OPTION, UNCODED = "static-failure", "unused-option", "uncoded"
ESTIMATED = "estimated-material"
EVERY_WARNING = "warning"
"""For --fail-on, in place of a code."""

_CODES_BY_TOPIC = {
    "strength": "static-failure above-yield short-life low-stress high-stress missing-strength "
    "impossible-material notch-counted-twice",
    "options": "unused-option unused-acceptance criterion-left-out no-life",
    "files": "unknown-encoding converted-unit own-unit unused-column cut-file component-order "
    "moved-points rows-in-order mode-shapes left-out averaged-centres signal-header time-backward "
    "no-bending section-forces footer unit-not-used gaps",
    "loads": "unused-load-case self-paired-case residual-stress-unit empty-region one-step "
    "no-cycles early-increment non-linear-sum beyond-levels skipped-level",
    "vibration": "missing-mass modal-force modal-units coarse-frequencies unsolved-band",
    "multiaxial": "cross-check turning-axes near-tie ratio-step several-cycles mean-ignored "
    "limit-above-curve",
    "plasticity": "mostly-shear general-yield no-memory out-of-phase-yield open-loop few-steps "
    "off-cyclic-curve",
    "welds": "weld-code weld-class weld-range weld-direction weld-along toe-path one-face",
    "estimates": "estimated-material estimate-range",
    "mesh": "coarse-mesh singular-corner singular-support verdict-in-doubt not-converged "
    "mesh-unknown",
    "distance": "surface-stress-kept path-along-notch",
    "random": "psd-interpolation unsteady-signal low-sample-rate several-psds missing-modes "
    "method-out-of-range skewed-stress unsafe-method unresolved-simulation mode-frequency",
    "crack": "odd-growth-rate end-of-geometry compression-growth closure-range rare-peaks "
    "sampling-error not-inspectable weld-growth few-repeats",
    "fretting": "closed-form-fails elastic-mismatch pad-lifts outside-calibration "
    "reconstructed-law",
    "fits": "run-outs few-tests weak-fit",
    "reports": "baseline not-added unlike-results",
    "notes": "input material method shared-nodes no-mesh screened uncoded",
}
CODES = tuple(code for codes in _CODES_BY_TOPIC.values() for code in codes.split())
"""Users' scripts and spectra name these, so none may ever be renamed or removed."""


@dataclass(frozen=True)
class Finding:
    """`place` names the `point` in full where its id is not enough.

    `accepted` is the user's reason for which a warning was lowered to a note.
    """

    code: str
    level: Level
    message: str
    point: int | None = None
    place: str | None = None
    accepted: str | None = None


def note(code: str, message: str) -> Finding:
    """How the inputs were understood, or what a method assumes."""
    assert code in CODES, code
    return Finding(code, "note", message)


def warning(code: str, message: str) -> Finding:
    """A reason to doubt the result."""
    assert code in CODES, code
    return Finding(code, "warning", message)


def is_gated(finding: Finding, fail_on: Sequence[str]) -> bool:
    """Whether --fail-on stops at it. An accepted finding has been answered for."""
    as_a_warning = EVERY_WARNING in fail_on and finding.level != "note"
    return finding.accepted is None and (finding.code in fail_on or as_a_warning)


def distinct(findings: Iterable[Finding]) -> list[Finding]:
    return list(dict.fromkeys(findings))
