"""The check of an experiment's estimates against their printed moments."""

from itertools import product

import pandas as pd

from mlroot.experiments.published.comparison import compare_moments
from mlroot.experiments.published.matching import Printed, match_printed
from mlroot.experiments.published.printed_file import Quantity, columns_of
from mlroot.experiments.published.settings import Published
from mlroot.experiments.published.verdicts import Verdicts, judge
from mlroot.experiments.study import Study
from mlroot.support.errors import InputError

_MOMENTS = {
    "mean": Quantity("Mean"),
    "sd": Quantity("Standard deviation", lowest=0),
    "variance": Quantity("Variance", lowest=0),
}


def has_estimates(published: Published) -> bool:
    """Return whether the file has moments of estimates, and not rates of rejection."""
    return "estimate" in columns_of(published.file)


def printed_moments(study: Study, published: Published) -> Printed:
    """Return the printed moments, matched with the rows that estimates.csv can have."""
    if not study.estimates:
        raise InputError(f"{published.file} has estimates; name them under the key estimates")
    names = [*study.estimates]
    if "breaks" in names:
        names += ["breaks_1", "breaks_2"]
    tests = [row for cell in study.cells() for row in cell.rows()]
    rows = pd.DataFrame([test | {"estimate": name} for test, name in product(tests, names)])
    return match_printed(published, rows, _MOMENTS)


def judge_moments(study: Study, published: Published, estimates: pd.DataFrame) -> Verdicts:
    """Return the verdict on each printed moment. `estimates` is the study's table of them."""
    keys = estimates.loc[:, :"estimate"]
    ours = estimates[["mean", "se", "sd", "sd_se"]].assign(
        row=range(len(estimates)),
        trials=estimates["replications"],
        # Cells of one length and law may have drawn the same random numbers.
        series=estimates["nobs"].astype(str) + " " + estimates["innovation"].astype(str),
    )
    return judge(
        match_printed(published, keys, _MOMENTS),
        lambda numbers: compare_moments(ours, numbers, ["row"]),
        study.replications,
    )
