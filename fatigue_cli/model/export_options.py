"""How exports are to be read."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class ExportOptions:
    """A unit of None is one that nobody declared.

    With `strain` or `strain_fields`, each step has its strain: the sum of those fields.
    """

    fields: tuple[str, ...] = ()
    components: str | None = None
    stress_unit: str | None = None
    length_unit: str | None = None
    mesh: str | None = None
    include: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    average: bool = False
    surface: bool = False
    strain: bool = False
    strain_fields: tuple[str, ...] = ()
    shear_strain: Literal["engineering", "tensor"] | None = None
