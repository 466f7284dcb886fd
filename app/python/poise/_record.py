"""What all results share."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, TypeVar

Self = TypeVar("Self", bound="Record")


@dataclass(frozen=True)
class Record:
    """A result, whose fields are those of the command's JSON. What cannot be measured is None.

    `repr`, `==` and `to_dict` leave out the fields that hold arrays.
    """

    @classmethod
    def _of(cls: type[Self], json: Mapping[str, Any], **others: object) -> Self:
        return cls(**{each.name: json.get(each.name.rstrip("_")) for each in fields(cls)} | others)

    def to_dict(self) -> dict[str, Any]:
        """The figures as plain dicts and lists, without the arrays. They are fit for `json.dumps`."""
        return {each.name.rstrip("_"): _plain(getattr(self, each.name)) for each in fields(self) if each.repr}


@dataclass(frozen=True)
class ModelRecord(Record):
    """What every reading of a model has. The JSON's `global` is `global_`, as Python reserves the word."""

    name: str
    unit: str
    global_: float | None
    global_phon: float | None


setattr(ModelRecord, "global", property(lambda self: self.global_))  # For code that walks the JSON's keys.


def _plain(value: object) -> object:
    if isinstance(value, list):
        return [_plain(each) for each in value]
    return value.to_dict() if isinstance(value, Record) else value
