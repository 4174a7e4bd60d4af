#import "layout.typ": *
#import "results.typ": *

#counter(heading).update(0)
#set heading(numbering: "A.1", supplement: [Appendix])
#show heading.where(level: 1): it => block(sticky: true, above: 1.5em, below: 0.85em)[Appendix #counter(heading).display(). #it.body]

= Every claim <all-claims>

A sentence, formula or theorem of the authors counts as one statement, and has the worst verdict of
its checks. The tolerance of a simulated result is #facts.z standard errors of its difference from the expected
value, plus the rounding of a printed figure. It is wider where the errors are themselves estimated
from few batches or a claim covers very many comparisons, and narrower for the distance from the
published surface and for the power table as a whole. Agreement is inconclusive if the result agrees as well with the claim being false
or, for a claim of equality, if the run has under a quarter of the full number of series. A $z$ is a
difference in standard errors. The file `claims.csv` has each row in full.

#if facts.left_out.len() > 0 [
  The design of this run leaves out some checks.
  #for (reason, checks) in facts.left_out [As #reason, we do not check #checks.join("; ", last: if checks.len() > 2 { "; or " } else { " or " }). ]
]

#let brief(x) = if type(x) == str { "–" } else if x == calc.round(x) { num(x) } else {
  let digits = calc.clamp(2 - int(calc.floor(calc.log(calc.abs(x)))), 1, 5)
  num(x, digits: digits).trim(regex("[.]?0*$"), at: end, repeat: false)
}
#let typeset(words) = {
  show regex("\\bn\\b"): $n$
  show regex("\\brho\\b"): $rho$
  show "|z|": $|z|$
  words.replace(" - ", " − ").replace(regex("[ (]-[0-9]"), minus => minus.text.replace("-", "−"))
}
// Like claims share a row, and only those that fail have one of their own.
#let bundles = (
  "algebra/": [formulas, theorems and identities, by computer algebra],
  "surface/pivotal/": [coefficients of the pivotal surfaces, in @surfaces],
  "surface/normalized/": [coefficients of the R package's normalized surfaces, in @surfaces],
  "table1/cell/": [cells of the power table],
)
#let bundle(c) = if c.verdict != "failed" { bundles.keys().find(start => c.claim.starts-with(start)) }
#let lines(found) = found.dedup(key: c => if bundle(c) == none { c.claim } else { bundle(c) }).map(c => {
  if bundle(c) != none {
    let members = found.filter(other => bundle(other) == bundle(c))
    return (table.cell(colspan: 4)[#members.len() #bundles.at(bundle(c))], verdict-style(worst(members)))
  }
  (
    typeset(c.statement) + if c.verdict == "failed" [ (#raw(c.claim))],
    ("=": "", "<=": "≤ ", ">=": "≥ ").at(c.relation) + brief(c.published),
    brief(c.reproduced),
    brief(c.tolerance),
    verdict-style(c.verdict),
  )
})

== #facts.groups.statement

#ruled(
  size: 8.5pt,
  inset: (x: 3.5pt, y: 2.2pt),
  columns: (1fr, 1.5cm, 1.9cm),
  align: (left, right, left),
  ([Statement], [Checks], [Verdict]),
  statements.map(each => (typeset(each.statement), num(each.published), verdict-style(each.verdict))),
)

#for (title, groups) in (([Checks of the original], ("check", "cell")), (facts.groups.ours, ("ours",))) {
  let found = claims.filter(c => c.group in groups)
  heading(level: 2, title)
  ruled(
    size: 8.5pt,
    inset: (x: 3.5pt, y: 2.2pt),
    columns: (1fr, 1.5cm, 1.3cm, 1.5cm, 1.9cm),
    align: (left, right, right, right, left),
    ([Claim], [Expected], [Found], [Tolerance], [Verdict]),
    column(found, "topic").map(topic => (
      table.header(level: 2, repeat: false, table.cell(colspan: 5, inset: (top: 6pt), strong(topic))),
      lines(rows(found, topic: topic)),
    )),
  )
}
