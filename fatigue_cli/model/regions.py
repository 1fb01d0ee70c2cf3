"""Places of a model that have a material or factors of their own."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from fatigue_cli.model.factors import Factors
from fatigue_cli.model.material import Material
from fatigue_cli.model.schema import listed


class Region(Factors):
    """What it does not state is the spectrum's."""

    name: str | None = None
    where: Annotated[list[str], BeforeValidator(listed)] = Field(
        min_length=1,
        description='Give a selector such as "set:AXLE", or a list of them for their union.',
    )
    material: Material | None = None

    @property
    def title(self) -> str:
        return self.name or " + ".join(self.where)
