#import "layout.typ": *
#import "results.typ": *

= Beyond the original <beyond>

The authors send a series with autocorrelated residuals back to the augmented Dickey-Fuller test
(ADF). Their idea reaches further: in each partial autocorrelation, the exact likelihood of a longer
autoregression is again maximised by the root of a cubic, which gives an MLE test with lags. For
series of which little is known, `mlroot` also has a _robust test_. It filters out short-run
dynamics, with lags chosen by a criterion after #prose(<ng2001>), and takes the most extreme of the MLE
and Dickey-Fuller statistics, as in the union tests of #prose(<smeekes2012>). Its p-value comes from a
wild bootstrap that repeats each choice. It can allow for a shift in the level @perron1989, here at a
date that it has to find, and the p-value then allows for the search. Unless it is told, it also decides
whether the series drifts, which a far start can mislead (@real-series).

#let results = load("nelson_plosser")
#let rejected(test) = column(rows(results, test: test, reject: "True"), "series")
#let named(names) = if names == () [no series] else {
  listed(names.map(name => {
    name = if name.starts-with("GNP") { name } else { lower(name.first()) + name.slice(1) }
    if name.contains(regex("rate|deflator|money|yield")) [the #name] else { name }
  }))
}
#let (plain, broken) = ("robust", "robust-break").map(rejected)
#let count = column(results, "series").len()
@fourteen applies these tests to all #count series of #prose(<nelson1982>). At 5% the robust test
rejects a unit root for #named(plain), #if plain == rejected("ADF") [as ADF does] else [and ADF for #named(rejected("ADF"))]. With a break the robust
test rejects for #named(broken).
#if 2 * (plain + broken).dedup().len() < count [
  For most of the series, then, a unit root is not rejected either way, which in samples so short is
  no proof that there is one.
]

#let starred(found) = pvalue(found.pvalue) + box(width: 0.5em, align(left, if found.reject == "True" [\*]))
#figure(placement: none, kind: table, caption: [The Nelson-Plosser series: p-values of unit root tests.], {
  ruled(
    columns: 9,
    inset: (x: 6pt, y: 2.8pt),
    align: left-then-right(1),
    ([Series], $n$, [Lags], [ADF], [DF-GLS], [MLEp], [Robust], [With a break], [Break year]),
    rows(results, test: "MLE").map(mle => {
      let of(test) = row(results, series: mle.series, test: test)
      (
        (mle.series, num(mle.nobs), num(mle.lags)),
        ("ADF", "DF-GLS", "MLE", "robust", "robust-break").map(test => starred(of(test))),
        num(of("robust-break").at("break")),
      )
    }),
  )
  notes[
    The series are in logs, but for the bond yield, and each test has a linear trend. ADF, DF-GLS and
    MLEp share the lags shown, chosen by BIC. MLEp and the robust test use #num(design.resamples)
    resamples. A star marks a rejection at 5%. The break year is the first of the new level that fits
    best, whether or not there is a break.
  ]
}) <fourteen>
