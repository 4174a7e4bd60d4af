#import "layout.typ": *
#import "results.typ": *

#place.flush()
= Conclusion

#let sound(..starts) = worst(family(..starts)) == "reproduced"
#let kept = (
  (sound("algebra/"), [the algebra]),
  (sound("limit/theorem"), [the simulated limit laws]),
  (sound("surface/"), [the critical values]),
  (sound("table1/"), [the #rows(claims, group: "cell").len() cells of the power table]),
  (sound("velocity/MLEp", "velocity/DF", "bond_spread/MLEp", "bond_spread/DF"), [the outcomes of both applications]),
).filter(array.first).map(array.last)
#let count(verdict) = rows(claims, verdict: verdict).len()

#if kept != () [_What holds._ We reproduce #listed(kept).]
#given("power/gain-normal", "power/gain-stable", "power/gain-garch", (..) => [
  The MLE test finds a stationary series much more often than DF, under normal, stable and GARCH errors.
])
#given("power/pivotal-better", _ => [At equal size MLEp has slightly more power than MLEn.])
#given("student/small", _ => [Even at $n = 30$, Student's $t(5)$ errors change the mean power by under a point.])
#given("exact/envelope", _ => [
  With normal errors and a stationary start, MLEn is close to the best that any invariant test can do.
])
#if count("inconclusive") > 0 [
  This run is too small to settle #count("inconclusive") of its #claims.len() comparisons.
]
#if facts.left_out.len() > 0 [@all-claims lists the checks that this run's design leaves out.]

#let qualified = (
  (differs("size/inflated-stable"), [Stable errors lower the size of the MLE tests, and do not raise it.]),
  (holds("divisor/excess-edge"), [Most of the printed edge of MLEp-2011 over MLEn-2011 in short series comes from a divisor that makes it reject too often.]),
  (holds("velocity/far-start"), [Velocity starts too far out for the MLE test to be the better guide.]),
  (holds("bond_spread/wild"), [The bond spread's evidence fades once its variance may change.]),
  (count("failed") > 0, text(fill: red)[This run contradicts #count("failed") of the claims in @all-claims, for no known reason.]),
).filter(array.first).map(array.last)
#if qualified != () [_What needs qualifying._ #qualified.join(" ")]

_What to use._
#if holds("exact/envelope") or holds("power/gain-normal") [
  For a series that an AR(1) fits and that had been running for a while when the sample began, use
  the MLE test.
]
#given("power/pivotal-better", "divisor/sized", (..) => [
  Of the two MLE statistics, prefer MLEp, with the divisor $n - 3$.
])
#given("size/inflated-garch", _ => [
  If the variance changes, take the MLE test's p-value from the wild bootstrap.
])
Where the lags and the trend are unknown, the robust test of @beyond makes those choices, and its
p-value allows for them.
#given("velocity/far-start", _ => [If the first value lies far from the rest, use DF.])
#given("velocity/far-start-robust", _ => [
  The robust test is no remedy for a far start, unless it is told whether there is a trend.
])
