"""Which rows of `table1` mean what the paper's rows of the same name do."""

import re

import pandas as pd

from mlroot.experiments.keys import Testing
from mlroot.experiments.study import Study
from mlroot.support import plugins

KEYS = ["nobs", "rho", "innovation", "test"]


def in_print(text: str) -> str:
    return re.sub(r"\b(e?garch|gjr)\b", lambda name: name[0].upper(), text)


def departure(study: Study) -> str:
    """Why no row compares with the paper, or nothing if some may."""
    keys = study.departures()
    if not keys:
        return ""
    return f"the design differs from the paper's in {', '.join(f'table1.{key}' for key in keys)}"


def plain_rows(study: Study, table: pd.DataFrame) -> pd.DataFrame:
    """Those of built-in tests and laws with no options of their own, without the user's labels."""
    tests = {
        entry.title(): entry.name
        for entry in study.tests
        if not plugins.is_plugin(entry.name)
        and all(value == getattr(study, key) for key, value in entry.given(Testing).items())
    }
    laws = {law.label or law.name(): law.name() for law in study.innovations}
    named = table.assign(
        title=table["test"].astype(str),
        test=table["test"].astype(str).map(tests),
        innovation=table["innovation"].astype(str).map(laws),
    )
    return named.dropna(subset=["test", "innovation"]).drop_duplicates(KEYS)
