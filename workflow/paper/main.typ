#import "layout.typ": *
#import "results.typ": *
#show: article

#align(center)[
  #text(size: 17pt)[Maximum-likelihood unit root tests: a replication]

  of Ying Zhang, Hao Yu and A. Ian McLeod (2011), \
  _Developments in maximum likelihood unit root tests_

  Typeset by the `mlroot` workflow from the results of one run
]

#let count(verdict) = rows(claims, verdict: verdict).len()
#pad(x: 1.2cm, y: 0.6em)[
  #set text(size: 9.5pt)
  *Abstract.* Zhang, Yu and McLeod test for a unit root with the exact maximum-likelihood estimate
  of a first-order autoregression. We redo their algebra by machine, simulate their critical values
  and power study again, repeat their applications, and check the simulations against an exact
  distribution. Of #claims.len() claims, #count("reproduced") are reproduced, #count("differs")
  differ for a stated reason and #count("failed") fail.
  #given("power/gain-normal", gain => [
    The main result stands: with normal errors the test rejects a false unit root more often than
    Dickey-Fuller, by #one(gain.reproduced) points on average.
  ])
  #given("divisor/no-edge", "divisor/oversized", (..) => [
    The reported edge of the pivotal over the normalized statistic in short samples is excess size.
  ])
  The method is the authors'; the text, the code and any errors are ours.
]

#include "theory.typ"
#include "surfaces.typ"
#include "power.typ"
#include "applications.typ"
#include "findings.typ"
#include "beyond.typ"
#include "claims.typ"
