"""A d3plot as plain arrays, through lasso-python. This runs in a process of its own."""

from collections.abc import Iterator
from typing import Any

from fatigue_cli.formats.readers.child import Refusal

FAMILIES = ("solid", "tshell", "shell")


def arrays(path: str, quantity: str | None) -> Iterator[tuple[str, Any]]:
    """The mesh, with each family's `ids`, `nodes` and `parts`; then `times` and `STEP/FAMILY`."""
    from lasso.dyna import D3plot

    wanted = [f"element_{family}_{end}" for family in FAMILIES for end in (quantity, "is_alive")]
    wanted = ["timesteps", *(wanted if quantity else ())]
    held = D3plot(path, state_array_filter=wanted).arrays
    yield from {"nodes": held["node_ids"], "positions": held["node_coordinates"]}.items()
    families = [family for family in FAMILIES if len(held.get(f"element_{family}_ids", ()))]
    for family in families:
        yield f"{family}/ids", held[f"element_{family}_ids"]
        yield f"{family}/nodes", held[f"element_{family}_node_indexes"]
        yield f"{family}/parts", held["part_ids"][held[f"element_{family}_part_indexes"]]
    if quantity is None:
        return
    valued = [family for family in families if f"element_{family}_{quantity}" in held]
    if not valued or not len(held.get("timesteps", ())):
        remedy = "Keep d3plot01 and the others beside it, and set SIGFLG or STRFLG to 1."
        states = len(held.get("timesteps", ()))
        cause = f"it has no state with the {quantity} of a solid or a shell (it holds {states})"
        raise Refusal(cause, remedy)
    yield "times", held["timesteps"]
    alive = (held.get(f"element_{family}_is_alive") for family in valued)
    yield "deleted", sum(int((one == 0).any(axis=0).sum()) for one in alive if one is not None)
    for family in valued:
        for step, values in enumerate(held[f"element_{family}_{quantity}"]):
            yield f"{step}/{family}", values.reshape(len(values), -1, 6)
