"""The files of `fatigue init`, and what to type next."""

from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.inputs import ExampleSummary
from fatigue_cli.report.content import Page


def page(result: Result, full: bool) -> Page:
    summary = result.summary_as(ExampleSummary)
    lines = ["Go on with:", *(f"  {command}" for command in summary.next)]
    return Page("Example", f"Wrote {', '.join(summary.outputs)}", [], lines=lines)


def records(result: Result) -> list[Json]:
    return [{"file": name} for name in result.summary_as(ExampleSummary).outputs]
