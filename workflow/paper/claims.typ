#import "layout.typ": *
#import "results.typ": *

= The claims

Each row compares an expected value with the one found, and a tolerance follows from the Monte-Carlo
error of both. A value of 1 in the algebra means that the statement holds. A dagger marks a claim
that is ours or from the R package, and not from the paper. The single cells of the authors' Table 1 are listed
only if they fail; `claims.csv` has them all.

#let brief(x) = if type(x) == str { "–" } else if x == calc.round(x) { num(x) } else {
  num(x, digits: calc.clamp(3 - int(calc.floor(calc.log(calc.abs(x)))), 1, 5))
}
#let listed = claims.filter(c => c.verdict == "failed" or not c.claim.starts-with("table1/cell/"))
#ruled(
  size: 7.5pt,
  inset: (x: 3pt, y: 2.2pt),
  columns: (auto, 1fr, auto, auto, auto, auto),
  align: (left, left, right, right, right, left),
  ([Claim], [Statement], [Expected], [Found], [Tolerance], [Verdict]),
  listed.map(c => (
    c.claim + if c.source != "paper" [†],
    c.statement + if c.reason != "" [. _Differs: #c.reason._],
    ("=": "", "<=": "≤ ", ">=": "≥ ").at(c.relation) + brief(c.published),
    brief(c.reproduced),
    brief(c.tolerance),
    text(fill: if c.verdict == "failed" { red } else { black }, c.verdict),
  )),
)

#let left-out = read("summary.txt").split("Left out").slice(1)
#if left-out != () {
  set text(size: 9pt)
  ("Left out" + left-out.first()).trim().split("\n").join(linebreak())
}
