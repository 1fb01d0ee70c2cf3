"""Typed records, and the one place where they become JSON."""

from dataclasses import is_dataclass
from functools import cache
from typing import Annotated, Any, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field, PrivateAttr, model_validator

from fatigue_cli.model.findings import UNCODED, Finding, note, warning

Json = dict[str, Any]

_Value = TypeVar("_Value")
_NULL = "null"
OrNull = Annotated[_Value | None, _NULL]
"""For a key that not every record has, and that may be null where it stands."""


class Record(BaseModel):
    """Its JSON has the keys that it was given, in their order.

    None is written as null if the field has no default or is `OrNull`, and is otherwise left out.
    Keys that no field declares are kept, as are those of a new criterion or a later release.
    """

    model_config = ConfigDict(frozen=True, extra="allow", defer_build=True)
    _keys: tuple[str, ...] = PrivateAttr(())

    @model_validator(mode="wrap")
    @classmethod
    def _keep_order(cls, given: Any, validate: Any) -> Any:
        record = validate(given)
        if isinstance(given, dict):
            record._keys = tuple(given)
        return record

    def as_json(self) -> Json:
        values, left_out = dict(self), _left_out_if_none(type(self))
        keys = [*self._keys, *sorted(self.model_fields_set.difference(self._keys))]
        return {k: to_json(values[k]) for k in keys if values[k] is not None or k not in left_out}

    def with_values(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)


@cache
def _left_out_if_none(kind: type[Record]) -> frozenset[str]:
    fields = kind.model_fields.items()
    return frozenset(k for k, f in fields if not f.is_required() and _NULL not in f.metadata)


def to_json(value: Any) -> Any:
    """Records, at any depth of lists and mappings."""
    if value is None or isinstance(value, float | int | str):
        return value
    if isinstance(value, Record):
        return value.as_json()
    if is_dataclass(value):
        return {key: part for key, part in vars(value).items() if part is not None}
    if isinstance(value, dict):
        return {key: to_json(part) for key, part in value.items()}
    return [to_json(part) for part in value]


class Place(Record):
    """A point and its position in mm. `place` names it in full where its id is not enough."""

    point: int
    x: float | None
    y: float | None
    z: float | None
    place: str | None = None

    @property
    def label(self) -> str:
        """As --explain takes it."""
        return self.place or str(self.point)


class Omission(Record):
    """Some of the model that no result is given for."""

    count: int
    what: str
    reason: str
    examples: list[str]


class Summary(Record):
    """`failed_by` says why a result fails: `damage`, `usage`, `static`, or a finding's code."""

    verdict: str | None = None
    failed_by: list[str] = Field(default_factory=list)
    findings: list[Finding] = Field(default_factory=list)

    @classmethod
    def of_stored(cls, content: Json) -> Self:
        """Before findings had codes, a result held only their words."""
        content = dict(content)
        notes, warnings = content.pop("notes", ()), content.pop("warnings", ())
        if "findings" not in content:
            content["findings"] = [
                *(warning(UNCODED, message) for message in warnings),
                *(note(UNCODED, message) for message in notes),
            ]
            content["failed_by"] = _earlier_reasons(content)
        return cls.model_validate(content)

    def as_json(self) -> Json:
        """Single values come first. `notes` and `warnings` are drawn from the findings."""
        content = super().as_json()
        content.pop("findings", None)
        by_size = sorted(content, key=lambda key: isinstance(content[key], dict | list))
        return {key: content[key] for key in by_size} | {
            "failed_by": list(self.failed_by),
            "findings": to_json(self.findings),
            "notes": [finding.message for finding in self.findings if finding.level == "note"],
            "warnings": [finding.message for finding in self.findings if finding.level != "note"],
        }


class LifeSummary(Summary):
    """Of a life in cycles. It has these, and a verdict, only if a life is required."""

    required_cycles: float | None = None
    scatter_factor: float | None = None
    max_damage: float | None = None


def _earlier_reasons(content: Json) -> list[str]:
    quantity, reasons = content.get("judged_by", "damage"), []
    if content.get(f"max_{quantity}", 0) > 1:
        reasons.append(quantity)
    if content.get("static_failure"):
        reasons.append("static")
    return reasons
