// Access to the results. The text takes every number from here.

#let _value(text) = if text.match(regex("^-?[0-9]+([.][0-9]+)?(e[-+][0-9]+)?$")) != none { float(text) } else { text }

#let load(name) = csv(name + ".csv", row-type: dictionary).map(row => {
  row.pairs().map(((key, text)) => (key, _value(text))).to-dict()
})

#let rows(table, ..where) = table.filter(row => where.named().pairs().all(((k, v)) => row.at(k) == v))
#let row(table, ..where) = rows(table, ..where).at(0, default: none)
#let column(table, key) = table.map(row => row.at(key)).dedup()

#let design = json("design.json")
#let claims = load("claims")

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

// A conclusion, printed only while each of its claims has the expected verdict.
// `body` receives the claims. A claim that was left out leaves the sentence out too.
#let given(..names, verdict: "reproduced", body) = {
  let found = names.pos().map(name => row(claims, claim: name))
  if none in found { return }
  let failed = rows(found, verdict: "failed")
  if found.all(claim => claim.verdict == verdict) { body(..found) } else if failed != () {
    text(fill: red)[This run does not confirm #failed.map(claim => raw(claim.claim)).join(", ").]
  }
}

// A formula that SymPy derived.
#let derived(name) = {
  let source = row(load("formulas"), name: name).formula
  eval(source.replace("**", "^").replace("*", " "), mode: "math")
}
