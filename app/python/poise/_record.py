"""What all results share."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

Self = TypeVar("Self", bound="Record")


def array_field() -> Any:  # noqa: ANN401
    """A field that holds arrays, which `repr`, `==` and `to_dict` leave out."""
    return field(repr=False, compare=False)


@dataclass(frozen=True)
class Record:
    """A result, whose fields are those of the command's JSON. What cannot be measured is None."""

    @classmethod
    def _of(cls: type[Self], json: Mapping[str, Any], **others: object) -> Self:
        return cls(**{each.name: json.get(each.name.rstrip("_")) for each in fields(cls)} | others)

    def to_dict(self) -> dict[str, Any]:
        """The figures as plain dicts and lists, without the arrays. They are fit for `json.dumps`."""
        return {each.name.rstrip("_"): _plain(getattr(self, each.name)) for each in fields(self) if each.repr}


def _plain(value: object) -> object:
    if isinstance(value, list):
        return [_plain(each) for each in value]
    return value.to_dict() if isinstance(value, Record) else value
