"""What the typeset article needs beside the result tables. workflow/paper/ has its text."""

import platform
from typing import Any

import pandas as pd

from mlroot.experiments.published.claims import Z
from mlroot.experiments.tables import Panel, panels
from mlroot.experiments.wording import design_in_words
from mlroot.replication.claims import GROUPS, evaluate
from mlroot.replication.claims.claim import NotApplicable, Run
from mlroot.replication.claims.table1 import shared_cells
from mlroot.replication.design import departure, in_print
from mlroot.replication.exhibits.power_figures import exact_panels, gain_cells


def facts(run: Run) -> dict[str, Any]:
    table, compared, not_compared = run.tables["table1"], None, ""
    try:
        cells = shared_cells(run)
        compared = _beside_published(run, cells)
        theirs = table["test"].astype(str).str.endswith("-2011")
        table = table[~theirs] if theirs.sum() == len(cells) else table
    except NotApplicable as reason:
        not_compared = str(reason)
    try:
        gain_cells(run)
        has_gain = True
    except NotApplicable:
        has_gain = False
    rest = panels(run.study, table, ["power_pct"]) if len(table) else []
    return {
        "compared": compared and _printed(compared),
        "not_compared": not_compared,
        "departure": departure(run.study),
        "panels": [_printed(panel) for panel in rest],
        "has_gain": has_gain,
        "exact_curves": bool(exact_panels(run)),
        "left_out": evaluate(run)[1],
        "groups": GROUPS,
        "z": Z,
        "seed": str(run.settings["seed"]),  # too long, it may be, for the integers of Typst
        "python": ".".join(platform.python_version_tuple()[:2]),
    }


def _beside_published(run: Run, cells: pd.DataFrame) -> Panel:
    """Each row of ours, with the published one under it."""
    columns = list(dict.fromkeys(zip(cells["innovation"], cells["test"], strict=True)))
    rows = []
    for (rho, nobs), line in cells.groupby(["rho", "nobs"]):
        line = line.set_index(["innovation", "test"])
        for stub, source in (([str(nobs), f"{rho:g}"], "power_pct"), (["", ""], "published")):
            rows.append([*stub, *(f"{line[source][column]:.1f}" for column in columns)])
    caption = f"Standard errors are at most {cells['se_pct'].max():.2f}. "
    return Panel(caption + design_in_words(run.study), ["n", "rho"], columns, rows)


def _printed(panel: Panel) -> dict[str, Any]:
    columns = [(in_print(law), test) for law, test in panel.columns]
    return panel._replace(caption=in_print(panel.caption), columns=columns)._asdict()
