// A study's report, from what mlroot/pipeline/report.py has put in contents.json.

#import "layout.typ": notes, ruled, within-the-page

#let study = json("contents.json")

#set document(title: study.title, date: none)
#set page(paper: "a4", margin: (x: 2.2cm, y: 2.2cm), numbering: "1")
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", region: "gb")
#set heading(numbering: "1.1")
#show heading: set block(above: 1.5em, below: 0.85em)
#show heading.where(level: 1): set text(size: 12.5pt)
#show heading.where(level: 2): set text(size: 10.5pt)
#show figure: set block(above: 1.6em, below: 1.6em)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.caption: it => block(width: 100%, sticky: it.kind == table, align(left, text(size: 9.5pt)[
  *#it.supplement #context it.counter.display(it.numbering).* #it.body
]))

#let longest-unbroken = 40 // rows of a table that is kept on one page

// Stars hang outside the digits.
#let cell(column, row) = {
  let value = column.cells.at(row)
  if column.is_strong.at(row) { strong(value) } else { value }
  let widest = column.marks.sorted(key: mark => mark.len()).last()
  if widest != "" { context box(width: measure(widest).width, align(left, column.marks.at(row))) }
}

#let table-of(item) = {
  let rows = item.columns.first().cells.len()
  let spans = item.spans.map(((heading, count)) => table.cell(
    colspan: count,
    align: center,
    stroke: if heading != "" { (bottom: 0.3pt) } else { (:) },
    heading,
  ))
  let body = ruled(
    spans + item.columns.map(column => column.name),
    range(rows).map(row => item.columns.map(column => cell(column, row))),
    columns: item.columns.len(),
    align: item.columns.map(column => if column.is_text { left } else { right }),
  )
  show figure: set block(breakable: rows > longest-unbroken)
  figure(kind: table, caption: item.title, {
    if rows > longest-unbroken { body } else { within-the-page(body) }
    if item.notes != () { notes(item.notes.join(" ")) }
  })
}

// One with many panels shrinks to fit its page.
#let figure-of(item) = figure(kind: image, caption: item.title, context {
  let wide = image(item.file, width: 15cm)
  if measure(wide).height < 22cm { wide } else { image(item.file, height: 22cm) }
})

#let exhibits = study.sections.map(section => section.items).flatten().filter(item => "file" in item)

#align(center, text(size: 16pt, strong(study.title)))
#align(center)[Built with mlroot #study.versions.mlroot from the seed #study.seed]

#if study.max_replications != none [
  *This is a trial run, with at most #study.max_replications replications of anything.*
]
#if study.sections == () [The config has no critical values, experiments or applications.]

#let checked = study.sections.filter(section => section.verdict != "")
#if checked != () {
  heading(numbering: none, outlined: false)[Checks against print]
  list(..checked.map(section => [#section.heading. #section.verdict]))
}
#outline(depth: 1)

#for section in study.sections {
  heading(section.heading)
  for item in section.items {
    if item.kind == "text" { par(item.text) }
    if item.kind == "heading" { heading(level: 2, numbering: none, item.text) }
    if item.kind == "table" { table-of(item) }
    if item.kind == "figure" { figure-of(item) }
  }
}

= Where each exhibit comes from

#let counts = (table: 0, figure: 0)
#let sources = for item in exhibits {
  counts.at(item.kind) += 1
  let word = if item.kind == "table" [Table] else [Figure]
  ([#word #counts.at(item.kind)], raw(item.file), raw(item.rule))
}
#if exhibits != () { ruled(([Exhibit], [File], [Rule]), sources, columns: 3, align: left) }

= Provenance

Every random stream derives from the seed #study.seed and from what is simulated, so no result depends on the cores or the jobs. `results/provenance.json` has the config, and all that follows in full.

Versions: #study.versions.pairs().map(pair => pair.join("\u{a0}")).join(", ").
#if study.commit != none [The commit of mlroot is #raw(study.commit.slice(0, 12)).]

#if study.files != () {
  let rows = study.files.map(((file, role, checksum)) => (raw(file), role, raw(checksum.slice(0, 16))))
  ruled(([File], [Holds], [SHA-256 begins]), rows, columns: 3, align: left)
}
