"""What the typeset article needs beside the result files. workflow/paper/ has its text."""

import platform
from collections.abc import Callable
from typing import Any

import pandas as pd

from mlroot.experiments.exhibits.in_words import design_in_words
from mlroot.experiments.exhibits.results import NULL, with_context
from mlroot.experiments.exhibits.tables import adjusted_tables, rejection_tables
from mlroot.experiments.published.claims import Z
from mlroot.experiments.study import Study
from mlroot.replication.claims import evaluate
from mlroot.replication.claims.claim import NotApplicable, Run
from mlroot.replication.claims.table1 import LAWS, authors_cells, shared_cells
from mlroot.replication.design import AS_IN_2011, KEYS, in_print, law_title
from mlroot.replication.exhibits.power_figures import exact_panels, gain_cells
from mlroot.replication.exhibits.summary import GROUPS
from mlroot.report.tables import Column, Table


def facts(run: Run) -> dict[str, Any]:
    """The contents of facts.json."""
    return {
        **_rejection_tables(run),
        **_adjusted_tables(run),
        "laws": _laws(run.study),
        "sizes": {law: _mean_sizes(run, law) for law in LAWS},
        "edges": _edges(run),
        "has_gain": _applies(gain_cells, run),
        "exact_curves": bool(exact_panels(run)),
        "left_out": evaluate(run).left_out,
        "groups": GROUPS,
        "z": Z,
        "seed": str(run.settings["seed"]),  # too long, it may be, for the integers of Typst
        "python": ".".join(platform.python_version_tuple()[:2]),
    }


def _applies(function: Callable[[Run], Any], run: Run) -> bool:
    try:
        function(run)
    except NotApplicable:
        return False
    return True


def _rejection_tables(run: Run) -> dict[str, Any]:
    """The cells that are compared with the paper's, or why none is, and all the other cells."""
    rest = run.tables["table1"]
    try:
        cells = shared_cells(run)
    except NotApplicable as reason:
        facts: dict[str, Any] = {"compared": None, "not_compared": str(reason)}
    else:
        facts = {"compared": _for_typst(_beside_published(run.study, cells), run.study)}
        plain = run.power()
        is_compared = plain.set_index(KEYS).index.isin(cells.set_index(KEYS).index)
        rest = rest.drop(index=plain.index[is_compared]).sort_values("nobs", kind="stable")
    tables = []
    for rows in _variants_apart(rest):
        tables += rejection_tables(run.study, rows)
    return facts | {"rest": [_for_typst(table, run.study) for table in tables]}


def _variants_apart(rows: pd.DataFrame) -> list[pd.DataFrame]:
    """The 2011 tests and the others, each if there are any."""
    is_2011 = rows["test"].astype(str).str.endswith(AS_IN_2011)
    return [part for _, part in rows.groupby(is_2011, sort=False)]


def _adjusted_tables(run: Run) -> dict[str, Any]:
    """Power at equal size, where a 2011 test would repeat the column of its other variant."""
    rows = run.tables["table1"]
    tests = rows["test"].astype(str)
    is_repeat = tests.isin([test + AS_IN_2011 for test in tests.unique()])
    is_size = with_context(run.study, rows)["hypothesis"] == NULL
    rows = rows[~is_repeat & ~is_size]
    tables = [] if rows.empty else adjusted_tables(run.study, rows)
    return {
        "adjusted": [_for_typst(table, run.study) for table in tables],
        "adjusted_omits_2011": bool(is_repeat.any()),
    }


def _beside_published(study: Study, cells: pd.DataFrame) -> Table:
    """Each row of ours, with the published one under it."""
    lines = cells[["rho", "nobs"]].drop_duplicates().sort_values(["rho", "nobs"])
    columns = [
        Column("n", [text for nobs in lines["nobs"] for text in (str(nobs), "")]),
        Column("rho", [text for rho in lines["rho"] for text in (f"{rho:g}", "")]),
    ]
    for (law, test), of_column in cells.groupby(["innovation", "test"], sort=False):
        pairs = lines.merge(of_column, on=["rho", "nobs"])[["power_pct", "published"]]
        rates = [f"{rate:.1f}" for rate in pairs.to_numpy().ravel()]
        columns.append(Column(test, rates, group=law))
    errors = f"Standard errors are at most {cells['se_pct'].max():.2f}."
    return Table("", columns, [errors, design_in_words(study)])


def _for_typst(table: Table, study: Study) -> dict[str, Any]:
    """A table's columns and its note, which leaves the laws of the errors to the text."""
    columns = []
    for column in table.columns:
        marked = zip(column.cells, column.marks(blank=""), strict=True)
        cells = [in_print(cell) + mark for cell, mark in marked]
        columns.append({"group": in_print(column.group), "name": column.name, "cells": cells})
    note = " ".join(table.notes)
    note = note.replace(design_in_words(study), design_in_words(study, laws=False))
    return {"columns": columns, "note": note}


def _laws(study: Study) -> list[dict[str, Any]]:
    """Each law of the errors: its title, its keys, and its full name in case it has no formula."""
    swept = study.sweep().parameters("innovations")
    laws = {}
    for grid in study.grids():
        for law in grid.innovations:
            keys = dict(law)  # with the defaults
            laws[law_title(study, law)] = {
                "keys": keys,
                "is_swept": not keys.keys().isdisjoint(swept),
                "words": in_print(law.name(defaults=True, without=swept)),
            }
    return [{"title": title, **law} for title, law in laws.items()]


def _mean_sizes(run: Run, law: str) -> dict[str, float]:
    """The mean size over the paper's lengths, of each test that the run has at all of them."""
    sizes = {}
    for test in ("DF", "DF-2011", "MLEp", "MLEp-2011"):
        try:
            sizes[test] = authors_cells(run, test, innovation=law, rho=1)["power_pct"].mean()
        except NotApplicable:
            continue
    return sizes


def _edges(run: Run) -> list[dict[str, Any]]:
    edges = run.tables["pivotal_edge"]
    return edges.assign(law=edges["innovation"].map(in_print)).to_dict("records")
