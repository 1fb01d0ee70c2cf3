"""A report: one or several results, each with its page, its baseline and its gates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile

from fatigue_cli.model.errors import counted
from fatigue_cli.model.findings import CODES, ESTIMATED, Finding
from fatigue_cli.model.result import Result
from fatigue_cli.model.summaries.baseline import BaselineSummary
from fatigue_cli.model.summaries.convergence import Convergence
from fatigue_cli.report import convergence_page
from fatigue_cli.report.content import Alarm, Block, Case, HotSpots, Map, Page, Table
from fatigue_cli.report.kinds import page_of
from fatigue_cli.report.numbers import NO_VALUE, against, sentence


@dataclass(frozen=True)
class Comparison:
    """With a baseline. A `ratio` above 1 is worse, and `line` says it all in short."""

    summary: BaselineSummary
    ratio: float
    line: str
    blocks: Sequence[Block]


@dataclass
class Part:
    """`name` tells it from the other parts. `digest` is that of its file, if one was read.

    Of one part on several meshes, the finest has the `convergence`.
    """

    name: str
    result: Result
    digest: str = ""
    comparison: Comparison | None = None
    gates: list[Case] = field(default_factory=list)
    own_warnings: list[Finding] = field(default_factory=list)
    convergence: Convergence | None = None

    @cached_property
    def brief(self) -> Page:
        """The kind's page for a terminal."""
        return self._with_reasons(page_of(self.result, full=False))

    @cached_property
    def page(self) -> Page:
        """The kind's full page, with any baseline after its opening map and hot spots."""
        page = self._with_reasons(page_of(self.result, full=True))
        blocks = list(page.blocks)
        after = len(list(takewhile(lambda block: isinstance(block, Map | HotSpots), blocks)))
        if self.convergence:
            blocks.insert(after, convergence_page.chart(self.convergence))
        if self.comparison:
            blocks[after:after] = self.comparison.blocks
        has_mesh = self.result.points.mesh is not None
        return replace(page, blocks=[b for b in blocks if has_mesh or not isinstance(b, Map)])

    @property
    def warnings(self) -> list[Finding]:
        """With the failures."""
        findings = (*self.result.summary.findings, *self.own_warnings)
        return [finding for finding in findings if finding.level != "note"]

    @property
    def notes(self) -> list[str]:
        findings = self.result.summary.findings
        return [one.message for one in findings if one.level == "note" and one.accepted is None]

    @property
    def accepted(self) -> list[Finding]:
        return [finding for finding in self.result.summary.findings if finding.accepted]

    @property
    def failing_codes(self) -> list[str]:
        """Of the findings that fail the result, though its numbers may pass."""
        return [reason for reason in self.result.summary.failed_by if reason in CODES]

    def _with_reasons(self, page: Page) -> Page:
        is_estimated = any(finding.code == ESTIMATED for finding in self.result.summary.findings)
        if is_estimated and self.result.kind != "material":
            page = replace(page, headline=f"estimated material; {page.headline}")
        if not (codes := self.failing_codes):
            return page
        headline = f"failed by {', '.join(codes)}; {page.headline}"
        return replace(page, headline=headline) if page.verdict else page

    @property
    def failed_gates(self) -> list[Case]:
        return [gate for gate in self.gates if not gate.passed]


def name_for(result: Result) -> str:
    """Of a result that is in no file: that of its first input."""
    inputs = result.provenance.get("inputs")
    return inputs[0]["name"] if inputs else result.kind


@dataclass
class Report:
    """A `stored` one is of result files. `links` has each figure's file, by its block's `id`."""

    parts: Sequence[Part]
    stored: bool = False
    given_title: str | None = None
    links: dict[int, str] = field(default_factory=dict)

    @property
    def several(self) -> bool:
        return len(self.parts) > 1

    @property
    def title(self) -> str:
        return self.given_title or ("Fatigue report" if self.several else self.parts[0].brief.title)

    @property
    def verdict(self) -> str | None:
        verdicts = {part.brief.verdict for part in self.parts}
        return "fail" if "fail" in verdicts else "pass" if "pass" in verdicts else None

    @property
    def overview(self) -> Page:
        """Of several results. Its blocks are tables, and the first has a row for each."""
        verdicts = [part.brief.verdict for part in self.parts]
        counts = {name: verdicts.count(name) for name in ("fail", "pass")}
        tally = [f"{count} {name}ed" for name, count in counts.items() if count]
        if None in verdicts:
            tally.append(f"{verdicts.count(None)} with no verdict")
        headers, *rows = zip(*self._columns(), strict=True)
        headline = f"{counted(len(self.parts), 'result')}: {', '.join(tally)}"
        studies = [part.convergence for part in self.parts if part.convergence]
        tables = [Table("Results", headers, rows), *map(convergence_page.table, studies)]
        lines = [convergence_page.line(study) for study in studies]
        return Page(self.title, headline, tables, self.verdict, lines)

    def _columns(self) -> Iterator[Sequence[str]]:
        parts = self.parts
        words = {"pass": "pass", "fail": Alarm("fail"), None: NO_VALUE}
        yield ["Result", *(part.name for part in parts)]
        yield ["Verdict", *(words[part.brief.verdict] for part in parts)]
        yield ["Finding", *(sentence(part.brief.headline) for part in parts)]
        if any(part.comparison for part in parts):
            ratios = (against(p.comparison.ratio, 1) if p.comparison else NO_VALUE for p in parts)
            yield ["Ratio to baseline", *ratios]
        if any(part.gates for part in parts):
            gates = ("fail" if p.failed_gates else "pass" if p.gates else None for p in parts)
            yield ["Gate", *(words[gate] for gate in gates)]
        yield ["Warnings", *(str(len(part.warnings)) for part in parts)]
