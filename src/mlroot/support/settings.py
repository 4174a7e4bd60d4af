"""The base of every validated setting, its types of value, and messages that name a fault."""

import hashlib
import pickle
from collections.abc import Iterable
from dataclasses import fields, is_dataclass
from decimal import Decimal
from functools import cached_property
from typing import Annotated, Any, Literal, Self, TypeVar, get_args

from pydantic import (
    AfterValidator,
    AllowInfNan,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetPydanticSchema,
    PlainValidator,
    TypeAdapter,
    ValidationError,
    model_serializer,
    model_validator,
)

from mlroot.support.errors import InputError
from mlroot.support.keywords import nearest, unknown

Item = TypeVar("Item")

_LONGEST_LIST = 2000
_RANGE_KEYS = ("from", "to", "step")
_LARGEST_NUMBER = 1e300
_ROUNDING = 1e-9  # of a step
_FINGERPRINT_DIGITS = 32


def _number(value: Any) -> Any:
    """A number as Python's own. YAML reads 1e-6 and 2.5e4 as text, and yes as true."""
    if isinstance(value, bool):
        raise ValueError("expected a number")
    if isinstance(value, str):
        try:
            return int(value) if value.isdecimal() else float(value)
        except ValueError:
            raise ValueError("expected a number") from None
    if hasattr(value, "item"):  # a NumPy scalar
        return value.item()
    return value


def maybe_number(value: Any) -> Any:
    """The number that a value spells, or else the value. For a setting of no fixed type."""
    try:
        return _number(value)
    except ValueError:
        return value


def _one_line(value: Any) -> Any:
    if type(value) in (str, int, float):
        return " ".join(str(value).split())
    return value


def as_list(value: Any) -> list[Any]:
    """A list, for which one value stands for a list of one, and None for an empty one."""
    if value is None:
        return []
    if isinstance(value, str | dict | BaseModel) or not isinstance(value, Iterable):
        return [value]
    return list(value)


def with_ranges(value: Any) -> list[Any]:
    """A list with its ranges written out. A range may stand for the list, or among its items."""
    items = []
    for item in as_list(value):
        if isinstance(item, dict) and item.keys() & set(_RANGE_KEYS):
            items.extend(_range(item))
        else:
            items.append(item)
    return items


def _range(given: dict[Any, Any]) -> list[float]:
    """The values of {from, to, step}, ends included. Decimals give those that one would type."""
    for key in given:
        if key not in _RANGE_KEYS:
            raise ValueError(unknown("key of a range", str(key), _RANGE_KEYS))
    first = _decimal(given.get("from"))
    last = _decimal(given.get("to"))
    step = _decimal(given.get("step", 1))
    if step == 0:
        raise ValueError("a range needs a 'step' that is not 0")
    steps = abs((last - first) / step)
    if steps >= _LONGEST_LIST:
        raise ValueError(f"a range may have at most {_LONGEST_LIST:,} values")
    if abs(steps - round(steps)) > _ROUNDING:
        raise ValueError(f"steps of {step} do not lead from {first} to {last}")
    step = step.copy_sign(last - first)
    values = [first + count * step for count in range(round(steps))]
    values.append(last)
    return [int(value) if value == int(value) else float(value) for value in values]


def _decimal(value: Any) -> Decimal:
    number = _number(value)
    if not (isinstance(number, int | float) and abs(number) < _LARGEST_NUMBER):
        raise ValueError("a range needs the numbers 'from' and 'to', and perhaps a 'step'")
    return Decimal(str(number))


def _list_schema(schema: Any, handler: Any) -> dict[str, Any]:
    """The JSON Schema of a list, which tells editors that a range is no fault."""
    listed = handler(schema)
    items = listed["items"]
    if items.get("type") in ("number", "integer"):
        items["type"] = [items["type"], "object"]
    elif items:  # of some other type, which no range gives
        return listed
    return listed | {"type": ["array", "object"], "required": ["from", "to"]}


def _distinct(items: list[Item]) -> list[Item]:
    firsts: dict[str, Item] = {}
    for item in items:
        firsts.setdefault(fingerprint(item), item)
    return list(firsts.values())


# With a Field here, pydantic 2.11 would give one setting's default to later ones that have none.
Number = Annotated[float, AllowInfNan(False), BeforeValidator(_number)]
Whole = Annotated[int, BeforeValidator(_number)]
Several = Annotated[
    list[Item],
    Field(max_length=_LONGEST_LIST),
    BeforeValidator(with_ranges),
    GetPydanticSchema(get_pydantic_json_schema=_list_schema),
]
Numbers = Several[Number]
Distinct = Annotated[Several[Item], AfterValidator(_distinct)]
Label = Annotated[str, Field(min_length=1, max_length=80), BeforeValidator(_one_line)]


def word_or(words: tuple[str, ...], number: Any) -> Any:
    """A validator for one of some words or a number, with one message instead of two."""
    adapter = TypeAdapter(number)

    def validate(value: Any) -> Any:
        if str(value) in words:
            return value
        try:
            return adapter.validate_python(value)
        except ValidationError as error:
            reason = _reason(error.errors()[0]).lower()
        message = f"{reason}, or {' or '.join(map(repr, words))}"
        if suggestion := nearest(str(value), words, likeness=0.6):
            message += f"; did you mean '{suggestion}'?"
        raise ValueError(message)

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
        if isinstance(given, dict) and cls.model_config["extra"] == "forbid":
            for key in given:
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


class PartialSettings(Settings):
    """Settings in which a key that was left out differs from one given its default value.

    Only the keys that were given are written out, so a job reads back the same settings.
    """

    def given(self, among: type[Settings]) -> dict[str, Any]:
        """The values that were given, of the keys that another class has."""
        keys = [key for key in among.model_fields if key in self.model_fields_set]
        return {key: getattr(self, key) for key in keys}

    @model_serializer(mode="wrap")
    def _as_given(self, write: Any):  # type: ignore[no-untyped-def]  # a type would bind pydantic
        return {key: value for key, value in write(self).items() if key in self.model_fields_set}


def fingerprint(value: Any) -> str:
    """A checksum of a setting, by all that it holds. `repr` leaves out most of a long array."""
    return hashlib.sha256(_spelled_out(value).encode()).hexdigest()[:_FINGERPRINT_DIGITS]


def _spelled_out(value: Any) -> str:
    if isinstance(value, float):
        return repr(int(value) if value.is_integer() else float(value))
    if value is None or isinstance(value, str | int | range):
        return repr(value)
    if isinstance(value, list | tuple):
        return f"[{','.join(map(_spelled_out, value))}]"
    if isinstance(value, dict):
        return f"{{{','.join(sorted(map(_spelled_out, value.items())))}}}"
    if isinstance(value, set | frozenset):
        return _spelled_out(dict.fromkeys(value))
    if isinstance(value, BaseModel):
        return _spelled_out([type(value), dict(value)])
    if is_dataclass(value) and not isinstance(value, type):
        # Beside its fields, a user's subclass may have set anything.
        names = {*(each.name for each in fields(value)), *vars(value)}
        given = [name for name in names if not _is_derived(type(value), name)]
        return _spelled_out([type(value), {name: getattr(value, name) for name in given}])
    try:
        return hashlib.sha256(pickle.dumps(value)).hexdigest()
    except Exception:  # such as a lambda, which only Python can give, and so is never stored
        return f"<{id(value)}>"


def _is_derived(owner: type, name: str) -> bool:
    return isinstance(getattr(owner, name, None), cached_property)


def brief(value: Any) -> str:
    """A setting's value, as names and tables show it."""
    if isinstance(value, list | tuple):
        return "/".join(map(brief, value)) or "none"
    if value is None:
        return "none"
    if isinstance(value, float):
        return f"{value:.12g}"
    return str(value)


def with_values(name: str, values: dict[str, Any]) -> str:
    """A name with its settings, if it has any, as in t(df=5)."""
    if not values:
        return name
    details = ", ".join(f"{key}={brief(value)}" for key, value in values.items())
    return f"{name}({details})"


def _reason(fault: Any) -> str:
    if fault["type"] == "model_type":  # whose message would name a private class
        return "expected a mapping of keys to values"
    return fault["msg"].removeprefix("Value error, ")  # pydantic's own prefix


def _describe(fault: Any) -> str:
    """One of pydantic's faults in a line, such as `tests[0].lags: ...; got -1`."""
    message = _reason(fault)
    value = fault["input"]
    if not isinstance(value, dict | list | BaseModel) and repr(value) not in message:
        message += f"; got {value!r}"
    place = ""
    for part in fault["loc"]:
        place += f"[{part}]" if isinstance(part, int) else f".{part}"
    if not place:
        return message
    return f"{place.removeprefix('.')}: {message}"
