"""The base of every validated setting, and messages that name what is wrong."""

import difflib
from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    TypeAdapter,
    ValidationError,
    model_validator,
)

from mlroot.support.errors import InputError

Item = TypeVar("Item")


def _number(value: Any) -> Any:
    """YAML reads 1e-6 and 2.5e4 as text, and yes as true."""
    if isinstance(value, bool):
        raise ValueError("expected a number")
    if isinstance(value, str):
        try:
            return int(value) if value.isdecimal() else float(value)
        except ValueError:
            raise ValueError("expected a number") from None
    return value.item() if hasattr(value, "item") else value


def as_list(value: Any) -> Any:
    """One value stands for a list of one."""
    single = isinstance(value, str | dict) or not isinstance(value, Iterable)
    return [] if value is None else [value] if single else list(value)


def _distinct(items: list[Item]) -> list[Item]:
    return [item for place, item in enumerate(items) if item not in items[:place]]


Number = Annotated[float, Field(allow_inf_nan=False), BeforeValidator(_number)]
Whole = Annotated[int, BeforeValidator(_number)]
Numbers = Annotated[list[Number], BeforeValidator(as_list)]
Distinct = Annotated[
    list[Item], Field(max_length=2000), BeforeValidator(as_list), AfterValidator(_distinct)
]


def word_or(words: tuple[str, ...], number: Any) -> Any:
    """A validator for one of some words or a number, with one message instead of two."""
    adapter = TypeAdapter(number)

    def validate(value: Any) -> Any:
        try:
            return value if str(value) in words else adapter.validate_python(value)
        except ValidationError as error:
            reason = error.errors()[0]["msg"].removeprefix("Value error, ").lower()
            raise ValueError(f"{reason}, or {' or '.join(map(repr, words))}") from None

    return PlainValidator(validate, json_schema_input_type=Literal[words] | number)


class Settings(BaseModel):
    """Refuses unknown keys. The text under a field is its description in the schema."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, use_attribute_docstrings=True, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        for key in given if isinstance(given, dict) else ():
            if key not in cls.model_fields:
                raise ValueError(unknown("key", str(key), cls.model_fields))
        return given

    @classmethod
    def checked(cls, given: Any) -> Self:
        """Validate, with a line for each fault that names its key."""
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            raise InputError("\n".join(map(_describe, error.errors()))) from None


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """The message for a name that does not exist, with the nearest that does."""
    folded = {each.lower(): each for each in known}
    nearest = difflib.get_close_matches(name.lower(), folded, 1, cutoff=0.4)
    hint = f"did you mean '{folded[nearest[0]]}'? " if nearest else ""
    return f"unknown {what} '{name}'; {hint}(known: {', '.join(folded.values())})"


def _describe(fault: Any) -> str:
    place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in fault["loc"])
    message = fault["msg"].removeprefix("Value error, ")
    if not isinstance(fault["input"], dict | list) and repr(fault["input"]) not in message:
        message += f"; got {fault['input']!r}"
    return f"{place[1:]}: {message}" if place else message
