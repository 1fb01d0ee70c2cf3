"""Write the stresses of an Abaqus .odb as a table that fatigue reads. Run it in Abaqus's Python:

    abaqus python export_odb.py job.odb stress.csv [STEP ...]
    fatigue stress stress.csv --mesh job.inp

It takes every frame that has S, of all steps or of the named ones, at the nodes of each element.
It was tested only against a stand-in for Abaqus: compare one tensor with the viewer's.
It keeps to what both Python 2.7 and Python 3 have.
"""

import os
import sys

from abaqusConstants import DOUBLE_PRECISION, ELEMENT_NODAL
from odbAccess import openOdb

COMPONENTS = ("S11", "S22", "S33", "S12", "S13", "S23")
KEYS = ("Step", "Frame", "Part Instance Name", "Element Label", "Node Label", "Section Point")


def quoted(text):
    return '"' + " ".join(str(text).split()).replace('"', '""') + '"'


def rows_of(stress):
    """A component that a kind of element lacks is zero. Beams have no tensor, and are left out."""
    for element_type in stress.baseElementTypes:
        subset = stress.getSubset(elementType=element_type).getSubset(position=ELEMENT_NODAL)
        names = subset.componentLabels
        for value in subset.values if "S22" in names else ():
            data = value.dataDouble if value.precision == DOUBLE_PRECISION else value.data
            if len(data) != len(names):
                sys.exit("The components of " + element_type + " do not fit their names.")
            by_name = dict(zip(names, data))
            section = value.sectionPoint.number if value.sectionPoint else ""
            place = [quoted(value.instance.name), value.elementLabel, value.nodeLabel, section]
            yield place + [repr(float(by_name.get(name, 0))) for name in COMPONENTS]


def export(odb, table, step_names):
    table.write(",".join(KEYS + tuple("S-" + name for name in COMPONENTS)) + "\n")
    for name in step_names or odb.steps.keys():
        for frame in odb.steps[name].frames:
            fields = frame.fieldOutputs.keys()
            for row in rows_of(frame.fieldOutputs["S"]) if "S" in fields else ():
                cells = [quoted(name), quoted(frame.description)] + row
                table.write(",".join(map(str, cells)) + "\n")


def main(source, target, *step_names):
    """The table gets its name only when it is whole."""
    if os.path.exists(target):
        sys.exit(target + " exists already.")
    odb = openOdb(source, readOnly=True)
    try:
        with open(target + ".part", "w") as table:
            export(odb, table, step_names)
        os.rename(target + ".part", target)
    finally:
        odb.close()
        if os.path.exists(target + ".part"):
            os.remove(target + ".part")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
