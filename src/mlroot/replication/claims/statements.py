"""The statements of the paper, each counted once, and the checks that decide each of them.

A sentence, a formula or a theorem of the authors is one statement, however many checks it takes.
The cells of Table 1 are counted apart. A check that is listed under no statement, such as the
length of a series or a mean of some cells, can fail the run but adds to no count of statements.
"""

from typing import NamedTuple

import pandas as pd

from mlroot.experiments.published.claims import worst


class Statement(NamedTuple):
    """What the authors say, and how the names of the checks that decide it begin."""

    words: str
    checks: tuple[str, ...]


STATEMENTS = {
    "likelihood": Statement("The exact log-likelihood", ("algebra/likelihood",)),
    "cubic": Statement(
        "The estimate is the one root of a cubic in (-1, 1)",
        ("algebra/cubic", "algebra/unique-root"),
    ),
    "closed-form": Statement(
        "That root in closed form, by cosines and by radicals",
        ("algebra/trigonometric-root", "algebra/radical-root", "algebra/short-radical-root"),
    ),
    "expansion": Statement("The expansion of the root in 1/n", ("algebra/expansion",)),
    "theorem-1": Statement(
        "Theorem 1: the limit laws with an estimated mean", ("algebra/theorem-1", "limit/theorem-1")
    ),
    "theorem-2": Statement(
        "Theorem 2: the limit laws with a known mean", ("algebra/theorem-2", "limit/theorem-2")
    ),
    "identities": Statement("The identities behind Lemma 1", ("algebra/identity",)),
    "long-series": Statement(
        "The limit's critical values need a long series", ("limit/oversized",)
    ),
    "surfaces": Statement(
        "The formulas for the critical values", ("surface/pivotal/", "surface/distance")
    ),
    "convergence": Statement(
        "The 1% point converges more slowly than the 10% point", ("surface/convergence",)
    ),
    "monte-carlo": Statement(
        "The Monte-Carlo test agrees with those formulas",
        ("agreement/monte-carlo", "agreement/pvalues"),
    ),
    "student": Statement(
        "Student's t(5) errors make no difference", ("student/no-difference", "student/size")
    ),
    "margin": Statement("The power study's margin of error is 0.62 points", ("table1/margin",)),
    "power": Statement(
        "The MLE test has much more power than DF, under all three laws", ("power/gain-",)
    ),
    "size": Statement(
        "The size of the test is slightly inflated when the errors are not normal",
        ("size/inflated",),
    ),
    "pivotal": Statement(
        "MLEp is as robust as MLEn, and has slightly more power",
        ("size/alike", "power/pivotal-better"),
    ),
    "velocity-normality": Statement(
        "Velocity: the residuals are not normal", ("velocity/not-normal",)
    ),
    "velocity-autocorrelation": Statement(
        "Velocity: the residuals are not autocorrelated", ("velocity/no-autocorrelation",)
    ),
    "velocity-tests": Statement(
        "Velocity: MLEp is -0.26 and does not reject; DF is -3.28 and rejects at 5%",
        ("velocity/MLEp", "velocity/DF"),
    ),
    "bond-autocorrelation": Statement(
        "Bond spread: the residuals are not autocorrelated", ("bond_spread/no-autocorrelation",)
    ),
    "bond-tests": Statement(
        "Bond spread: MLEp rejects at 10%, and DF does not", ("bond_spread/MLEp", "bond_spread/DF")
    ),
}


def with_statements(checks: pd.DataFrame) -> pd.DataFrame:
    """Return the table of claims, headed by a row for each statement that this run has checked.

    A statement has the worst verdict of its checks, and is inconclusive at best if the run has left
    some of them out. Its `published` is the number of checks made, and `reproduced` the number that
    are reproduced. The new column `decides` gives each check's statement.
    """
    checks = checks.assign(decides="")
    rows = []
    for key, statement in STATEMENTS.items():
        name = f"statement/{key}"
        own = checks[checks["claim"].str.startswith(statement.checks)]
        if own.empty:
            continue
        checks.loc[own.index, "decides"] = name
        verdicts = list(own["verdict"])
        is_complete = all(own["claim"].str.startswith(start).any() for start in statement.checks)
        verdict = worst(verdicts if is_complete else [*verdicts, "inconclusive"])
        rows.append(
            {
                "claim": name,
                "published": len(verdicts),
                "reproduced": verdicts.count("reproduced"),
                "tolerance": 0.0,
                "verdict": verdict,
                "statement": statement.words,
                "relation": "=",
                "source": "paper",
                "reason": "; ".join(filter(None, own["reason"])),
                "decisive": verdict != "inconclusive",
                "group": "statement",
                "topic": own["topic"].iloc[0],
                "decides": "",
            }
        )
    return pd.concat([pd.DataFrame(rows), checks], ignore_index=True)[checks.columns]
