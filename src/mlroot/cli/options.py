"""A test's own options on the command line. The registry says which there are."""

from dataclasses import dataclass, field, fields
from typing import Any

from mlroot.support.errors import InputError
from mlroot.unitroot.registry import TESTS

_WORDS = {"none": None, "true": True, "false": False}


@dataclass
class Option:
    """An option that some tests have. Its `help` is from the metadata of their field."""

    name: str
    help: str = ""
    tests: list[str] = field(default_factory=list)

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")


def registered_options() -> list[Option]:
    """Each option of the registered tests, with the tests that have it, by their first names."""
    options: dict[str, Option] = {}
    seen_classes = set()
    for name, procedure in TESTS.items():
        if type(procedure) in seen_classes:
            continue
        seen_classes.add(type(procedure))
        for own in fields(procedure):
            if own.name not in procedure.chooses and not own.metadata.get("experiments_only"):
                option = options.setdefault(own.name, Option(own.name))
                option.help = option.help or own.metadata.get("help", "")
                option.tests.append(name)
    return list(options.values())


def option_value(text: str) -> Any:
    """A number, true, false or none, and otherwise the word itself. The test checks it."""
    for number in (int, float):
        try:
            return number(text)
        except ValueError:
            continue
    return _WORDS.get(text, text)


def named_test(text: str) -> dict[str, Any]:
    """The name and the options in such a word as PT:kernel=parzen, or mine:ratio:tail=right."""
    name, *settings = text.split(":")
    is_ours = name.lower() in map(str.lower, TESTS)
    if settings and "=" not in settings[0] and not is_ours:  # a module, and a test in it
        name += ":" + settings.pop(0)
    test: dict[str, Any] = {}
    for setting in settings:
        option, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"write the options of a test as in ADF:lags=4; got '{text}'")
        test[option.replace("-", "_")] = option_value(value)
    return test | {"name": name}
