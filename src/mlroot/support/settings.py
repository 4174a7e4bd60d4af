"""The base of every validated setting, and messages that name what is wrong."""

import difflib
from collections.abc import Iterable
from decimal import Decimal
from typing import Annotated, Any, Literal, Self, TypeVar, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetPydanticSchema,
    PlainValidator,
    TypeAdapter,
    ValidationError,
    model_validator,
)

from mlroot.support.errors import InputError

Item = TypeVar("Item")
_LONGEST = 2000  # list
_RANGE = ("from", "to", "step")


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


def maybe_number(value: Any) -> Any:
    """For a setting of no fixed type."""
    try:
        return _number(value)
    except ValueError:
        return value


def _words(value: Any) -> Any:
    return " ".join(str(value).split()) if type(value) in (str, int, float) else value


def as_list(value: Any) -> Any:
    """One value stands for a list of one."""
    single = isinstance(value, str | dict) or not isinstance(value, Iterable)
    return [] if value is None else [value] if single else list(value)


def with_ranges(value: Any) -> list[Any]:
    """A range may stand for the list, or among its items."""
    items: list[Any] = []
    for item in as_list(value):
        is_range = isinstance(item, dict) and item.keys() & set(_RANGE)
        items += _range(item) if is_range else [item]
    return items


def _range(given: dict[Any, Any]) -> list[float]:
    """Both ends are included. Decimal steps give the values that one would type."""
    if wrong := [key for key in given if key not in _RANGE]:
        raise ValueError(unknown("key of a range", str(wrong[0]), _RANGE))
    ends = [_number({"step": 1, **given}.get(key)) for key in _RANGE]
    if not all(isinstance(end, int | float) and abs(end) < 1e300 for end in ends) or not ends[2]:
        raise ValueError("a range needs the numbers 'from' and 'to', and a 'step' that is not 0")
    first, last, step = (Decimal(str(end)) for end in ends)
    steps = abs((last - first) / step)
    if steps >= _LONGEST:
        raise ValueError(f"a range may have at most {_LONGEST:,} values")
    if abs(steps - round(steps)) > 1e-9:
        raise ValueError(f"steps of {step} do not lead from {first} to {last}")
    inner = [first + count * step.copy_sign(last - first) for count in range(round(steps))]
    return [int(value) if value == int(value) else float(value) for value in [*inner, last]]


def _list_schema(schema: Any, handler: Any) -> dict[str, Any]:
    """Tell editors that a range is no fault."""
    listed = handler(schema)
    if listed["items"].get("type") in ("number", "integer"):
        listed["items"]["type"] = [listed["items"]["type"], "object"]
    elif listed["items"]:
        return listed
    return listed | {"type": ["array", "object"], "required": ["from", "to"]}


def _distinct(items: list[Item]) -> list[Item]:
    return [item for place, item in enumerate(items) if item not in items[:place]]


Number = Annotated[float, Field(allow_inf_nan=False), BeforeValidator(_number)]
Whole = Annotated[int, BeforeValidator(_number)]
Several = Annotated[
    list[Item],
    Field(max_length=_LONGEST),
    BeforeValidator(with_ranges),
    GetPydanticSchema(get_pydantic_json_schema=_list_schema),
]
Numbers = Several[Number]
Distinct = Annotated[Several[Item], AfterValidator(_distinct)]
Label = Annotated[str, Field(min_length=1, max_length=80), BeforeValidator(_words)]


def word_or(words: tuple[str, ...], number: Any) -> Any:
    """A validator for one of some words or a number, with one message instead of two."""
    adapter = TypeAdapter(number)

    def validate(value: Any) -> Any:
        try:
            return value if str(value) in words else adapter.validate_python(value)
        except ValidationError as error:
            reason = error.errors()[0]["msg"].removeprefix("Value error, ").lower()
            hint = _hint(value, words, 0.6) if isinstance(value, str) else ""
            message = f"{reason}, or {' or '.join(map(repr, words))}"
            raise ValueError(f"{message}; {hint.strip()}" if hint else message) from None

    return PlainValidator(validate, json_schema_input_type=Literal[words] | number)


def one_of(words: Any) -> Any:
    """A validator for a `Literal`, whose message has the nearest spelling."""

    def validate(value: Any) -> Any:
        if str(value) not in get_args(words):
            raise ValueError(unknown("value", str(value), get_args(words)))
        return value

    return PlainValidator(validate, json_schema_input_type=words)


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
    known = list(known)
    return f"unknown {what} '{name}'; {_hint(name, known, 0.4)}(known: {', '.join(known)})"


def _hint(name: str, known: Iterable[str], likeness: float) -> str:
    folded = {each.lower(): each for each in known}
    nearest = difflib.get_close_matches(name.lower(), folded, 1, cutoff=likeness)
    return f"did you mean '{folded[nearest[0]]}'? " if nearest else ""


def brief(value: Any) -> str:
    """A setting's value, as names and tables show it."""
    if isinstance(value, list | tuple):
        return "/".join(map(brief, value)) or "none"
    if value is None:
        return "none"
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def _describe(fault: Any) -> str:
    place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in fault["loc"])
    message = fault["msg"].removeprefix("Value error, ")
    if not isinstance(fault["input"], dict | list) and repr(fault["input"]) not in message:
        message += f"; got {fault['input']!r}"
    return f"{place[1:]}: {message}" if place else message
