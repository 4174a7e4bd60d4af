// Access to the results. The text takes every number from here.

#let _value(text) = if text.match(regex("^-?[0-9]+([.][0-9]+)?(e[-+][0-9]+)?$")) != none { float(text) } else { text }

#let load(name) = csv(name + ".csv", row-type: dictionary).map(row => {
  row.pairs().map(((key, text)) => (key, _value(text))).to-dict()
})

#let rows(table, ..where) = table.filter(row => where.named().pairs().all(((k, v)) => row.at(k) == v))
#let row(table, ..where) = rows(table, ..where).at(0, default: none)
#let column(table, key) = table.map(row => row.at(key)).dedup()

#let design = json("design.json")
#let facts = json("facts.json")
// A statement of the authors sums up some of the claims.
#let statements = rows(load("claims"), group: "statement")
#let claims = load("claims").filter(claim => claim.group != "statement")

// A number with a fixed count of decimals, and thousands separated.
#let num(x, digits: 0) = if type(x) == str { "–" } else {
  let text = str(int(calc.round(calc.abs(x) * calc.pow(10, digits))))
  let sign = if x < 0 and text != "0" { "−" }
  text = "0" * calc.max(0, digits + 1 - text.len()) + text
  let cut = text.len() - digits
  let whole = text.slice(0, cut)
  if cut > 4 { whole = whole.clusters().rev().chunks(3).map(array.join).join(",").rev() }
  sign + whole + if digits > 0 { "." + text.slice(cut) }
}
#let one = num.with(digits: 1)
#let two = num.with(digits: 2)
#let three = num.with(digits: 3)
#let pvalue(p) = if type(p) == float and p < 0.0005 { "<0.001" } else { three(p) }

#let claim(name) = row(claims, claim: name)
#let holds(..names) = names.pos().all(name => claim(name) != none and claim(name).verdict == "reproduced")
#let differs(name) = claim(name) != none and claim(name).verdict == "differs"

// A conclusion, printed only while each of its claims has one of the expected verdicts.
// `body` receives the claims. A claim that was left out leaves the passage out too, so a passage
// must not lean on another such one: no "it", "that" or "so" may point outside it.
#let given(..names, verdicts: ("reproduced",), body) = {
  let found = names.pos().map(claim)
  if none in found { return }
  let failed = rows(found, verdict: "failed")
  if found.all(claim => claim.verdict in verdicts) { body(..found) } else if failed != () {
    text(fill: red)[This run contradicts #failed.map(claim => raw(claim.claim)).join(", ").]
  }
}
// For a sentence that gives figures and draws no conclusion, so that a small run may print it.
#let measured = given.with(verdicts: ("reproduced", "inconclusive", "differs"))

// The claims whose names begin in one of these ways, and the worst verdict among some claims.
#let family(..starts) = claims.filter(c => starts.pos().any(start => c.claim.starts-with(start)))
#let worst(found) = {
  let verdicts = column(found, "verdict")
  let first = ("failed", "differs", "inconclusive", "reproduced").find(each => each in verdicts)
  if first == none { "not tested" } else { first }
}

// An estimate with its 95% interval.
#let interval(value, error) = [#two(value) points (95% interval #two(value - 1.96 * error) to #two(value + 1.96 * error))]

// A formula that SymPy derived.
// Its W is the authors' name for n (b/c - 1). We print V, and keep W for Brownian motion.
#let derived(name) = {
  let source = row(load("formulas"), name: name).formula.replace(regex("\\bW\\b"), "V")
  eval(source.replace("**", "^").replace("*", " "), mode: "math")
}
