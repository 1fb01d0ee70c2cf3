"""JUnit XML: a suite for each result, with a case for its verdict, each region and each gate."""

from typing import BinaryIO
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from fatigue_cli.formats.text import printable
from fatigue_cli.report.content import Case
from fatigue_cli.report.document import Part, Report
from fatigue_cli.report.numbers import acceptance, sentence


def write(report: Report, file: BinaryIO) -> None:
    root = Element("testsuites", name=printable(report.title))
    root.extend([_suite(part) for part in report.parts])
    for element in (root, *root):
        for attribute, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
            element.set(attribute, str(len(list(element.iter(tag)))))
    indent(root)
    ElementTree(root).write(file, "utf-8", xml_declaration=True)
    file.write(b"\n")


def _suite(part: Part) -> Element:
    page, name = part.brief, printable(part.name)
    suite = Element("testsuite", name=name, time="0")
    if created := part.result.provenance.get("created"):
        suite.set("timestamp", created[: len("2000-01-01T00:00:00")])
    if page.measure and page.measure.value is not None:
        value = {"name": page.measure.name, "value": repr(page.measure.value)}
        SubElement(SubElement(suite, "properties"), "property", value)
    whole = Case(part.result.kind, page.verdict != "fail", page.headline)
    more = [*page.lines, *([part.comparison.line] if part.comparison else [])]
    more += [f"Warning: {finding.message} [{finding.code}]" for finding in part.warnings]
    more += map(acceptance, part.accepted)
    for case in (whole, *page.cases, *part.gates):
        element = SubElement(suite, "testcase", classname=name, name=printable(case.name), time="0")
        lines = [printable(line) for line in (sentence(case.message), *more * (case is whole))]
        if not case.passed:
            SubElement(element, "failure", message=lines[0], type="fatigue").text = "\n".join(lines)
        SubElement(element, "system-out").text = "\n".join(lines)
    return suite
