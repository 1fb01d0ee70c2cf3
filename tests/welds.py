"""Small jobs with welds."""

from pathlib import Path

import numpy as np
import yaml

RANGES, COUNTS = (120, 90, 60, 35, 20), (2e4, 1.5e5, 8e5, 4e6, 2e7)
PARENT = {
    "yield_strength": 355,
    "ultimate_strength": 490,
    "curve": {"type": "basquin", "measure": "amplitude", "stress": 200, "cycles": 1e6, "slope": 8},
}


def weld(code="en1993", detail=71, **more):
    curve = {"type": "weld", "code": code, "detail": detail, **more}
    return {"name": "weld", "yield_strength": 355, "ultimate_strength": 490, "curve": curve}


def saved(name, content):
    Path(name).write_text(yaml.safe_dump(content))
    return name


def table(*steps):
    """Each step is a tensor, or one for each point."""
    rows = ["step,point,sxx,syy,szz,sxy,syz,sxz"]
    for step, tensors in enumerate(steps, 1):
        for point, tensor in enumerate(np.atleast_2d(tensors).tolist(), 1):
            rows.append(",".join(map(str, [step, point, *tensor])))
    Path("stress.csv").write_text("\n".join(rows) + "\n")
    return "stress.csv"


def pairs(material, levels, counts, **more):
    """A spectrum of cycles between two multiples of step 1."""
    cases, cycles = {"unit": {"step": 1}}, []
    for k, ((high, low), count) in enumerate(zip(levels, counts, strict=True)):
        cases[f"high{k}"] = {"combine": {"unit": high}}
        cases[f"low{k}"] = {"combine": {"unit": low}}
        cycles.append({"between": [f"high{k}", f"low{k}"], "count": count})
    return saved("duty.yaml", {"material": material, "load_cases": cases, "cycles": cycles, **more})


def reversed_ranges(material, ranges=RANGES, counts=COUNTS, **more):
    return pairs(material, [(one / 2, -one / 2) for one in ranges], counts, **more)
