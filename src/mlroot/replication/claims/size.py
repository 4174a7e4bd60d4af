"""The paper's remarks on size when the errors are not normal."""

from collections.abc import Iterator

from mlroot.experiments.published.claims import Claim
from mlroot.replication.claims.claim import Run, check
from mlroot.replication.claims.table1 import NOMINAL_PCT, TESTS_2011, compared_mean, contrast
from mlroot.replication.design import in_print

_OTHER_LAWS = ["garch", "stable"]


@check("size under errors that are not normal")
def size_under_other_errors(run: Run) -> Iterator[Claim]:
    """The paper observes that "the size of the test is slightly inflated for the non-normal case".

    It names no law, and "the test" is most likely its own, so that one is judged under each law.
    The remark is also read as one on all three tests, though their mean owes its excess to DF.
    """
    sizes = {}
    for law in _OTHER_LAWS:
        for test in TESTS_2011:
            name = f"size/{law}-{test.removesuffix('-2011')}"
            statement = f"Mean size of {test}, {in_print(law)} errors, %"
            sizes[law, test] = contrast(run, name, statement, test, innovation=law, rho=1)
    yield from sizes.values()

    # The three tests share their series, so the error of their mean is at most the mean of theirs.
    by_test = [compared_mean(run, test, innovation=_OTHER_LAWS, rho=1) for test in TESTS_2011]
    yield _inflated(
        "size/inflated",
        "Size is inflated in the mean of all three 2011 tests, DF included: other errors, %",
        size=sum(mean.reproduced for mean in by_test) / len(by_test),
        tolerance=sum(mean.tolerance for mean in by_test) / len(by_test),
    )
    for law in _OTHER_LAWS:
        size = sizes[law, "MLEp-2011"]
        inflated = _inflated(
            f"size/inflated-{law}",
            f"The MLE test's size is inflated under {in_print(law)} errors: MLEp-2011, %",
            size=size.reproduced,
            tolerance=size.tolerance,
        )
        reason = f"under {in_print(law)} errors the MLE test rejects too seldom, in Table 1 too"
        yield inflated.explained(reason, size)

    yield contrast(
        run,
        "size/alike",
        "MLEp-2011 is as robust as MLEn-2011: mean difference in size, other errors, points",
        test="MLEp-2011",
        less="MLEn-2011",
        innovation=_OTHER_LAWS,
        rho=1,
    )


def _inflated(name: str, statement: str, size: float, tolerance: float) -> Claim:
    return Claim(name, statement, NOMINAL_PCT, size, tolerance, ">=", rival=NOMINAL_PCT)
