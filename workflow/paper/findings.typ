#import "layout.typ": *
#import "results.typ": *

== What the text leaves unsaid <found>

The tests marked 2011 follow what the authors computed, where their text is silent or says
otherwise. The text prints the divisor $n - 3$ for $hat(sigma)^2$ in @statistics, but the authors' R
package, `mleur` @mleur, divides by $n - 2$. MLEp-2011 follows the package, and MLEp the text.
MLEn-2011 takes the package's critical values, which the text does not print. DF-2011 reads the table
of #prose(<fuller1976>) in steps, as the R package `urca` does @pfaff2008, while DF takes the
critical values of #prose(<mackinnon2010>).

#given("surface/distance", "divisor/oversized", "divisor/sized", (_, over, right) => [
  _Two divisors._ The published surface is reproduced with the printed divisor, $n - 3$. Using the
  package's $n - 2$ against it makes MLEp-2011 reject too often. At $n = 30$ its size is
  #two(over.reproduced) points above that of MLEp, which is #one(right.reproduced)%; the surface
  predicts #two(over.published).
])

#given("divisor/envelope", cell => [
  _Beyond the envelope._ The published power of MLEp-2011 at $n = 30$ and $rho = 0.65$, #one(cell.reproduced)%, exceeds the
  envelope of the authors' design,
  #one(row(load("exact_power"), nobs: 30, rho: 0.65, start: "stationary").envelope_pct)%, which no
  test of the right size can do.
])

#given("steps/sized", "steps/oversized", (right, excess) => [
  _Stepped critical values._ Fuller's table read in steps gives a short series the critical value of
  a longer one. At $n = 30$ the size of DF-2011 is thus #one(excess.reproduced) points above that of DF,
  which is #one(right.reproduced)%.
])

#given("start/stationary", "start/zero", (stationary, zero) => [
  _A stationary start._ The original describes a fixed and a stationary first value, and does not
  say which its power study uses. The exact distribution settles it. The published MLEn-2011 column for
  normal errors is within #one(stationary.reproduced) standard errors of the power from a stationary
  start, and up to #num(zero.reproduced) from that of a zero start.
])
