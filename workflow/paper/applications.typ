#import "layout.typ": *
#import "results.typ": *

= Applications <real-series>

#let (tests, checks) = (load("applications"), load("diagnostics"))
#let years(name) = {
  let series = row(checks, series: name)
  [#num(series.first)–#num(series.last)]
}
#let result(name, test) = row(tests, series: name, test: test)
#let robust-verdict(name, caveat: none) = {
  let p = result(name, "robust").pvalue
  let verdict = if p <= 0.05 [rejects a unit root at 5%] else if p <= 0.1 [rejects a unit root at 10% only] else [does not reject a unit root]
  [The robust test of @beyond #verdict (p~=~#pvalue(p))#caveat.]
}
#let chose-a-trend = rows(tests, test: "robust", trend: "ct").filter(robust => result(robust.series, "MLEp").trend != "ct")
#let source-of(entry) = {
  let file = raw(entry.file.split("/").last())
  let logs = if entry.at("log", default: false) [, in logs]
  let differences = if entry.at("diff", default: false) [, differenced]
  [The series #entry.name is from the file #file#logs#differences.]
}
#let own-series = column(tests, "series").filter(name => name not in ("velocity", "bond_spread"))

@applications has the results for the authors' two series, with the p-values that they do not give.
#if own-series != () [It also has #counted(own-series.len(), "series", "series") that this run adds.]
The first series is the velocity of money in the United States, #years("velocity"), from
#prose(<nelson1982>) (@velocity).
#given("velocity/no-autocorrelation", "velocity/not-normal", (..) => [
  Its residuals are not normal, but show no autocorrelation.
])
#given("velocity/MLEp", "velocity/DF", (mle, df) => [
  The statistics are those published: #two(mle.reproduced) for MLEp-2011 and #two(df.reproduced)
  for DF-2011.
])
#given("velocity/MLEp-at-10%", "velocity/DF-at-5%", "velocity/DF-at-1%", (..) => [
  DF-2011 rejects a unit root at 5%, though not at 1%, while MLEp-2011 does not even at 10%. The
  authors side with the MLE test.
])
#robust-verdict("velocity", caveat: if holds("velocity/far-start-robust") [, but has little power here])

#let from-its-start(test) = row(load("velocity_start"), test: test)
#given("velocity/far-start", _ => {
  let df = from-its-start("DF")
  [
    Velocity, though, starts far from its mean, which is where the MLE test is weakest and DF is strongest
    @muller2003. Least squares gives $rho = #three(df.rho)$, and puts the first value
    #one(df.distance) standard deviations of the process from the mean. In #num(df.replications)
    stationary normal series with that root and that start, DF rejects at 5% in
    #num(df.power_pct)% of them and MLEp in #num(from-its-start("MLEp").power_pct)%. The MLE test's
    silence is thus no evidence for a unit root.
  ]
})
#given("velocity/far-start-robust", _ => {
  let robust = from-its-start("robust")
  [
    The robust test is weak from velocity's start too. It rejects #num(robust.power_pct)% of
    #num(robust.replications) stationary series with that root and start (standard error #one(robust.se_pct)).
    #given("velocity/read-as-drift", _ => [
      It reads the long return to the mean as a drift, and then tests around a linear trend. Told
      that there is no trend, it rejects #num(from-its-start("robust-no-trend").power_pct)%.
    ])
  ]
})

#given("velocity/MLEp", "velocity/DF", "velocity/logs", (_, _, logs) => [
  The rejection by DF-2011 for velocity is not firm. The published statistics are those of the level of
  velocity. In logs, as Nelson and Plosser took it, DF-2011 is #two(logs.reproduced) and no longer rejects, even at 10%.
])

The second series is the spread between Moody's Baa and Aaa bond yields, in annual means,
#years("bond_spread") (@spread).
#given("bond_spread/no-autocorrelation", _ => [The residuals of its AR(1) show no autocorrelation.])
#given("bond_spread/MLEp-at-10%", "bond_spread/DF-at-10%", (mle, df) => [
  As published, MLEp-2011 rejects a unit root at 10%, with a statistic of #two(mle.reproduced), and
  DF-2011, at #two(df.reproduced), does not.
])
#measured("bond_spread/wild", wild => [
  MLEp, with the divisor $n - 3$, is #two(result("bond_spread", "MLEp").stat). Its p-value,
  #pvalue(wild.published), assumes errors of constant variance. The wild
  bootstrap @cavaliere2008 does not, and gives #pvalue(wild.reproduced), with a Monte-Carlo standard
  error of #three(calc.sqrt(wild.reproduced * (1 - wild.reproduced) / design.resamples)).
  #if wild.verdict == "reproduced" and wild.reproduced > 0.1 [
    So the significance at 10% does not survive, if only narrowly.
  ] else if wild.verdict == "reproduced" [So the evidence is weaker than it seemed.]
])
#robust-verdict("bond_spread")

#let shown = ("DF", "MLEn", "MLEp", "MLEp-wild", "robust")
#let names = (velocity: "Velocity", bond_spread: "Bond spread")
#let trends = (n: "none", c: "mean", ct: "trend")
#figure(placement: none, kind: table, caption: [Unit root tests on real series: statistics, with p-values in brackets.], {
  ruled(
    columns: (1fr, ..(auto,) * 9),
    inset: (x: 3.8pt, y: 3pt),
    size: 8.5pt,
    align: left-then-right(1),
    ([Series], $n$, [Terms], [Lags], $hat(rho)$, [DF], [MLEn], [MLEp], [MLEp, wild], [Robust]),
    rows(tests, test: "MLEp").map(about => (
      names.at(str(about.series), default: str(about.series).replace(regex("[._-]"), found => found.text + sym.zws)),
      (num(about.nobs), trends.at(about.trend) + if about.terms != "" [+], num(about.lags), three(about.rho)),
      shown.map(test => {
        let found = result(about.series, test)
        if found == none [–] else [#two(found.stat) (#pvalue(found.pvalue))]
      }),
    )),
  )
  notes[
    MLEp has the divisor $n - 3$, and the p-value of DF is asymptotic. The wild bootstrap and the robust test use #num(design.resamples) resamples. The robust test
    chooses its own lags and, unless it is told, whether there is a trend. Its
    statistic is on a scale of its own.
    #for robust in chose-a-trend [
      For #lower(names.at(str(robust.series), default: str(robust.series))) it chose a trend.
    ]
    #for entry in design.applications [
      #source-of(entry)
    ]
    #if tests.any(found => result(found.series, "robust") == none or result(found.series, "DF") == none) [A dash marks a test that was not run.]
    #for about in rows(tests, test: "MLEp").filter(about => about.terms != "") [
      #"+" The tests of #about.series allow for #about.terms.
      #if about.breaks != "" [New regime from #if type(about.breaks) == float { str(about.breaks) } else { about.breaks }.]
    ]
  ]
}) <applications>

#plot("figure2_velocity", "figure3_velocity_diagnostics")[
  The velocity of money, and the diagnostics of its AR(1) (the authors' Figures 2 and 3). Dashed: the
  5% level and the 95% band.
] <velocity>
#plot("figure4_bond_spread", "bond_spread_diagnostics")[
  The bond spread (the authors' Figure 4), and the diagnostics of its AR(1).
] <spread>
