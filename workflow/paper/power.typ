#import "layout.typ": *
#import "laws.typ": described
#import "results.typ": *

= Size and power <power-study>

// A table of rates, from mlroot.replication.exhibits.article. In a `paired` one, each row of ours
// has the published row under it.
#let rates-table(rates, caption, paired: false) = {
  let groups = rates.columns.map(column => column.group)
  let spans = runs(groups).map(((group, width)) => if group == "" {
    table.cell(colspan: width)[]
  } else {
    table.cell(colspan: width, align: center, stroke: (bottom: 0.4pt), group)
  })
  let symbols = (n: $n$, rho: $rho$, "ρ": $rho$, c: $c$)
  let names = rates.columns.map(column => symbols.at(
    column.name,
    default: box(column.name.replace("-", "‑")),
  ))
  let printed(entry, place) = {
    let entry = entry.replace(regex("^-([0-9]|$)"), minus => "−" + minus.captures.first())
    if paired and calc.odd(place) { text(fill: luma(90), style: "italic", entry) } else { entry }
  }
  let header-rows = if groups.any(group => group != "") { 2 } else { 1 }
  let inset(_, y) = if not paired { (x: 6pt, y: 2.6pt) } else if y < header-rows {
    (x: 4pt, y: 2.8pt)
  } else if calc.even(y - header-rows) { (x: 4pt, top: 3.6pt, bottom: 1.4pt) } else {
    (x: 4pt, top: 1.4pt, bottom: 3.6pt)
  }
  figure(kind: table, caption: caption, {
    within-the-page(ruled(
      size: 8.5pt,
      inset: inset,
      columns: rates.columns.len(),
      align: right,
      if header-rows == 2 { spans + names } else { names },
      array.zip(..rates.columns.map(column => column.cells)).enumerate().map(
        ((place, line)) => line.map(entry => printed(entry, place)),
      ),
    ))
    notes(rates.note)
  })
}

// A table that may run over several floats, and the reference to all of them.
#let part-label(name, place) = label(name + "-" + str(place))
#let all-parts(name, parts) = if parts.len() > 2 {
  [#ref(part-label(name, 0)) to #ref(part-label(name, parts.len() - 1))]
} else { listed(range(parts.len()).map(place => ref(part-label(name, place)))) }
#let in-parts(name, parts, caption, blank: none) = for (place, part) in parts.enumerate() [
  #rates-table(part)[
    #caption#if place > 0 [, continued].
    #if blank != none and part.columns.any(column => "" in column.cells) { blank }
  ] #part-label(name, place)
]

#if facts.laws != () [
  The power study has #counted(facts.laws.len(), "law", "laws") for its errors.
  #facts.laws.map(described).join()
]

#if facts.compared != none [
  @beside sets the study beside the authors' Table 1, and @scatter shows the differences.
  #measured("table1/largest-z", "table1/rms-z", (largest, rms) => [
    Over the #counted(rows(claims, group: "cell").len(), "cell", "cells") that both studies have,
    the largest difference is #one(largest.reproduced) standard errors. The root mean square is
    #two(rms.reproduced), where chance alone gives 1.
    #if largest.verdict == "inconclusive" [With so few series, though, a real gap could go unseen.]
  ])
  #if facts.rest != () [
    The rest of the study is in #all-parts("rest", facts.rest).
    #given("divisor/sized", "steps/sized", (..) => [
      There DF and MLEp have the right size under normal errors.
    ])
  ]
  #rates-table(facts.compared, paired: true)[
    Rejections in percent. Under each row of ours, in italics, is that of the authors' Table 1.
  ] <beside>
  #plot("table1_against_published")[
    Our power study against the authors' Table 1. The dashed lines on the right are the tolerance.
  ] <scatter>
  #in-parts("rest", facts.rest, blank: [A blank cell is in @beside.])[Rejections in percent, for the tests and cells that the authors do not print]
] else [
  The results are in #all-parts("rest", facts.rest). We do not compare them with the authors'
  Table 1, as #facts.not_compared.
  #in-parts("rest", facts.rest)[Rejections in percent]
]

#let laws = ("normal", "stable", "garch")
#let by-law(normal, stable, garch) = listed((
  [#one(normal.reproduced) points with normal errors],
  [#one(stable.reproduced) with stable errors],
  [#one(garch.reproduced) with GARCH],
))
#given(..laws.map(law => "sized/gain-" + law), (..gains) => [
  The gain over DF is large under all three laws. Over the stationary cells of the authors' table,
  MLEp leads DF on average by #by-law(..gains.pos()).
])
#given(..laws.map(law => "power/gain-" + law), (..gains) => [
  With the tests as the authors computed them, MLEp-2011 leads DF-2011 by #by-law(..gains.pos()).
])

// The mean size of a test under a law, and of its 2011 variant.
#let size(law, test) = {
  let sizes = facts.sizes.at(law)
  let theirs = [#one(sizes.at(test + "-2011"))% for #test‑2011]
  if test in sizes [#one(sizes.at(test))% for #test (#theirs)] else { theirs }
}
#given("size/inflated", all => [
  The authors warn that size is slightly inflated when the errors are not normal. Over those cells
  of their table the three 2011 tests have a mean size of #one(all.reproduced)%, but most of that excess comes from DF-2011:
  MLEp-2011 alone has #one((facts.sizes.garch.at("MLEp-2011") + facts.sizes.stable.at("MLEp-2011")) / 2)%.
])
#given("size/inflated-garch", _ => [
  Under GARCH the size is too high, at #size("garch", "MLEp") and #size("garch", "DF").
])
#given("size/inflated-stable", verdicts: ("differs",), _ => [
  The MLE tests under stable errors are an exception to the authors' warning of inflated size, in
  their own table too. The size is #size("stable", "DF"), but only #size("stable", "MLEp"). The error is on the
  safe side.
])
#given("size/alike", _ => [Errors that are not normal affect the size of MLEn-2011 and MLEp-2011 alike.])

#let gaps = load("student_gap")
#let gap-cells(test, normal: true, null: false) = gaps.filter(cell => (
  (cell.innovation == "normal") == normal and cell.test == test and (cell.rho == 1) == null
))
#let mean(cells) = cells.map(cell => cell.power_pct).sum() / cells.len()
#let change(null: false) = {
  let normal = gap-cells("MLEp-2011", null: null)
  let student = gap-cells("MLEp-2011", normal: false, null: null)
  let variance = (normal + student).map(cell => calc.pow(cell.se_pct, 2)).sum()
  interval(mean(student) - mean(normal), calc.sqrt(variance) / normal.len())
}
#let lead(normal: true) = one(
  mean(gap-cells("MLEp-2011", normal: normal)) - mean(gap-cells("DF-2011", normal: normal)),
)
The authors find no difference between normal errors and Student's $t$ on five degrees of freedom.
They put the margin of error of their simulations at 0.62 points.
#measured("student/no-difference", "student/size", (power, size) => [
  That is the margin of one cell, so we compare cell by cell.
  #if size.verdict == "reproduced" [At that precision no size of MLEp-2011 moves by more than chance.]
  In the worst cell the power of MLEp-2011 moves by #two(power.reproduced) points, with a standard error of
  #two(power.tolerance / facts.z).
  #if power.verdict == "reproduced" [At their precision the authors are right.] else [
    A study of this size cannot settle whether every cell stays within their margin.
  ]
])
Any gap should be widest in a short series, so a separate study looks closely at $n = 30$, with
the authors' roots, tests, estimated mean and 5% level, and #num(design.student_t.gap_replications) series in each cell.
#if design.student_t.df != 5 [Its degrees of freedom are not theirs, so it is no check of their remark.]
With $t(#design.student_t.df)$ errors the
mean power of MLEp-2011 changes by #change(), and its size by #change(null: true). Its lead over
DF-2011 goes from #lead() points to #lead(normal: false).
#given("student/detectable", "student/small", (..) => [
  So a larger study does find a loss, but one too small to affect the choice of a test.
])

#if facts.adjusted != () [
  == Power at equal size <equal-size>

  A test that rejects a true null too often looks more powerful than it is. In
  #all-parts("adjusted", facts.adjusted), each test takes its critical value from its own simulated
  null under the same errors, so all have the same size.
  #if facts.adjusted_omits_2011 [At equal size a test and its 2011 variant are one and the same.]
  #given("adjusted/gain-stable", gain => [
    Under stable errors the mean lead of MLEp over DF grows to #one(gain.reproduced) points at equal
    size, as the raw figures favour DF.
  ])
  #in-parts("adjusted", facts.adjusted)[Size-adjusted power in percent]

  #measured("power/pivotal-better", edge => {
    let means = facts.edges
    let clear = means.filter(mean => mean.edge > 2 * mean.se).len()
    let edges = column(means, "edge")
    [
      The authors conclude that, in general, MLEp has slightly more power than MLEn. At equal size
      its mean edge over their stationary cells is #two(edge.reproduced) points, with a standard error
      of #two(edge.tolerance / facts.z). @edges has the #means.len() means by law and length. They run from
      #one(calc.min(..edges)) to #one(calc.max(..edges)) points, and MLEp leads by over two standard errors in
      #counted(clear, "mean", "means").
      #if edge.verdict == "reproduced" [Their conclusion stands for the table as a whole.] else [
        This run is too small to settle the matter.
      ]
      #figure(
        kind: table,
        caption: [The mean edge in power of MLEp over MLEn at equal size, in points.],
        {
          let lengths = column(means, "nobs")
          ruled(
            columns: 1 + lengths.len(),
            inset: (x: 8pt, y: 2.8pt),
            align: left-then-right(1),
            ([Errors], ..lengths.map(nobs => $n = #nobs$)),
            column(means, "law").map(law => (
              law,
              rows(means, law: law).map(mean => [#two(mean.edge) (#two(mean.se))]),
            )),
          )
          notes[
            Means over the authors' four stationary roots. In brackets is the standard error of the
            paired difference: both tests see the same series. It comes from a bootstrap of
            a pilot study, which repeats the choice of the critical values, and is scaled to the
            size of ours.
          ]
        },
      ) <edges>
    ]
  })
  #given("divisor/edge", "divisor/excess-edge", (edge, excess) => [
    Most of the edge that the authors print for $n = 30$ is excess size. With normal errors
    MLEp-2011 leads MLEn-2011 there by #two(edge.published) points in their table and
    #two(edge.reproduced) in ours. Of that, #two(excess.reproduced) comes from a divisor that makes
    MLEp-2011 reject too often (@found).
  ])
]

== Exact power

The exact distribution also gives the power of MLEn under normal errors, and the _envelope_: at each
$rho$, the power of the best test that no change of mean or scale affects.
#if facts.exact_curves [@curves draws both through the simulated cells.] else [
  @curves shows the simulated power in this run's design.
]
#measured("exact/table1", z => [
  The simulated and the exact power of MLEn are never more than #one(z.reproduced) standard errors apart.
])
How near MLEn comes to the envelope depends on the first value. @envelope shows that in the
authors' design, with an estimated mean and a level of 5%.
#given("exact/envelope", "exact/envelope-zero-start", (stationary, zero) => [
  In that design, from a stationary start and at $n = 100$, MLEn is at most #one(stationary.reproduced) points short, so no
  rival can do much better. If the series starts at its mean, the shortfall reaches
  #one(zero.reproduced) points. That is the case for which #prose(<elliott1996>) designed their test.
])

#plot("power_curves")[
  #if not facts.exact_curves [Simulated rejections of each test, without the exact curves.] else [
    Simulated power as points, under #listed(facts.laws.map(law => law.title)) errors. The curves are
    exact#if facts.laws.len() > 1 [, and known for normal errors only].
  ]
] <curves>
#plot("envelope")[Exact power of MLEn against the envelope, from two starts.] <envelope>
