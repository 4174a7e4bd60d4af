#import "results.typ": *

= What the replication found <found>

The tests marked 2011 follow the authors' computation where it departs from their text. MLEp-2011
divides the residual sum of squares by $n - 2$, and DF-2011 reads Fuller's table in steps, as the R
package `urca` does.

#given("surface/distance", "divisor/oversized", "divisor/sized", (_, over, right) => [
  *Two divisors.* The published surface is reproduced with the printed divisor, $n - 3$. Using
  $n - 2$ against it makes the pivotal test reject too often: at $n = 30$ it adds
  #two(over.reproduced) points to a size of #one(right.reproduced)%, where the surface predicts
  #two(over.published).
])
#given("divisor/envelope", cell => [
  The published power of #one(cell.reproduced)% at $n = 30$ and $rho = 0.65$ even exceeds the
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
  *Stepped critical values.* Fuller's table read in steps gives a short series the critical value of
  a longer one. At $n = 30$ this adds #one(excess.reproduced) points to the size of DF, which is
  #one(right.reproduced)% with MacKinnon's surface.
])

#given("start/stationary", "start/zero", (stationary, zero) => [
  *A stationary start.* The original describes a fixed and a stationary first value, and does not
  say which its power study uses. The exact distribution settles it. The published MLEn column for
  normal errors is within #one(stationary.reproduced) standard errors of the power from a stationary
  start, and up to #num(zero.reproduced) from that of a zero start.
])

#given("velocity/MLEp", "velocity/DF", "velocity/logs", (_, _, logs) => [
  *Velocity in levels.* Nelson and Plosser tested velocity in logs, but the published statistics are
  those of its level. The contrast between the tests depends on that: in logs MLEp-2011 is
  #two(row(load("log_velocity"), test: "MLEp-2011").stat) and DF is #two(logs.reproduced), and DF no
  longer rejects, even at 10%.
])
