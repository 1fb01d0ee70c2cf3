"""The design curve of a welded detail, by its code and class."""

from math import inf
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fatigue_cli.model import weld_codes as codes
from fatigue_cli.model.errors import some
from fatigue_cli.model.resistance import LifeLaw, Tested
from fatigue_cli.model.schema import Mistake, Section, one_of
from fatigue_cli.model.toes import Thickness

IIW_ALLOWABLE_SUM = 0.5
_THINNEST_FOR_A_NOTCH = 5.0


def _class_of(typed: Any) -> Any:
    """`FAT 71` is 71, and `f1` is F1."""
    text = str(typed).strip().upper().removeprefix("FAT").strip().removesuffix(".0")
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 9 else text


class WeldCurve(Section):
    """It is in MPa and mm, whatever the material's unit."""

    type: Literal["weld"]
    code: Annotated[str, *one_of(codes.EDITIONS, "code")]
    detail: Annotated[int | str, BeforeValidator(_class_of)] = Field(
        description="The detail's class, such as 71 or F1."
    )
    stress: Annotated[str, *one_of(codes.STRESSES, "stress of a weld")] | None = None
    metal: Annotated[str, *one_of(codes.METALS, "metal")] = "steel"
    environment: Annotated[str, *one_of(codes.ENVIRONMENTS, "environment")] | None = None
    thickness: Thickness | None = Field(
        default=None, description="In mm. Above 25 mm it lowers the strength."
    )
    thickness_exponent: Annotated[float, Field(ge=0.1, le=0.3)] | None = None
    partial_factor: Annotated[float, Field(ge=1, le=10)] | None = Field(
        default=None,
        description="On the stress range: that of the strength times that of the load.",
    )
    allowable_sum: Annotated[float, Field(ge=0.01, le=1)] | None = None

    @model_validator(mode="after")
    def _is_in_its_code(self) -> Self:
        edition, key = codes.EDITIONS[self.code], (self.code, self.metal, self.kind)
        if self.metal != "steel" and self.code != "iiw":
            raise Mistake(f"{edition} is for steel", "Use code: iiw.", ("metal",))
        if key not in codes.CLASSES and key != ("dnv", "steel", "direct"):
            cause = f"there is no curve of {edition} for {self.kind} stress here"
            remedy = "Use code: iiw for notch stress. DNV counts shear in its effective range."
            raise Mistake(cause, remedy, ("stress",))
        if self.detail not in (classes := codes.CLASSES.get(key, codes.DNV_CURVES)):
            cause = f'{edition} has no class "{self.detail}" for {self.kind} stress in {self.metal}'
            raise Mistake(cause, f"Choose from: {some(classes, 20)}.", ("detail",))
        return self

    @model_validator(mode="after")
    def _its_code_allows_its_options(self) -> Self:
        edition = codes.EDITIONS[self.code]
        if self.environment not in (None, "air") and self.code != "dnv":
            raise Mistake(f"{edition} does not cover seawater", "Use code: dnv.", ("environment",))
        if self.code == "dnv" and self.partial_factor not in (None, 1):
            remedy = "Give its design fatigue factor, which acts on life, as life.scatter_factor."
            raise Mistake(f"{edition} has no partial factor on stress", remedy, ("partial_factor",))
        if self.thickness_exponent and (self.code != "iiw" or self.kind == "notch"):
            cause = "the code fixes the thickness exponent of this curve"
            raise Mistake(cause, "Leave it out.", ("thickness_exponent",))
        if self.code == "iiw" and (self.allowable_sum or 0) > IIW_ALLOWABLE_SUM:
            cause = f"{edition} allows a damage sum of {IIW_ALLOWABLE_SUM:g} at most"
            raise Mistake(cause, "Leave it out, or give a lower one.", ("allowable_sum",))
        if self.kind == "notch" and (self.thickness or inf) < _THINNEST_FOR_A_NOTCH:
            cause = f"the radius of 1 mm is for plates of {_THINNEST_FOR_A_NOTCH:g} mm or more"
            raise Mistake(cause, "Use nominal or hot-spot stress.", ("thickness",))
        return self

    @property
    def kind(self) -> str:
        """Its `stress`, stated or not. Class 225 is for notch stress alone."""
        is_of_a_notch = self.code == "iiw" and self.detail == 225
        return self.stress or ("notch" if is_of_a_notch else "direct")

    @property
    def allowed_damage(self) -> float:
        return self.allowable_sum or (IIW_ALLOWABLE_SUM if self.code == "iiw" else 1.0)

    @property
    def title(self) -> str:
        name = {"en1993": "detail category", "iiw": "FAT", "dnv": "curve"}[self.code]
        title = f"{codes.EDITIONS[self.code]}, {name} {self.detail}"
        if self.code == "dnv":
            return f"{title} {codes.ENVIRONMENTS[self.environment or 'air']}"
        return title + (" in aluminium" if self.metal == "aluminium" else "")

    @property
    def is_of_parent_metal(self) -> bool:
        return self.kind == "direct" and self.detail == self._classes()[0]

    @property
    def law(self) -> LifeLaw:
        """Of the range after all factors."""
        if self.code == "dnv":
            return codes.dnv_law(str(self.detail), self.environment or "air")
        if self.code == "en1993":
            return codes.en_law(float(self.detail), self.kind == "shear")
        if self.kind == "shear":
            return codes.iiw_law(float(self.detail), 5, 1e8)
        return codes.iiw_law(float(self.detail), 5 if self.is_of_parent_metal else 3, 1e7)

    def exponent(self, on_an_edge: bool = False) -> float:
        """Of the thickness. IIW's is that of its worst joint, unless the user states another."""
        if self.code == "dnv":
            curve = codes.DNV_CURVES[str(self.detail)]
            is_corroding = self.environment == "free"
            return curve.corroding_exponent if is_corroding else curve.thickness_exponent
        if self.code == "en1993":
            return 0.2
        if self.kind == "notch":
            return 0.0
        return self.thickness_exponent or (0.1 if on_an_edge else 0.3)

    def in_shear(self) -> Self:
        """The lowest class of its code and metal for shear, with its factors."""
        lowest = codes.CLASSES[self.code, self.metal, "shear"][-1]
        return self.model_copy(update={"stress": "shear", "detail": lowest})

    def resolve(self, own_means: bool, shift: float) -> tuple[LifeLaw, Tested]:
        return self.law, Tested.at_one_ratio(-1.0, "range")

    def _classes(self) -> tuple[int | str, ...]:
        return codes.CLASSES.get((self.code, self.metal, self.kind)) or tuple(codes.DNV_CURVES)
