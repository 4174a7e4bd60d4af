#import "layout.typ": *
#import "results.typ": *

= Power

#let (ours, published) = (load("table1"), load("published_table1"))
#let study = design.table1
Each cell of the power study has #num(study.replications) series, and every test sees the same ones.
The nominal size is #str(calc.round(100 * study.level, digits: 2))%. The suffix 2011 marks a test as
the authors computed it (@found); the others have the right size under normal errors (@curves).
#given("table1/largest-z", "table1/rms-z", (largest, rms) => [
  The #claims.filter(claim => claim.claim.starts-with("table1/cell/")).len() cells that the study
  shares with their Table 1 replicate (@scatter): the largest
  difference is #one(largest.reproduced) standard errors, and the root mean square is
  #two(rms.reproduced).
])

#given("power/gain-normal", "power/gain-stable", "power/gain-garch", (normal, stable, garch) => [
  Averaged over the stationary cells, MLEp-2011 gains #one(normal.reproduced) points on DF-2011 with
  normal errors, #one(stable.reproduced) with stable errors and #one(garch.reproduced) with GARCH.
])
#given("size/inflated-garch", size => if size.reproduced > size.published [
  Under GARCH its size is too high, at #one(size.reproduced)%.
])
#given("size/inflated-stable", verdict: "differs", size => [
  The authors say the same of stable errors, but there it is too low, at #one(size.reproduced)%, as
  it is in their own table.
])
#given("size/alike", _ => [The two MLE statistics suffer alike.])
#given("student/no-difference", _ => [
  With Student's $t$ errors on five degrees of freedom, no cell differs from the normal one by more
  than chance allows at this number of series.
])
#given("student/no-difference", verdict: "differs", _ => [
  Student's $t$ errors on five degrees of freedom make a detectable difference, but a small one.
])

// Up to nine columns at a time, each figure with the published one beside it where there is one.
#let power-tables(tests, caption) = {
  let cells = ours.map(row => (repr((row.nobs, row.rho, row.innovation, row.test)), row)).to-dict()
  let printed = published.map(row => (repr((row.nobs, row.rho, row.innovation, row.test)), row))
  let printed = if row(claims, claim: "table1/rms-z") == none { (:) } else { printed.to-dict() }
  let grid = ours.map(row => (row.rho, row.nobs)).dedup().sorted()
  for names in tests.chunks(3) {
    for laws in column(ours, "innovation").chunks(3) {
      for lines in grid.chunks(40) {
        let entry(..key) = {
          let key = repr(key.pos())
          one(cells.at(key).power_pct) + if cells.at(key).failed > 0 { "*" }
          if key in printed { text(fill: luma(95), style: "italic", " " + one(printed.at(key).power_pct)) }
        }
        figure(caption: caption, ruled(
          size: 8.5pt,
          inset: (x: 3pt, y: 2.4pt),
          columns: 2 + laws.len() * names.len(),
          align: right,
          (
            ([], [], laws.map(law => table.cell(colspan: names.len(), align: center, law))),
            ($n$, $rho$, laws.map(_ => names)),
            range(laws.len()).map(k => table.vline(x: 2 + k * names.len(), stroke: 0.3pt)),
          ).flatten(),
          lines.map(((rho, nobs)) => (
            num(nobs),
            str(calc.round(rho, digits: 5)),
            laws.map(law => names.map(test => entry(nobs, rho, law, test))),
          )),
        ))
      }
    }
  }
}
#let errors = column(ours, "se_pct").filter(se => type(se) == float)
#let note = [
  Standard errors are at most #two(calc.max(0, ..errors)).
  #if ours.any(row => row.failed > 0) [A star marks a cell in which replications failed.]
]
#let (theirs, sized) = (true, false).map(old => {
  column(ours, "test").filter(test => test.ends-with("-2011") == old)
})
#power-tables(theirs)[
  Rejections in percent, as the authors computed them, with their Table 1 in italics. #note
]
#power-tables(sized)[Rejections in percent on the same series, with correct critical values. #note]

#plot("table1_against_published")[
  Our power study against the authors' Table 1. The dashed lines on the right are the tolerance.
] <scatter>
#plot("power_curves")[Power curves, by innovation law and length.] <curves>

@envelope sets the exact power of MLEn against the envelope: the power of the best test for each
$rho$, among those that no change of mean or scale affects.
#given("exact/table1", z => [
  Our simulated MLEn column for normal errors matches that exact power, to #one(z.reproduced)
  standard errors at worst.
])
#given("exact/envelope", "exact/envelope-zero-start", (stationary, zero) => [
  At $n = 100$ the test is at most #one(stationary.reproduced) points below the envelope from a
  stationary start, so no rival can do much better there. If the series starts at its mean, the
  shortfall reaches #one(zero.reproduced) points.
])

#plot("envelope")[
  Exact power of the 5% normalized test against the envelope, with normal errors and a constant.
] <envelope>
