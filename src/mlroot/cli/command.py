"""What the user asked of `mlroot test`, checked once before the file is read."""

import random
from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Self

from mlroot.cli.options import Options
from mlroot.distributions.persistence import check_interval
from mlroot.files import Request
from mlroot.support.checks import check_count
from mlroot.support.errors import InputError

_PLOT_SUFFIXES = (".pdf", ".png", ".svg", ".jpg", ".jpeg", ".eps")


@dataclass(frozen=True)
class Command:
    file: str
    request: Request
    options: Options  # with the breaks as typed
    seasons_from_dates: bool
    adjust: str | None
    compare: bool
    interval: float | None
    list_only: bool
    form: str  # text, markdown, latex, json or csv
    plot: Path | None

    @classmethod
    def from_flags(cls, flags: Mapping[str, Any]) -> Self:
        """A flag that was not given is None."""
        return cls(
            file=flags["file"],
            request=Request(**{field.name: flags[field.name] for field in fields(Request)}),
            options=_options(flags),
            seasons_from_dates=flags["seasons"] == "auto",
            plot=None if flags["plot"] is None else Path(flags["plot"]),
            **{
                name: flags[name] for name in ("adjust", "compare", "interval", "list_only", "form")
            },
        )

    def __post_init__(self) -> None:
        options = self.options
        if options.test == "order" and (self.compare or self.interval is not None):
            raise InputError("--compare and --interval belong to one test; leave out --order")
        if self.interval is not None:
            is_plain = not (options.seasons or options.breaks)
            check_interval("--interval", self.interval, options.lags, is_plain)
        if self.plot and self.list_only:
            raise InputError("--list tests nothing, so there is nothing to --plot")
        if self.plot and self.plot.suffix.lower() not in _PLOT_SUFFIXES:
            endings = ", ".join(_PLOT_SUFFIXES)
            raise InputError(f"--plot needs a file name that ends in one of {endings}")
        if self.plot and not self.plot.parent.is_dir():
            raise InputError(f"--plot: there is no folder {self.plot.parent}")


def _options(flags: Mapping[str, Any]) -> Options:
    test = "order" if flags["order"] else "robust" if flags["robust"] else "mle"
    names = (field.name for field in fields(Options))
    given = {name: flags[name] for name in names if flags.get(name) is not None}
    if "rng" in given:
        check_count("--seed", given["rng"], 0)
    elif test == "mle":
        given["rng"] = random.randrange(10**6)  # a number, so that a table's note can state it
    if "break_in" in given and "breaks" not in given:
        raise InputError("--break-in needs --break DATE or --break auto")
    if given.get("seasons") == "auto":
        del given["seasons"]
    return Options.of(test, **given)
