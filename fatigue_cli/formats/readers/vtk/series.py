"""VTK's XML files, and the files that list others: PVTU for pieces, PVD and JSON for steps."""

import json
import re
from collections import defaultdict
from dataclasses import replace
from math import isfinite

from fatigue_cli.formats.meshes import EXPORT_AGAIN
from fatigue_cli.formats.named_arrays import Choice
from fatigue_cli.formats.readers.grid import Grid, merged, named_mesh, stress_field
from fatigue_cli.formats.readers.vtk import legacy
from fatigue_cli.formats.readers.vtk.container import VtkXml
from fatigue_cli.formats.readers.vtk.vtu import pieces_of
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.text import decode
from fatigue_cli.model import limits
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import StressField
from fatigue_cli.model.mesh import Mesh


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    return stress_field(source.name, _series(source, sources), choice)


def read_mesh(source: Source, sources: Sources) -> Mesh:
    return named_mesh(_series(source, sources)[0])


def _series(source: Source, sources: Sources) -> list[Grid]:
    if b"<VTKFile" not in source.head(2**14):
        listed = _listed_in_json(source)
    elif (xml := VtkXml(source)).root.attributes.get("type") == "Collection":
        entries = (each.attributes for own in xml.root.find("Collection") for each in own.children)
        listed = [(each.get("timestep", "0"), each.get("file", "")) for each in entries]
        if re.search(rb">\s*[^<\s]", re.sub(rb"(?s)<!--.*?-->", b"", source.head(2**26))):
            raise InputError(source.name, "it has text between its entries", EXPORT_AGAIN)
    else:
        return [merged(source.name, _pieces(xml, sources))]
    limits.STEPS.require(len({time for time, _ in listed}), source.name)
    by_time: dict[float, list[Grid]] = defaultdict(list)
    for time, file in listed:
        own = sources.open_beside(source, file)
        is_legacy = own.head().startswith(b"# vtk")
        pieces = [legacy.grid_in(own)] if is_legacy else _pieces(VtkXml(own), sources)
        by_time[_time(time, source)] += pieces
    if not by_time:
        raise InputError(source.name, "it lists no file", "Check the export.")
    return [
        replace(merged(source.name, by_time[time]), label=f"time {time:.10g}")
        for time in sorted(by_time)
    ]


def _pieces(xml: VtkXml, sources: Sources) -> list[Grid]:
    members = (each for own in xml.root.find("PUnstructuredGrid") for each in own.children)
    listed = [each for each in members if each.tag == "Piece" or "Source" in each.attributes]
    files = (sources.open_beside(xml.source, each.attributes.get("Source", "")) for each in listed)
    return (
        [piece for file in files for piece in pieces_of(VtkXml(file))] if listed else pieces_of(xml)
    )


def _listed_in_json(source: Source) -> list[tuple[str, str]]:
    try:
        entries = json.loads(decode(source.head(2**26)))["files"]
        return [(str(entry["time"]), str(entry["name"])) for entry in entries]
    except (ValueError, KeyError, TypeError, RecursionError):
        VtkXml(source)  # XML that is broken, or declares entities, has a better message.
        raise InputError(source.name, "it is no list of names and times", EXPORT_AGAIN) from None


def _time(typed: str, source: Source) -> float:
    try:
        if isfinite(time := float(typed or 0)):
            return time
    except ValueError:
        pass
    raise InputError(source.name, f'the time "{typed}" is not a number', EXPORT_AGAIN)
