"""The check of a power study against its printed cells."""

import pandas as pd

from mlroot.experiments.generate import DGP
from mlroot.experiments.published.comparison import compare_rates
from mlroot.experiments.published.matching import Printed, match_printed
from mlroot.experiments.published.printed_file import Quantity
from mlroot.experiments.published.settings import Published
from mlroot.experiments.published.verdicts import Verdicts, judge
from mlroot.experiments.study import Study
from mlroot.simulation.innovations import LAWS
from mlroot.support.errors import InputError
from mlroot.unitroot.registry import TESTS

_RATES = {
    "power_pct": Quantity("Rejections, %", lowest=0, highest=100),
    "adjusted_pct": Quantity("Size-adjusted rejections, %", lowest=0, highest=100),
}
_FIGURES = ["power_pct", "se_pct", "adjusted_pct", "adjusted_se_pct", "replications", "failed"]


def printed_rates(study: Study, published: Published) -> Printed:
    """Return the printed cells, matched with the rows that power.csv will have."""
    rows = pd.DataFrame([row for cell in study.cells() for row in cell.rows()])
    # Studies of local power print c, where rho = 1 + c/n has endless digits.
    rows["c"] = (rows["nobs"] * (rows["rho"] - 1)).round(8)
    printed = match_printed(published, rows, _RATES, built_in_names={*TESTS, *LAWS})

    adjustable = study.rows()["adjustable"]
    for number, row, _ in printed.matches:
        if number.quantity == "adjusted_pct" and not adjustable[row]:
            raise InputError(
                f"{published.file}, line {number.line}: this cell will have no adjusted_pct, "
                "as its process has no known null"
            )
    return printed


def judge_rates(study: Study, published: Published, power: pd.DataFrame) -> Verdicts:
    """Return the verdict on each printed cell. `power` is the study's table of results."""
    ours = power[["nobs", *_FIGURES]].assign(row=range(len(power)), **_shared_series(study))
    return judge(
        printed_rates(study, published),
        lambda numbers: compare_rates(ours, numbers, ["row"]),
        study.replications,
    )


def _shared_series(study: Study) -> dict[str, list[str]]:
    """Return for each row a label of its series, and one of those that adjust its size."""
    series = []
    null_series = []
    for cell in study.cells():
        null_dgps = [analysis.null_dgp for analysis in cell.tests] + [None] * len(cell.quoted)
        for null_dgp in null_dgps:
            series.append(_random_numbers_of(cell.dgp))
            null_series.append(_random_numbers_of(null_dgp or cell.dgp))
    return {"series": series, "null_series": null_series}


def _random_numbers_of(dgp: DGP) -> str:
    """Those that differ only in their mean or their outliers draw the same ones."""
    return repr((dgp.law.name(), dgp.nobs, dgp.process.stream_label()))
