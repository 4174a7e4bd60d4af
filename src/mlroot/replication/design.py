"""Which rows of `table1` mean what the paper's rows of the same name do."""

import re

import pandas as pd

from mlroot.experiments.keys import Testing
from mlroot.experiments.study import Study
from mlroot.simulation.innovations import Law

KEYS = ["nobs", "rho", "innovation", "test"]  # of a cell of the paper's Table 1
AS_IN_2011 = "-2011"  # ends the name of a test as the authors computed it

# The keys of a study whose names are no words for the reader of an article.
_KEYS_IN_WORDS = {
    "level": "significance level",
    "start": "first value",
    "start_at": "date of the first value",
    "pattern": "seasonal pattern",
    "shift": "level shift",
    "bend": "change of slope",
    "missing": "missing values",
    "seasons": "allowance for seasons",
    "breaks": "allowance for a break",
    "max_breaks": "number of breaks",
    "vary": "sweep of settings",
    "cases": "separate cases",
    "outlier_rate": "outliers",
    "outlier_at": "outliers",
    "null_at": "null hypothesis",
    "warp_speed": "warp-speed bootstrap",
}


def in_print(text: str) -> str:
    """The text with the names of laws in the capitals that they have in print."""
    return re.sub(r"\b(e?garch|gjr)\b", lambda name: name[0].upper(), text, flags=re.IGNORECASE)


def law_title(study: Study, law: Law) -> str:
    """What the article and its figures call a law of this study."""
    return in_print(law.label or law.name(without=study.sweep().parameters("innovations")))


def _listed(words: list[str]) -> str:
    """The words as in a sentence: "a, b and c"."""
    if len(words) == 1:
        return words[0]
    return f"{', '.join(words[:-1])} and {words[-1]}"


def departure(study: Study) -> str:
    """Why no row compares with the paper, or "" if some may."""
    differences = [_KEYS_IN_WORDS.get(key, key) for key in study.departures()]
    if not differences:
        return ""
    distinct = list(dict.fromkeys(differences))
    return f"the power study differs from the authors' in its {_listed(distinct)}"


def plain_rows(study: Study, table: pd.DataFrame) -> pd.DataFrame:
    """The rows of built-in tests that have no options of their own.

    Tests and laws go by their own names. The user's label for a test moves to the column `title`.
    """
    test_names = {}
    for entry in study.tests:
        follows_study = all(
            value == getattr(study, key) for key, value in entry.given(Testing).items()
        )
        if follows_study and not entry.is_own and not entry.own_options():
            test_names[entry.title()] = entry.name
    law_names = {law.label or law.name(): law.name() for law in study.innovations}
    titles = table["test"].astype(str)
    renamed = table.assign(
        title=titles,
        test=titles.map(test_names),
        innovation=table["innovation"].astype(str).map(law_names),
    )
    return renamed.dropna(subset=["test", "innovation"]).drop_duplicates(KEYS)
