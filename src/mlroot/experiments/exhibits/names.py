"""What headings and axes call a study's keys and their values."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from mlroot.experiments.study import Study
from mlroot.report.tables import Formula
from mlroot.report.tables.mathematics import GREEK_NAMES
from mlroot.support import plugins
from mlroot.support.settings import brief

# The values of these columns are names, which need no "key =" before them.
NAMED = ("case", "innovation", "test")

SYMBOLS = {
    "nobs": Formula("n"),
    "c": Formula("c"),
    "d": Formula("d"),
    **{name: Formula(letter, f"\\{name}") for letter, name in GREEK_NAMES.items()},
    "ar": Formula("φ", r"\phi"),
    "ma": Formula("θ", r"\theta"),
    "df": Formula("ν", r"\nu"),
}
_WORDS = {
    "innovation": "errors",
    "level": "nominal level",
    "pattern": "seasonal pattern",
    "shift": "level shift",
    "bend": "change of slope",
    "shift_at": "break fraction",
    "missing": "missing values",
    "missing_at": "gap fraction",
    "start_at": "date of the start",
    "outlier_at": "outlier fraction",
    "breaks": "break date",
    "interval": "confidence",
    "min_lags": "fewest lags",
    "max_lags": "most lags",
}
_TRENDS = {"n": "none", "c": "constant", "ct": "linear"}
_ROOT_DIGITS = 5  # of a root's distance from 1
_ROOT_DECIMALS = 14  # which drop the error of subtracting from 1


def key_name(study: Study, key: str) -> str:
    """The label that the config gives a column, or else its symbol, or else words for it."""
    labels = study.labels_by_column()
    if key in labels:
        return labels[key]
    name = _usual_name(key)
    has_namesake = any(other != key and _usual_name(other) == name for other in study.vary)
    if has_namesake and key in study.vary:
        return f"{name} of the {study.sweep().targets[key].owner}"
    return name


def heading(study: Study, key: str) -> str:
    """The same at the start of a line. A symbol or a given label keeps its first letter."""
    name = key_name(study, key)
    starts_with_a_symbol = len(name.split()[0]) == 1
    if starts_with_a_symbol or key in study.labels_by_column():
        return name
    return name[0].upper() + name[1:]


def value_text(key: str, value: Any) -> str:
    """A value in that column. It is empty where the process has no such parameter."""
    if pd.isna(value) is True:
        return ""
    if key == "rho":
        distance = float(f"{1 - value:.{_ROOT_DIGITS}g}")
        return f"{round(1 - distance, _ROOT_DECIMALS):.{_ROOT_DECIMALS}g}"
    if key in ("level", "interval") and value:
        return f"{100 * value:.6g}%"
    if key == "trend":
        return _TRENDS.get(value, value)
    return brief(value)


def setting_text(study: Study, key: str, value: Any) -> str:
    """Such as "n = 100", or a name by itself. It is empty where there is no value."""
    text = value_text(key, value)
    if key in NAMED or not text:
        return text
    return equation(key_name(study, key), text)


def equation(name: str, value: str) -> str:
    """`name = value`, as mathematics if it sets a symbol to a number or leaves it open."""
    text = f"{name} = {value}".rstrip()
    if isinstance(name, Formula) and set(value) <= set("0123456789.-"):
        return Formula(text, f"{name.tex} = {value}".rstrip())
    return text


def joined(parts: Sequence[str]) -> str:
    """The parts that are not empty, with commas. It is mathematics if all of them are."""
    parts = [part for part in parts if part]
    formulas = [part for part in parts if isinstance(part, Formula)]
    if parts and len(formulas) == len(parts):
        return Formula(", ".join(parts), r",\ ".join(formula.tex for formula in formulas))
    return ", ".join(parts)


def for_readers(study: Study) -> Callable[[str], str]:
    """`code_in_words`, for all the code that a study names."""
    parts = [part for grid in study.grids() for part in (grid.process, *grid.innovations)]
    code = {entry.short_name for entry in study.tests}
    return code_in_words(code | {plugins.name_of(part.kind) for part in parts})


def code_in_words(code: set[str]) -> Callable[[str], str]:
    """A function that puts words for the user's code in a text: mine:var_ratio is "var ratio".

    Two functions of one name keep their modules, which alone tell them apart.
    """
    words = {name: name.rpartition(":")[2].replace("_", " ") for name in code if ":" in name}
    uses = Counter(words.values())

    def reworded(text: str) -> str:
        for name, word in words.items():
            if uses[word] == 1:
                whole_name = rf"(?<![\w.]){re.escape(name)}(?!\w)"
                text = re.sub(rf"{whole_name}\(", f"{word} (", text)
                text = re.sub(whole_name, word, text)
        return text

    return reworded


def _usual_name(key: str) -> str:
    _, _, parameter = key.rpartition(".")  # as in process.gamma
    return SYMBOLS.get(parameter) or _WORDS.get(parameter) or parameter.replace("_", " ")
