"""What laws and processes share: a kind, parameters, and a catalogue that finds them by name."""

from collections.abc import Collection, Iterable, Mapping
from typing import Annotated, Any, ClassVar, Generic, Self, TypeVar, Union

from pydantic import Field, PlainValidator
from pydantic.json_schema import SkipJsonSchema

from mlroot.support import plugins
from mlroot.support.keywords import unknown
from mlroot.support.settings import Label, PartialSettings, with_values

_NOT_PARAMETERS = {"kind", "label", "parameters"}


class Component(PartialSettings):
    """A law or a process. Its other fields are its parameters."""

    kind: Any
    label: Label | None = None
    """Its name in the results."""

    named_last: ClassVar[tuple[str, ...]] = ()  # the other parameters are in alphabetical order

    @classmethod
    def parameter_names(cls, keys: Mapping[str, Any]) -> list[str]:
        """The parameters that it takes, from its keys in a config, checked or not."""
        return [key for key in cls.model_fields if key not in _NOT_PARAMETERS]

    @classmethod
    def keys_with(cls, keys: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
        """Its keys in a config, with those of the values that it takes."""
        taken = cls.parameter_names(keys)
        return {**keys, **{key: value for key, value in values.items() if key in taken}}

    def as_given(self) -> dict[str, Any]:
        """The keys that it was given."""
        return {"kind": self.kind, **self.given(type(self))}

    def takes(self, parameter: str) -> bool:
        return parameter in self.parameter_names(self.as_given())

    def with_parameters(self, values: Mapping[str, Any]) -> Self:
        """The same with other values, checked. Those that it does not take are passed over."""
        return self.checked(self.keys_with(self.as_given(), values))

    def values(self, *, defaults: bool = True) -> dict[str, Any]:
        """Its parameters, or only those that differ from their defaults."""
        values = {}
        for key, field in type(self).model_fields.items():
            value = getattr(self, key)
            if key in _NOT_PARAMETERS or value in (None, []):
                continue
            if defaults or value != field.default:
                values[key] = value
        return values

    def name(self, *, defaults: bool = False, without: Collection[str] = ()) -> str:
        """The kind and the parameters that differ from their defaults. It names a stream too."""
        values = self.values(defaults=defaults)
        keys = [key for key in values if key not in without]
        keys.sort(key=lambda key: (key in self.named_last, key))
        return with_values(plugins.name_of(self.kind), {key: values[key] for key in keys})

    def user_code(self) -> list[str]:
        """The checksum of a user's function, if it is one."""
        return []


class OwnComponent(Component):
    """One that a user's function simulates, which takes its keywords from `parameters`."""

    kind: Annotated[str, Field(pattern=":")] | SkipJsonSchema[plugins.Function]
    """module:function"""
    parameters: dict[str, Any] = Field(default={})
    """Keywords for the function."""

    @classmethod
    def parameter_names(cls, keys: Mapping[str, Any]) -> list[str]:
        fields = super().parameter_names(keys)
        return [*fields, *_parameters_in(keys), *plugins.keywords(keys["kind"])]

    @classmethod
    def keys_with(cls, keys: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
        changed = dict(keys)
        for key in values.keys() & cls.parameter_names(keys):
            if key in cls.model_fields:
                changed[key] = values[key]
            else:
                parameters = _parameters_in(changed) | {key: values[key]}
                changed["parameters"] = dict(sorted(parameters.items()))
        return changed

    def values(self, *, defaults: bool = True) -> dict[str, Any]:
        return self.parameters | super().values(defaults=defaults)

    def user_code(self) -> list[str]:
        return [plugins.digest(self.kind)]


def _parameters_in(keys: Mapping[str, Any]) -> dict[str, Any]:
    parameters = keys.get("parameters")
    return parameters if isinstance(parameters, dict) else {}


AnyComponent = TypeVar("AnyComponent", bound=Component)


class Catalogue(dict[str, type[AnyComponent]], Generic[AnyComponent]):
    """Classes by their kind. The first is the default, and `own` serves a user's function."""

    def __init__(
        self, noun: str, members: Iterable[type[AnyComponent]], own: type[AnyComponent]
    ) -> None:
        super().__init__((member.model_fields["kind"].default, member) for member in members)
        self.noun = noun
        self.own = own

    def parameter_names(self, given: Any) -> list[str]:
        """The parameters of a member as a config gives it, checked or not."""
        keys = self._as_keys(given)
        member = self._class_of(keys["kind"])
        return member.parameter_names(keys) if member else []

    def keys_with(self, given: Any, values: Mapping[str, Any]) -> dict[str, Any]:
        """The keys of a member as a config gives it, with those of the values that it takes."""
        keys = self._as_keys(given)
        member = self._class_of(keys["kind"])
        return member.keys_with(keys, values) if member else keys

    def validator(self) -> PlainValidator:
        """Makes a member from a mapping, or from its kind alone."""
        accepted: Any = Union[(str, *self.values(), self.own)]
        return PlainValidator(self._validate, json_schema_input_type=accepted)

    def _validate(self, given: Any) -> AnyComponent:
        if isinstance(given, list | tuple):
            raise ValueError(f"give one {self.noun} here, not a list; `cases` can hold several")
        keys = self._as_keys(given)
        kind = keys["kind"]
        member = self._class_of(kind)
        if member is None:
            raise ValueError(unknown(f"kind of {self.noun}", str(kind), [*self, "module:function"]))
        label = str(keys.get("label"))
        if label in self and label != kind and member is not self.own:
            raise ValueError(f"the label '{label}' is the name of another kind of {self.noun}")
        return member.model_validate(keys)

    def _class_of(self, kind: Any) -> type[AnyComponent] | None:
        if plugins.is_plugin(kind):
            return self.own
        return self.get(str(kind))

    def _as_keys(self, given: Any) -> dict[str, Any]:
        if isinstance(given, Component):
            return given.as_given()
        if not isinstance(given, dict):
            return {"kind": given}
        default_kind, default = next(iter(self.items()))
        if given.keys() <= default.model_fields.keys():
            return {"kind": default_kind, **given}
        return {"kind": "", **given}
