#import "layout.typ": *
#import "results.typ": *

= Introduction

Does a shock to a series die away, or stay for ever? The usual test of that question, by
#prose(<dickey1979>) and here called DF, often cannot tell a persistent stationary series from a
random walk. Tests built on the exact maximum-likelihood estimate (MLE) do better @pantula1994.
#prose(<zhang2011>) make one easy to use. They give the estimate in closed form, derive the limit
laws of its normalized and pivotal statistics (MLEn and MLEp), and publish formulas for the critical
values. They report much more power than DF, even when the errors have infinite variance or follow a
GARCH process, and apply the test to two annual series.

We ask whether those results can be had again from new code and new random numbers. @headlines
gives the answer for the main claims#if facts.has_gain [, and @gain shows what is at stake]. A claim is
_reproduced_ if our result agrees with it to within Monte-Carlo error, and _inconclusive_ if that
error is too wide to tell. It _differs_ if it disagrees for a reason that we have checked, and has
_failed_ otherwise. @all-claims has the rule and every comparison. Our tables and figures are
numbered R1, R2 and so on, to keep them apart from those of the original.

Each test comes in two variants. DF-2011, MLEn-2011 and MLEp-2011 are the tests as the authors
computed them, and only they are compared with the printed figures. DF, MLEn and MLEp, with no
suffix, are the variants of the right size, which we quote for what a user can expect. @found explains the difference.

#let found(..names, body) = if names.pos().all(name => claim(name) != none) {
  body(..names.pos().map(name => claim(name).reproduced))
}
#let p(series, test) = pvalue(row(load("applications"), series: series, test: test).pvalue)
#let gains(family, test) = found(
  ..("normal", "stable", "garch").map(law => family + "/gain-" + law),
  (..x) => [#test gains #listed(x.pos().map(one)) points],
)
#let size(law) = found("size/inflated-" + law, theirs => {
  let ours = facts.sizes.at(law).at("MLEp", default: none)
  [#if ours != none [MLEp #one(ours)%,] MLEp-2011 #one(theirs)%]
})
#let headlines = (
  (
    [The estimate is a root of a cubic, in closed form],
    family("algebra/likelihood", "algebra/cubic", "algebra/unique", "algebra/trig", "algebra/radical", "algebra/short"),
    [Checked by computer algebra],
  ),
  ([Limit laws of MLEn and MLEp], family("algebra/theorem", "limit/theorem"), [Derived, then simulated]),
  (
    [Formulas for the critical values],
    family("surface/pivotal", "surface/distance"),
    found("surface/distance", x => [Largest distance #num(x, digits: 4)]),
  ),
  ([The power table], family("table1/"), found("table1/largest-z", z => [Largest gap #one(z) standard errors])),
  (
    [More power than DF, under each law of errors],
    family("power/gain"),
    if claim("sized/gain-normal") != none { gains("sized", [MLEp]) } else { gains("power", [MLEp-2011]) },
  ),
  (
    [MLEp has slightly more power than MLEn],
    family("power/pivotal-better", "size/alike"),
    found("power/pivotal-better", x => [#two(x) points at equal size]),
  ),
  ([Size is slightly inflated under GARCH errors], family("size/inflated-garch"), size("garch")),
  ([#h(1em)and under stable errors], family("size/inflated-stable"), size("stable")),
  (
    [Student's $t(5)$ errors make no difference],
    family("student/no-difference", "student/size"),
    found("student/no-difference", x => [#one(x) points of power in the worst cell]),
  ),
  (
    [Velocity: DF rejects at 5%, MLEp not at 10%],
    family("velocity/MLEp", "velocity/DF"),
    [p-values: DF #p("velocity", "DF"), MLEp #p("velocity", "MLEp")],
  ),
  (
    [Bond spread: MLEp rejects at 10%, DF does not],
    family("bond_spread/MLEp", "bond_spread/DF"),
    [p-values: MLEp #p("bond_spread", "MLEp"), DF #p("bond_spread", "DF")],
  ),
)
#figure(placement: none, caption: [The main claims of the original, and our verdicts.], ruled(
  columns: (1fr, auto, auto),
  align: left,
  ([The original], [This replication], [Verdict]),
  headlines.map(((words, claims, result)) => (
    words,
    if claims == () [Another design was run] else { result },
    verdict-style(worst(claims)),
  )),
)) <headlines>

#if facts.has_gain [
  #plot("gain_over_dickey_fuller")[How often MLEp and DF reject a unit root, on the same simulated series.] <gain>
]
