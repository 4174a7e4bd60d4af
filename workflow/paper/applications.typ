#import "layout.typ": *
#import "results.typ": *

= Applications

#let (tests, checks) = (load("applications"), load("diagnostics"))
#let years(name) = {
  let series = row(checks, series: name)
  [#num(series.first)–#num(series.last)]
}
#let stat(name, test) = two(row(tests, series: name, test: test).stat)

The first series is the velocity of money in the United States, #years("velocity"), from Nelson and
Plosser (@velocity).
#given("velocity/no-autocorrelation", "velocity/not-normal", (..) => [
  Its residuals are not normal, but show no autocorrelation (@velocity-checks).
])
#given("velocity/MLEp", "velocity/DF", (mle, df) => [
  The statistics are those published: #two(mle.reproduced) for MLEp-2011 and #two(df.reproduced)
  for DF.
])
#given("velocity/MLEp-at-10%", "velocity/DF-at-5%", "velocity/DF-at-1%", (..) => [
  So DF rejects a unit root at 5%, though not at 1%, while the MLE test does not even at 10%.
])

The second is the spread between Moody's BAA and AAA bond yields, in annual means,
#years("bond_spread") (@spread).
#given("bond_spread/no-autocorrelation", _ => [An AR(1) fits here too (@spread-checks).])
#given("bond_spread/MLEp-at-10%", "bond_spread/DF-at-10%", (..) => [
  The outcome is the reverse: the MLE test rejects at 10%, with #stat("bond_spread", "MLEp-2011"),
  and DF does not, with #stat("bond_spread", "DF").
])
@applications has the p-values, which the original does not give.

#let shown = ("DF", "MLEn", "MLEp", "MLEp-wild")
#figure(
  caption: [Statistics, with p-values in brackets. The wild bootstrap allows for heavy tails and changing variance.],
  ruled(
    columns: 5 + shown.len(),
    align: left-then-right(1),
    ([Series], $n$, [Trend], [Lags], $hat(rho)$, ..shown),
    rows(tests, test: "MLEp").map(about => (
      box(width: 2.4cm, str(about.series).replace("_", " ")),
      (num(about.nobs), about.trend, num(about.lags), three(about.rho)),
      shown.map(test => {
        let found = row(tests, series: about.series, test: test)
        [#two(found.stat) (#pvalue(found.pvalue))]
      }),
    )),
  ),
) <applications>

#plot("figure2_velocity")[The velocity of money (the authors' Figure 2).] <velocity>
#plot("figure3_velocity_diagnostics")[
  Diagnostics for velocity (the authors' Figure 3). Dashed: the 5% level and the 95% band.
] <velocity-checks>
#plot("figure4_bond_spread")[The bond spread (the authors' Figure 4).] <spread>
#plot("bond_spread_diagnostics")[Diagnostics for the bond spread.] <spread-checks>
