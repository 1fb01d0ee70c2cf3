"""Places of a model that have a material or factors of their own."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from fatigue_cli.model.factors import Factors
from fatigue_cli.model.material import Material
from fatigue_cli.model.schema import Mistake, listed
from fatigue_cli.model.toes import Toe, WeldAxes


class Region(Factors):
    """What it does not state is the spectrum's."""

    name: str | None = None
    where: Annotated[list[str], BeforeValidator(listed)] = Field(
        min_length=1,
        description='Give a selector such as "set:AXLE", or a list of them for their union.',
    )
    material: Material | None = None
    toe: Toe | None = Field(default=None, description="Its nodes are the toe of a weld.")
    weld_axes: WeldAxes | None = Field(default=None, description="For a weld's nominal stress.")

    @model_validator(mode="after")
    def _has_one_way_to_its_stress(self) -> Self:
        if self.toe and self.weld_axes:
            raise Mistake("a toe finds its own axes", "Remove weld_axes.", ("weld_axes",))
        return self

    @property
    def title(self) -> str:
        return self.name or " + ".join(self.where)
