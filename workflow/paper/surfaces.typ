#import "layout.typ": *
#import "results.typ": *

= Critical values <critical-values>

#let surface = design.surface
We simulate #surface.batches batches of #num(surface.replications) Gaussian random walks, at
#surface.lengths.len() lengths from #calc.min(..surface.lengths) to #calc.max(..surface.lengths),
and fit each quantile by weighted least squares as
$ Q(n) = theta_infinity + theta_1 slash n + theta_2 slash n^2, $
and again with a term in $1 slash n^3$. One
walk serves all lengths through its prefixes. That correlates the lengths, so the standard errors in
@surfaces come from the spread between batches.
#measured("surface/distance", distance => [
  Our pivotal surface is never further than #num(distance.reproduced, digits: 4) from the published
  one for $n$ from 20 to 1000.
])
@critical draws the fitted and the published surfaces.
#given("surface/convergence", _ => [The 1% point is the slowest to settle, as the authors remark.])
#measured("agreement/monte-carlo-rejections", "agreement/bootstrap-rejections", (mc, bootstrap) => [
  On #num(load("agreement").len()) simulated series, the rejection rates of the Monte-Carlo test and of the
  residual bootstrap differ from that of the surface by #two(mc.reproduced) and
  #two(bootstrap.reproduced) points, which is within chance.
])

#let fitted(fit, name, digits) = if name in fit [
  #num(fit.at(name), digits: digits) (#num(fit.at("se_" + name), digits: digits))
] else []
// With the digits that were printed.
#let printed-theta(printed, k) = {
  let lines = csv("published_surfaces.csv", row-type: dictionary)
  lines.find(line => line.statistic == printed.statistic and float(line.level) == printed.level).at("theta_" + k).replace("-", "−")
}
#let (quadratic, cubic) = (load("surface_paper"), rows(load("surface_cubic"), trend: "c"))
#figure(
  kind: table,
  caption: [
    Response surfaces with an estimated mean; standard errors in brackets. The published normalized
    surface is that of the authors' R package, `mleur` @mleur.
  ],
  within-the-page(ruled(
    columns: 7,
    inset: (x: 7pt, y: 2.6pt),
    align: left-then-right(3),
    ([Statistic], [Level], [Fit], $theta_infinity$, $theta_1$, $theta_2$, $theta_3$),
    load("published_surfaces").map(printed => {
      let where = (statistic: printed.statistic, level: printed.level)
      let ours(label, fit) = ([], [], label, ..(("inf", 4), ("1", 2), ("2", 1), ("3", 0)).map(
        ((k, digits)) => fitted(fit, "theta_" + k, digits),
      ))
      (
        (printed.statistic, [#num(100 * printed.level)%], [published]),
        (..("inf", "1", "2").map(k => printed-theta(printed, k)), []),
        ours([quadratic], row(quadratic, ..where)),
        ours([cubic], row(cubic, ..where)),
      )
    }),
  )),
) <surfaces>

#plot("figure1_critical_values")[
  Critical values of MLEp, on a common scale (the authors' Figure 1). Our surface is drawn only
  within the lengths to which it was fitted.
] <critical>

The normalized statistic also has an exact distribution, which the original does not use. The
estimate is at most $r$ exactly when $g(r) <= 0$ in @cubic, and $g(r)$ is a quadratic form in the series. For
normal errors, inverting its characteristic function gives that probability with no simulation
@imhof1961.
#measured("exact/quantiles", z => [
  At every length, and with no mean, a mean or a trend, the simulated quantiles are within
  #one(z.reproduced) standard errors of the exact ones.
])
#given("shipped/exact", error => [
  The p-values that `mlroot` interpolates are within #num(error.reproduced, digits: 4) of the
  exact ones.
])
