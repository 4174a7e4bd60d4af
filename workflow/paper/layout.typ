// The look of the page, its tables and its figures.

#let article(body) = {
  set document(title: "Maximum-likelihood unit root tests: a replication", date: none)
  set page(paper: "a4", margin: (x: 2.5cm, y: 2.2cm), numbering: "1")
  set text(font: "Libertinus Serif", size: 10.5pt)
  set par(justify: true)
  set heading(numbering: "1.1")
  show heading: set block(above: 1.5em, below: 0.9em)
  show raw: set text(size: 0.95em)
  set figure(numbering: n => [R#n]) // the authors' own Table 1 and Figure 1 are cited too
  show figure: set block(above: 1.4em, below: 1.4em)
  show figure.where(kind: table): set figure.caption(position: top)
  show figure.caption: it => text(size: 9.5pt, align(left, it))
  body
}

// Rules above, below and under the header, and nowhere else.
#let ruled(header, cells, size: 9pt, ..options) = {
  set text(size: size)
  set par(justify: false)
  table(
    stroke: none,
    inset: (x: 4.5pt, y: 2.8pt),
    ..options,
    table.header(table.hline(), ..header, table.hline(stroke: 0.4pt)),
    ..cells.flatten(),
    table.hline(),
  )
}

#let left-then-right(count) = (x, _) => if x < count { left } else { right }

// A figure with many panels shrinks to fit its page.
#let plot(name, caption) = figure(kind: image, caption: caption, context {
  let wide = image(name + ".pdf", width: 15cm)
  if measure(wide).height < 22cm { wide } else { image(name + ".pdf", height: 22cm) }
})
