// Every string below comes from JSON, and typst shows a string as it is.
#let doc = json(bytes(sys.inputs.page))
#let colour = doc.colours.pairs().map(((name, hex)) => (name, rgb(hex))).to-dict()
#let sans = "DejaVu Sans"
#let small(body, size: 7pt, ..style) = text(font: sans, size: size, fill: colour.muted, ..style, body)
#let bold(body, size, fill: colour.ink) = text(font: sans, size: size, weight: "bold", fill: fill, body)

#set document(
  title: doc.dated_title,
  author: if doc.author == "" { () } else { doc.author },
  date: datetime(year: doc.day.at(0), month: doc.day.at(1), day: doc.day.at(2)),
)
#set text(
  font: ("Libertinus Serif", sans), size: 10.5pt, fill: colour.ink, lang: doc.language,
  hyphenate: false, ligatures: false,
)
#set par(leading: 0.55em, spacing: 0.8em)
#set list(indent: 0pt, body-indent: 6pt, spacing: 0.7em)
#set page(
  paper: "us-letter",
  margin: (x: 19mm, top: 16mm, bottom: 18mm),
  header: context if here().page() > 1 { small(doc.dated_title) },
  footer: context grid(
    columns: (1fr, auto), column-gutter: 12pt,
    small(doc.footer),
    small[#counter(page).display() #doc.page_of #counter(page).final().first()],
  ),
)
// A very long name may break anywhere, to stay on the page. A date or a short name never breaks.
#show regex("\\S{32,}|\\S+[-/+]\\S+"): it => {
  let letters = it.text.clusters()
  if letters.len() >= 32 { letters.map(box).join() } else { box(it) }
}
#show heading.where(level: 1): it => block(
  width: 100%, above: 17pt, below: 9pt, sticky: true,
  stroke: (bottom: 0.5pt + colour.rule), inset: (bottom: 4pt),
  bold(it.body, 10.5pt, fill: colour.blue),
)

#let block-title(body) = block(below: 6pt, sticky: true, bold(body, 8.5pt))
#let note(body) = if body != "" { block(above: 5pt, small(body)) }

#let data-table(it, small-print) = block(breakable: it.rows.len() > if small-print { 24 } else { 15 }, width: 100%, {
  block-title(it.title)
  set text(font: sans, size: if small-print { 7.2pt } else { 7.8pt })
  let count = it.headers.len()
  let columns = if count == 2 { (1fr, auto) } else { it.widths.map(share => share * 1fr) }
  table(
    columns: columns,
    align: (x, y) => (if it.numeric.at(x) { right } else { left }) + (if y == 0 { bottom } else { top }),
    inset: (x, y) => (
      left: if x > 0 and it.numeric.at(x - 1) and not it.numeric.at(x) { 12pt } else { 4pt },
      right: 4pt, y: if small-print { 2.8pt } else { 3.6pt },
    ),
    stroke: (x, y) => (bottom: if y == 0 { 0.6pt + colour.ink } else { 0.4pt + colour.rule }),
    fill: (x, y) => if y > 0 and it.rows.at(y - 1).stressed { colour.wash },
    table.header(..it.headers.map(header => bold(header, 7.2pt, fill: colour.muted))),
    ..it.rows.map(row => row.cells.map(cell => {
      text(weight: if row.stressed { "bold" } else { "regular" }, cell.text)
    })).flatten(),
  )
  note(it.note)
})

#let annex-table(it) = block(breakable: false, width: 100%, {
  set text(font: sans, size: 9pt)
  table(
    columns: (2fr, 3fr),
    align: center + horizon,
    inset: (x: 8pt, y: 6.5pt),
    stroke: 0.6pt + colour.ink,
    fill: (x, y) => if y == 0 { colour.wash },
    table.header(..it.headers.map(header => bold(header, 8pt))),
    ..it.rows.map(row => row.cells.map(cell => cell.text)).flatten(),
  )
  block(above: 7pt, width: 100%, align(center, bold(it.title, 8.2pt)))
})

#let chart(it) = block(breakable: false, width: 100%, {
  block-title(it.title)
  let svg = "<svg xmlns='http://www.w3.org/2000/svg' font-family='" + sans + "'" + it.svg.slice(4)
  image(bytes(svg), format: "svg", width: 100%, alt: it.title + ". " + it.note)
  block(above: 2pt, small(it.note))
})

#let draw(it, small-print: false) = {
  if it.type == "paragraph" { par(it.text) }
  else if it.type == "bullets" { list(..it.lines) }
  else if it.type == "chart" { chart(it) }
  else if it.type == "annex" { annex-table(it) }
  else { data-table(it, small-print) }
}

#block(width: 100%, stroke: (bottom: 1.2pt + colour.blue), inset: (bottom: 5pt), below: 12pt, grid(
  columns: (1fr, auto), column-gutter: 12pt, align: bottom,
  bold(doc.issuer, 8pt, fill: colour.blue), small(doc.statute),
))
#block(below: 8pt, grid(
  columns: (1fr, auto), column-gutter: 12pt, align: bottom,
  bold(doc.title, 17pt), bold(doc.date_line, 8.5pt),
))
#par(text(fill: colour.muted, doc.subtitle))
#if doc.addressee != "" { par(doc.addressee) }
#if doc.filing != "" { par(doc.filing) }

#block(
  width: 100%, above: 10pt, below: 8pt, fill: colour.tint, stroke: (left: 4pt + colour.tone),
  inset: (left: 13pt, right: 10pt, y: 10pt),
  {
    block(below: 8pt, bold((doc.mark + " " + doc.headline).trim(), 12.5pt, fill: colour.tone))
    par(text(size: 11pt, doc.summary))
    if doc.status.len() > 0 {
      block(above: 7pt, below: 6pt, line(length: 100%, stroke: 0.4pt + colour.tone.lighten(60%)))
      set text(size: 9.8pt)
      for status in doc.status { par(status) }
    }
  },
)

#for notice in doc.notices {
  block(
    width: 100%, spacing: 8pt, inset: 8pt,
    stroke: (paint: colour.amber, thickness: 1.2pt, dash: "dashed"),
    { block-title(notice.title); text(size: 9.8pt, list(..notice.lines)) },
  )
}

#block(spacing: 8pt, breakable: false, grid(
  columns: doc.key_figures.map(_ => 1fr), column-gutter: 6pt,
  stroke: 0.5pt + colour.rule, inset: 7pt,
  ..doc.key_figures.map(figure => stack(
    spacing: 6pt, small(figure.label), bold(figure.value, 12pt), small(figure.detail, size: 6.8pt),
  )),
))

#for section in doc.sections {
  if section.heading != "" { heading(section.heading) }
  set text(size: 9.5pt) if section.small_print
  if section.lead != "" { block(sticky: true, par(section.lead)) }
  if section.side_by_side {
    show list: set text(size: 9.5pt)
    for pair in section.blocks.chunks(2) {
      let is-long = pair.any(it => it.type == "bullets" and it.lines.len() > 8)
      block(above: 13pt, breakable: is-long, grid(
        columns: (1fr, 1fr), column-gutter: 22pt, ..pair.map(draw),
      ))
    }
  } else {
    for it in section.blocks {
      let gap = if it.type == "table" { 12pt } else { 9pt }
      block(above: gap, draw(it, small-print: section.small_print))
    }
  }
}
