"""The example of ASTM E1049 as the files of loggers. Each writer gives its file's name."""

import numpy as np

from tests.samples import text

ASTM = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
COUNTS = {3: 0.5, 4: 1.5, 6: 0.5, 8: 1.0, 9: 0.5}
"""By range, as the standard gives them."""


def campbell(values=ASTM):
    head = [
        '"TOA5","Mast","CR6","77","CR6.Std.12","CPU:mast.CR6","5","Strain"',
        '"TIMESTAMP","RECORD","Fz"',
        '"TS","RN","kN"',
        '"","","Smp"',
    ]
    rows = (f'"2025-06-30 08:15:{k / 4:05.2f}",{k + 40},{v}' for k, v in enumerate(values))
    return text("mast.dat", "\r\n".join([*head, *rows, ""]))


def _segment(values, first, columns, unit="kN"):
    start = {"One": "{0}\t", "No": "\t", "Multi": "{0}\t"}[columns]
    between = "\t{0}\t" if columns == "Multi" else "\t"
    gap = "\t\t" if columns == "Multi" else "\t"
    names = "X_Value\tX_Value".replace("\t", "\tTemperature\t") if columns == "Multi" else None
    return [
        "Channels\t2\t",
        f"Y_Unit_Label\tdegC{gap}{unit}\t",
        f"Delta_X\t0.25{gap}0.25\t",
        "***End_of_Header***\t\t",
        (names or "X_Value\tTemperature") + "\tFz\tComment",
        *(
            f"{start}21.5{between}{value:.3f}".format(k / 4) + ("\tstart, 2" if k == 0 else "")
            for k, value in enumerate(values, first)
        ),
    ]


def labview(columns="One", mark=".", parts=(9,), units=("kN", "kN")):
    lines = [
        "LabVIEW Measurement\t",
        "Separator\tTab",
        "Decimal_Separator\t.",
        f"X_Columns\t{columns}",
        "***End_of_Header***\t",
    ]
    for first, last, unit in zip((0, *parts), parts, units, strict=False):
        lines += ["\t", *_segment(ASTM[first:last], first, columns, unit)]
    return text("rig.lvm", "\r\n".join([*lines, ""]).replace(".", mark))


def segments():
    return labview("Multi", ",", (4, 9))


def mdf(version="4.10", invalid=()):
    """Fz is stored in 16 bits with a conversion. A slower channel has a group of its own."""
    from asammdf import MDF, Signal

    flags = np.isin(np.arange(9), invalid) if invalid else None
    stored, times = np.int16(2 * np.array(ASTM) - 6), np.arange(9) / 4
    with MDF(version=version) as file:
        scaled = {"conversion": {"a": 0.5, "b": 3}, "invalidation_bits": flags}
        file.append([Signal(stored, times, name="Fz", unit="kN", **scaled)])
        file.append([Signal(np.arange(3.0), np.arange(3.0), name="Speed", unit="km/h")])
        return file.save("rig", overwrite=True).name


def tdms():
    """In two segments, with a linear scale."""
    from nptdms import ChannelObject, TdmsWriter

    settings = {"unit_string": "kN", "wf_increment": 0.25, "NI_Number_Of_Scales": 1}
    scale = {"Scale_Type": "Linear", "Linear_Slope": 0.5, "Linear_Y_Intercept": 3.0}
    settings |= {f"NI_Scale[0]_{key}": value for key, value in scale.items()}
    with TdmsWriter("rig.tdms") as file:
        for part in np.split(np.int16(2 * np.array(ASTM) - 6), [4]):
            speed = ChannelObject("Rig", "Speed", np.ones(2))
            file.write_segment([ChannelObject("Rig", "Fz", part, settings), speed])
    return "rig.tdms"
