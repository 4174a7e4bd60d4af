#import "layout.typ": *
#import "results.typ": *

== What the text leaves unsaid <found>

The tests marked 2011 follow what the authors computed, where their text is silent or says
otherwise. MLEp-2011 divides the residual sum of squares by $n - 2$. DF-2011 reads the
table of #prose(<fuller1976>) in steps, as the R package `urca` does @pfaff2008, while our DF takes
the critical values of #prose(<mackinnon2010>). MLEn-2011 takes those of the authors' R package,
which their text does not print.

#given("surface/distance", "divisor/oversized", "divisor/sized", (_, over, right) => [
  _Two divisors._ The published surface is reproduced with the printed divisor, $n - 3$. Using
  $n - 2$ against it makes the pivotal test reject too often: at $n = 30$ it adds
  #two(over.reproduced) points to a size of #one(right.reproduced)%, where the surface predicts
  #two(over.published).
])
#given("divisor/envelope", cell => [
  The published power of MLEp at $n = 30$ and $rho = 0.65$, #one(cell.reproduced)%, exceeds the
  envelope,
  #one(row(load("exact_power"), nobs: 30, rho: 0.65, start: "stationary").envelope_pct)%, which no
  test of the right size can do.
])
#given("divisor/edge", "divisor/no-edge", (edge, none-left) => [
  This bears on the authors' preference for MLEp over MLEn. At $n = 30$ with normal errors its mean
  edge is #one(edge.published) points in their table and #one(edge.reproduced) in ours. At equal
  size it is #one(none-left.reproduced), which is within chance of zero.
])
#given("divisor/small-edge", edge => [
  At $n = 100$ the edge of MLEp over MLEn at equal size is #one(edge.reproduced) points.
])

#given("steps/sized", "steps/oversized", (right, excess) => [
  _Stepped critical values._ Fuller's table read in steps gives a short series the critical value of
  a longer one. At $n = 30$ this adds #one(excess.reproduced) points to the size of DF, which is
  #one(right.reproduced)% with MacKinnon's values.
])

#given("start/stationary", "start/zero", (stationary, zero) => [
  _A stationary start._ The original describes a fixed and a stationary first value, and does not
  say which its power study uses. The exact distribution settles it. The published MLEn column for
  normal errors is within #one(stationary.reproduced) standard errors of the power from a stationary
  start, and up to #num(zero.reproduced) from that of a zero start.
])
