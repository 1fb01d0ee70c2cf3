"""The ground rules of every mapping that people type."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    NonNegativeFloat,
    PositiveFloat,
    WithJsonSchema,
    model_validator,
)

from fatigue_cli.model.errors import suggest
from fatigue_cli.model.units import LENGTH_UNITS, STRESS_UNITS

Place = tuple[str | int, ...]
"""The keys and list positions that lead to a value."""


class Mistake(ValueError):
    """A fault found by a validator, at a place below the value that it was given."""

    def __init__(self, cause: str, remedy: str = "", at: Place = ()) -> None:
        super().__init__(cause)
        self.cause, self.remedy, self.at = cause, remedy, at


def plain_key(typed: str) -> str:
    """`Scatter factor` and `scatter-factor` are both `scatter_factor`."""
    return typed.strip().lower().replace("-", "_").replace(" ", "_")


def choose(typed: object, names: Iterable[str], what: str, at: Place = ()) -> str:
    """The name that was meant, in any letter case."""
    for name in names:
        if name.lower() == str(typed).strip().lower():
            return name
    raise Mistake(f'"{typed}" is no known {what}', f"Choose from: {', '.join(names)}.", at)


def listed(typed: Any) -> Any:
    """One value may stand for a list of one."""
    return typed if isinstance(typed, list | tuple) else [typed]


def one_of(names: Iterable[str], what: str) -> tuple[Any, Any]:
    """Annotations for text that is one of `names`, in any letter case."""
    choices = list(names)
    return (
        BeforeValidator(lambda typed: choose(typed, choices, what)),
        WithJsonSchema({"type": "string", "enum": choices}),
    )


class Section(BaseModel):
    """A mapping with fixed keys. An unknown key is a mistake, since it may be a misspelt one."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _match_keys(cls, typed: Any) -> Any:
        if not isinstance(typed, dict):
            return typed
        matched = {}
        for key, value in typed.items():
            name = plain_key(key)
            if name not in cls.model_fields:
                raise Mistake(f'unknown key "{key}"', suggest(name, cls.model_fields), (key,))
            if name in matched:
                raise Mistake(f'the key "{key}" is given twice', "Keep one.", (key,))
            if value is None:
                raise Mistake(f'"{key}" has no value', "Give it one, or remove the key.", (key,))
            matched[name] = value
        return matched


# Not Annotated[float, Field(...)]: older pydantic leaks one user's default to all the others.
Positive = PositiveFloat
NotNegative = NonNegativeFloat
StressUnit = Annotated[str, *one_of(STRESS_UNITS, "stress unit")]
LengthUnit = Annotated[str, *one_of(LENGTH_UNITS, "length unit")]


def of_its_type(
    typed: dict[Any, Any], kinds: Mapping[str, type[Section]], what: str, **spellings: str
) -> Section:
    """The section that the key `type` names. `spellings` are other names of kinds."""
    for key, value in typed.items():
        if plain_key(key) == "type":
            spelt = spellings.get(str(value).lower(), value)
            name = choose(spelt, kinds, f"type of {what}", (key,))
            return kinds[name].model_validate({**typed, key: name})
    raise Mistake(f"the {what} has no type", f"Add one of: type: {', type: '.join(kinds)}.")
