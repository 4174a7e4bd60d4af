"""The verdict of a claim, and the error of a comparison."""

import math

import pytest
from scipy import stats

from mlroot.experiments.published.claims import Claim, Z, count_verdicts, z_limit
from mlroot.experiments.published.comparison import rate_difference_variance


def test_a_difference_is_excused_only_by_evidence():
    claim = Claim("a", "", published=1, reproduced=2, tolerance=0.5)
    holds = Claim("b", "", published=1, reproduced=1)
    assert claim.verdict == "failed"
    assert claim.explained("why", holds).verdict == "differs"
    assert claim.explained("why", claim).verdict == "failed"
    assert Claim("a", "", 1, math.nan, 0.5).explained("why", holds).verdict == "failed"


@pytest.mark.parametrize(
    ("size", "verdict"),
    [(6.1, "reproduced"), (5.9, "inconclusive"), (4.1, "inconclusive"), (3.9, "failed")],
)
def test_agreement_counts_only_if_it_rules_out_the_rival(size, verdict):
    assert Claim("size", "", 5, size, 1, ">=", rival=5).verdict == verdict


def test_verdicts_are_counted_in_words():
    assert count_verdicts(["failed", "differs", "differs"]) == "2 differ, 1 failed"
    assert count_verdicts(["differs", "reproduced"]) == "1 reproduced, 1 differs"


def test_a_larger_table_fails_by_chance_no_more_often():
    assert z_limit(1) == z_limit(180) == pytest.approx(Z)
    assert 910 * stats.norm.sf(z_limit(910)) == pytest.approx(180 * stats.norm.sf(Z))


@pytest.mark.parametrize("other", [50, 51])
def test_variance_of_a_difference_is_the_binomial_one_in_mid_range(other):
    variance = rate_difference_variance(50, 25_000, other, 25_000)
    assert variance == pytest.approx(2 * 50 * 50 / 25_000, rel=1e-3)


def test_squared_z_is_the_likelihood_ratio_statistic_near_100_percent():
    counts = [[198, 2], [24_995, 5]]
    expected = stats.chi2_contingency(counts, correction=False, lambda_="log-likelihood").statistic
    variance = rate_difference_variance(99, 200, 99.98, 25_000)
    assert (99 - 99.98) ** 2 / variance == pytest.approx(expected)
