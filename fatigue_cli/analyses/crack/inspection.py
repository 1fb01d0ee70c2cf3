"""How often to look for a crack, so that it is found before it is critical."""

from collections.abc import Callable

import numpy as np

from fatigue_cli.analyses.crack.crack_file import CrackFile
from fatigue_cli.methods.crack.path import Growth
from fatigue_cli.model.findings import Finding, note
from fatigue_cli.model.summaries.crack import CrackSummary, InspectionPlan

NOT_INSPECTABLE = "not-inspectable"


def with_inspection(
    summary: CrackSummary, file: CrackFile, growth: Growth, grown: Callable[[CrackFile], Growth]
) -> CrackSummary:
    """interval = (N at the last size - N at the detectable size) / factor.

    `grown` gives the growth of the same crack from another size.
    """
    if (inspection := file.content.inspection) is None:
        return summary
    detectable, last, life = inspection.detectable * file.to_mm, growth.sizes[-1], growth.life
    findings, span = list[Finding](), None
    if life is None:
        message = f"There is no inspection interval, since the crack stops at {last:.4g} mm."
        findings.append(note("method", message))
    elif detectable >= last:
        message = (
            f"The life ends at {last:.4g} mm, and only a crack of {detectable:.4g} mm can be "
            "found. No inspection can protect this part."
        )
        findings.append(Finding(NOT_INSPECTABLE, "failure", message))
    elif detectable >= growth.sizes[0]:
        span = life - float(np.interp(detectable, growth.sizes, growth.cycles))
    else:  # If so small a crack does not grow, only the life of the initial one is sure.
        span = grown(file.from_size(inspection.detectable)).life or life
    interval = None if span is None else span / inspection.factor
    per_cycle = None if not life or not summary.repeats else summary.repeats / life
    plan = InspectionPlan(
        detectable=detectable,
        factor=inspection.factor,
        detectable_cycles=span,
        first_inspection=None if life is None or span is None else life / inspection.factor,
        interval_repeats=None if interval is None or per_cycle is None else interval * per_cycle,
    )
    return summary.with_values(
        inspection_interval=interval,
        inspection=plan,
        verdict=summary.verdict or "pass",
        findings=[*summary.findings, *findings],
    )
