#import "layout.typ": *
#import "results.typ": *
#show: article

#align(center)[
  #text(size: 17pt, title)
  #v(0.6em)
  The `mlroot` developers
]

#let tally(group, holds: ("is reproduced", "are reproduced")) = {
  let found = rows(statements + claims, group: group)
  let count(verdict) = rows(found, verdict: verdict).len()
  let parts = (
    ("reproduced", ..holds),
    ("differs", "differs", "differ"),
    ("inconclusive", "is inconclusive", "are inconclusive"),
    ("failed", "fails", "fail"),
  ).filter(((verdict, ..)) => count(verdict) > 0)
  listed(parts.map(((verdict, single, plural)) => {
    let many = count(verdict)
    [#if many == found.len() [all] else [#many] #if many == 1 { single } else { plural }]
  }))
}
#let size(group) = rows(statements + claims, group: group).len()

#pad(x: 1cm, top: 1em)[
  #set text(size: 9.5pt)
  *Abstract.* #prose(<zhang2011>) test for a unit root with the exact maximum-likelihood estimate of
  a first-order autoregression. We redo their algebra by machine, simulate critical values and power
  afresh, repeat their applications, and check the simulations against an exact distribution. Of the
  paper's #size("statement") statements that we test, each counted once, #tally("statement").
  #if size("cell") > 0 [Of #counted(size("cell"), "cell", "cells") of its power table, #tally("cell").] else [
    Its power table is not compared, as #facts.not_compared.
  ]
  Of #size("ours") findings and checks of our own, #tally("ours", holds: ("holds", "hold")).
  #given("sized/gain-normal", gain => [
    The main result stands: with normal errors and the right size, the test rejects a false unit
    root more often than Dickey-Fuller, by #one(gain.reproduced) percentage points on average.
  ])
  #if claim("sized/gain-normal") == none {
    given("power/gain-normal", gain => [
      The main result stands: with normal errors, and both tests as the authors computed them, theirs
      rejects a false unit root more often than Dickey-Fuller, by #one(gain.reproduced) percentage
      points on average.
    ])
  }
  #given("power/pivotal-better", "divisor/excess-edge", (..) => [
    The pivotal statistic has slightly more power than the normalized one, as the authors say,
    though most of its printed edge in short samples is excess size.
  ])
  #if holds("size/inflated-garch") and differs("size/inflated-stable") [
    They say that the test rejects a true unit root slightly too often when the errors are not
    normal. It does under GARCH errors, but under stable errors it rejects too seldom.
  ]
  #given("velocity/far-start", _ => [
    The maximum-likelihood test loses its advantage on a series that starts far from its mean, as
    one of the two applications does.
  ])
]

#include "introduction.typ"
#include "theory.typ"
#include "surfaces.typ"
#include "power.typ"
#include "findings.typ"
#include "applications.typ"
#include "beyond.typ"
#include "conclusion.typ"
#include "provenance.typ"

#{
  show bibliography: set text(size: 9.5pt)
  show bibliography: set par(spacing: 0.8em)
  bibliography("references.bib", title: [References], style: "elsevier-harvard")
}

#include "claims.typ"
