#import "layout.typ": *
#import "results.typ": *

= Size and power

// A panel as mlroot.experiments.tables lays it out. `paired` rows alternate ours and the published.
#let power-table(panel, caption, paired: false) = {
  let laws = panel.columns.map(array.first).dedup()
  let tests(law) = panel.columns.filter(column => column.first() == law).map(array.last)
  let symbols = (n: $n$, rho: $rho$, c: $c$)
  let stub = panel.stub.len()
  let spans = laws.map(law => table.cell(
    colspan: tests(law).len(),
    align: center,
    stroke: (bottom: 0.4pt),
    law,
  ))
  let printed(entry, place) = {
    let entry = entry.replace(regex("^-([0-9])"), found => "−" + found.captures.first())
    if paired and calc.odd(place) { text(fill: luma(90), style: "italic", entry) } else { entry }
  }
  figure(kind: table, caption: caption, {
    layout(page => {
      let body = ruled(
        size: 8.5pt,
        inset: (_, y) => if paired and y > 1 {
          (x: 4pt, top: if calc.even(y) { 3.6pt } else { 1.4pt }, bottom: if calc.even(y) { 1.4pt } else { 3.6pt })
        } else { (x: if paired { 4pt } else { 6pt }, y: 2.8pt) },
        columns: stub + panel.columns.len(),
        align: right,
        (
          if laws == ("",) { () } else { (table.cell(colspan: stub)[], spans) },
          panel.stub.map(key => symbols.at(key, default: key)),
          panel.columns.map(array.last),
        ).flatten().map(cell => if type(cell) == str { box(cell.replace("-", "‑")) } else { cell }),
        panel.rows.enumerate().map(((place, row)) => row.map(entry => printed(entry, place))),
      )
      let wide = measure(body).width
      if wide <= page.width { body } else { scale(page.width / wide * 100%, reflow: true, box(width: wide, body)) }
    })
    notes(panel.caption.replace(regex("^Rejections in percent. "), ""))
  })
}
#let panel-label(place) = label("panel-" + str(place))
#let others = if facts.panels.len() > 2 [#ref(panel-label(0)) to #ref(panel-label(facts.panels.len() - 1))] else {
  listed(range(facts.panels.len()).map(place => ref(panel-label(place))))
}

#if facts.compared != none [
  @beside sets our power study beside the authors' Table 1, and @scatter shows the differences. The
  suffix 2011 marks a test as they computed it, which @found explains.
  #measured("table1/largest-z", "table1/rms-z", (largest, rms) => [
    Over the #rows(claims, group: "cell").len() cells that both studies have, the largest difference
    is #one(largest.reproduced) standard errors. The root mean square is #two(rms.reproduced), where
    chance alone gives 1.
    #if largest.verdict == "inconclusive" [With so few series, though, a real gap could go unseen.]
  ])
  #if facts.panels != () [The rest of the study is in #others.
    #given("divisor/sized", "steps/sized", (..) => [There DF and MLEp have the right size under normal errors.])]
  #power-table(facts.compared, paired: true)[
    Rejections in percent. Under each row of ours, in italics, is that of the authors' Table 1.
  ] <beside>
  #plot("table1_against_published")[
    Our power study against the authors' Table 1. The dashed lines on the right are the tolerance.
  ] <scatter>
] else [
  The results of our power study are in #others. We do not compare them with the authors' Table 1, as
  #facts.not_compared.
  #if column(load("table1"), "test").any(test => str(test).ends-with("-2011")) [
    The suffix 2011 marks a test as the authors computed it, which @found explains.
  ]
]
#for (place, panel) in facts.panels.enumerate() [
  #power-table(panel)[Rejections in percent#if place > 0 [, continued] else if facts.compared != none [, for the rest of the study].] #panel-label(place)
]

#given("power/gain-normal", "power/gain-stable", "power/gain-garch", (normal, stable, garch) => [
  The gain over DF is large under all three laws. Averaged over the stationary cells of the authors'
  table, it is #one(normal.reproduced) points with normal errors, #one(stable.reproduced) with stable
  errors and #one(garch.reproduced) with GARCH.
])
#given("size/inflated-garch", size => [
  Under GARCH the size of MLEp is too high, at #one(size.reproduced)%, as they warn.
])
#given("size/inflated-stable", verdicts: ("differs",), size => [
  Their warning also covers stable errors, but there the size is too low, at #one(size.reproduced)%,
  as it is in their own table.
])
#given("size/alike", _ => [The two MLE statistics are affected alike.])

#let gaps = load("student_gap")
#let cells(normal, test, null) = gaps.filter(cell => (
  (cell.innovation == "normal") == normal and cell.test == test and (cell.rho == 1) == null
))
#let mean(cells) = cells.map(cell => cell.power_pct).sum() / cells.len()
#let change(null) = {
  let (normal, student) = (true, false).map(normal => cells(normal, "MLEp-2011", null))
  let variance = (normal + student).map(cell => calc.pow(cell.se_pct, 2)).sum()
  interval(mean(student) - mean(normal), calc.sqrt(variance) / normal.len())
}
#let lead(normal) = one(mean(cells(normal, "MLEp-2011", false)) - mean(cells(normal, "DF-2011", false)))
The authors find no difference between normal errors and Student's $t$ on five degrees of freedom.
Any gap should be widest in a short series, so we take their design at $n = 30$, with
#num(design.student_t.gap_replications) series in each cell. With $t(#design.student_t.df)$ errors the
mean power of MLEp-2011 changes by #change(false), and its size by #change(true). Its lead over DF
goes from #lead(true) points to #lead(false).
#if differs("student/no-difference") and holds("student/small") [
  So there is a difference, but it is too small to affect the choice of a test.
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
How near the test comes to the envelope depends on the first value (@envelope).
#given("exact/envelope", "exact/envelope-zero-start", (stationary, zero) => [
  From a stationary start, at $n = 100$, it is at most #one(stationary.reproduced) points short, so no
  rival can do much better. If the series starts at its mean, the shortfall reaches
  #one(zero.reproduced) points. That is the case for which #prose(<elliott1996>) designed their test.
])

#plot("power_curves")[
  #if facts.exact_curves [Exact power curves under normal errors, with the simulated cells as points.] else [Simulated power.]
] <curves>
#plot("envelope")[Exact power of MLEn against the envelope, from two starts.] <envelope>
