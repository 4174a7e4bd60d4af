#import "layout.typ": *
#import "results.typ": *

= Beyond the original: further lags <beyond>

_Nothing in this section is in the original paper._ Its authors send a series with autocorrelated
residuals back to the augmented Dickey-Fuller test (ADF). But in each partial autocorrelation, the
exact likelihood of a longer autoregression is again maximised by the root of a cubic, so cycling
through them gives the exact estimate. We put the sum of its coefficients in place of $hat(rho)$,
choose the lags by BIC, and take the p-value from a sieve bootstrap under the null.

#let results = load("nelson_plosser")
#let rejected(test) = {
  let names = column(rows(results, test: test, reject: "True"), "series")
  names = names.map(name => if name.starts-with("GNP") { name } else { lower(name.first()) + name.slice(1) })
  if names == () [none of them] else { names.join(", ", last: " and ") }
}
@fourteen and @ratios apply this to all #column(results, "series").len() series of Nelson and
Plosser, with a trend. At 5% the MLE test rejects a unit root for #rejected("MLE"). ADF rejects it
for #rejected("ADF"), and DF-GLS for #rejected("DF-GLS").

#let starred(found) = two(found.stat) + box(width: 0.5em, if found.reject == "True" [\*])
#figure(
  caption: [
    The Nelson-Plosser series, in logs but for the bond yield, with a trend and the same lags in each
    test. A star marks a rejection at 5%. ADF and DF-GLS are from the Python package `arch`.
  ],
  ruled(
    columns: 9,
    align: left-then-right(1),
    ([Series], $n$, [Lags], $hat(rho)$, [MLE], [p-value], [ADF], [p-value], [DF-GLS]),
    rows(results, test: "MLE").map(mle => {
      let (adf, gls) = ("ADF", "DF-GLS").map(test => row(results, series: mle.series, test: test))
      (
        (mle.series, num(mle.nobs), num(mle.lags), three(mle.rho)),
        (starred(mle), pvalue(mle.pvalue), starred(adf), pvalue(adf.pvalue), starred(gls)),
      )
    }),
  ),
) <fourteen>

#plot("nelson_plosser")[The three tests on the Nelson-Plosser series.] <ratios>
