// The look of the page, its tables and its figures.

#let title = "The exact maximum-likelihood unit root test: a replication"

#let article(body) = {
  set document(title: title, date: none)
  set page(paper: "a4", margin: (x: 2.5cm, y: 2.3cm), numbering: "1")
  set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", region: "gb")
  set par(justify: true, first-line-indent: 1.2em, spacing: 0.65em)
  set heading(numbering: "1.1")
  show heading: set block(above: 1.5em, below: 0.85em)
  show heading.where(level: 1): set text(size: 12.5pt)
  show heading.where(level: 2): set text(size: 10.5pt)
  set math.equation(numbering: "(1)", supplement: none)
  show ref: it => if it.element != none and it.element.func() == math.equation [(#it)] else { it }
  show math.equation.where(block: true): set block(above: 1em, below: 1em)
  show math.equation.where(block: false): box
  show "'": "’" // in the words that come from the results
  show raw: set text(size: 1.02em)
  set figure(numbering: n => [R#n], placement: auto) // the original's Table 1 is cited too
  set place(clearance: 1.6em)
  show figure.where(kind: table): set figure.caption(position: top)
  show figure: set block(above: 1.5em, below: 1.5em)
  show figure.caption: it => block(width: 100%, above: 0.8em, below: 0.8em, align(left, text(size: 9.5pt)[
    *#it.supplement #context it.counter.display(it.numbering).* #it.body
  ]))
  body
}

// So that no float comes between an equation and its sentence.
#let unbroken(body) = block(width: 100%, breakable: false, body)

#let prose(key) = cite(key, form: "prose")
#let listed(items) = items.join(", ", last: " and ")

#let counted(count, singular, plural) = {
  let words = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
  [#words.at(count, default: count) #if count == 1 { singular } else { plural }]
}

// Each run of equal neighbours, as its value and its length.
#let runs(values) = {
  let result = ()
  for value in values {
    if result != () and result.last().first() == value { result.last().last() += 1 } else {
      result.push((value, 1))
    }
  }
  result
}

// A table, shrunk if it is wider than the text.
#let within-the-page(body) = layout(page => {
  let width = measure(body).width
  if width <= page.width { body } else {
    scale(page.width / width * 100%, reflow: true, box(width: width, body))
  }
})

// Rules above, below and under the header, and nowhere else.
#let ruled(header, cells, size: 9pt, ..options) = {
  set text(size: size)
  set par(justify: false, leading: 0.5em)
  table(
    stroke: none,
    inset: (x: 5pt, y: 3pt),
    ..options,
    table.header(table.hline(stroke: 0.7pt), ..header, table.hline(stroke: 0.4pt)),
    ..cells.flatten(),
    table.hline(stroke: 0.7pt),
  )
}

#let notes(body) = block(width: 100%, above: 0.7em, align(left, text(size: 8pt, hyphenate: false, body)))
#let left-then-right(count) = (x, _) => if x < count { left } else { right }

#let verdict-style(verdict) = if verdict == "failed" { text(fill: red, strong(verdict)) } else if (
  verdict == "differs"
) { strong(verdict) } else if verdict == "reproduced" { verdict } else { emph(verdict) }

// One or more drawings as one figure. One with many panels shrinks to fit its page.
#let plot(..names, caption) = figure(kind: image, caption: caption, context {
  for name in names.pos() {
    let wide = image(name + ".pdf", width: 15.5cm)
    block(spacing: 0.5em, if measure(wide).height < 21cm { wide } else { image(name + ".pdf", height: 21cm) })
  }
})
