// The Typst template for PDF exhibits. It lays out the blocks from content.py, which pdf.py passes in as data.json.
// Strings are inserted as text and never evaluated, so users' text cannot act as markup.
#let data = json("data.json")
#let colour = data.colours.pairs().map(((name, hex)) => (name, rgb(hex))).to-dict()
#let hairline = 0.4pt + colour.rule
#let padding = data.page.padding * 1pt

// Joins a text's pieces with line breaks. pdf.py splits a text wherever a word is too long for its line.
#let words(pieces) = if pieces.len() == 1 { pieces.first() } else { pieces.join(linebreak()) }
#let small(body) = text(8.5pt, fill: colour.quiet, body)

#set document(title: data.title + ": " + data.product.join(), author: data.lab.join())
#set text(font: json("fonts.json"), size: 10.5pt, lang: "en", hyphenate: false, ligatures: false, overhang: false)
#set par(leading: 0.55em, spacing: 0.95em)
#set page(
  width: data.page.width * 1pt,
  height: data.page.height * 1pt,
  margin: (x: data.page.margin * 1pt, top: 68pt, bottom: 68pt),
  header: context if here().page() > 1 {
    small(grid(columns: (1fr, auto), gutter: 1em, align: bottom, words(data.running_lab), data.title))
    v(-5pt)
    line(length: 100%, stroke: hairline)
  },
  footer: {
    line(length: 100%, stroke: hairline)
    v(-5pt)
    small(grid(
      columns: (1fr, auto),
      gutter: 1em,
      words(data.identity),
      {
        if data.draft { text(fill: colour.bad, strong[DRAFT]) + h(1em) }
        context [Page #here().page() of #counter(page).final().first()]
      },
    ))
  },
  background: if data.draft { rotate(-50deg, text(130pt, fill: luma(243), weight: "bold")[DRAFT]) },
)

#show heading: set text(fill: colour.accent)
#show heading.where(level: 1): set text(13.5pt)
#show heading.where(level: 1): set block(above: 1.6em, below: 0.8em)
#show heading.where(level: 2): set text(11pt)
#show heading.where(level: 2): set block(above: 1.4em, below: 0.8em)

// Typesets an expression, which is either a symbol or an array of an operator's name and its operands.
#let formula(part) = {
  if type(part) == str {
    if part == "," { $,$ + h(2em) }
    else if part in ("log", "max") { math.op(part) }
    else if part.clusters().len() == 1 { [#symbol(part)] }
    else { math.upright(part) }
  } else {
    let (form, ..parts) = part
    let parts = parts.map(formula)
    if form == "row" { parts.join() }
    else if form == "fraction" { math.frac(..parts) }
    else if form == "root" { math.sqrt(..parts) }
    else if form == "power" { math.attach(parts.first(), tr: parts.last()) }
    else if form == "index" { math.attach(parts.first(), br: parts.last()) }
    else { $(#parts.first())$ }
  }
}

#let cell(column, pieces) = {
  if column.holds == "verdict" {
    text(fill: colour.at(data.tones.at(pieces.join())), weight: "bold", words(pieces))
  } else { words(pieces) }
}

// A table's body. A line may start a group under a subheading (`opens`), and may be highlighted (`marked`).
#let rows(it) = for (opens, marked, cells) in it.lines {
  if opens != none {
    (table.header(level: 2, table.cell(colspan: cells.len(), fill: colour.group, align: left, emph(words(opens)))),)
  }
  let cells = it.columns.zip(cells).map(pair => cell(..pair))
  if marked { cells.map(each => table.cell(fill: colour.marked, strong(each))) } else { cells }
}

// A table with its caption and note. If `summed`, a short table stays on the same page as the totals that follow it.
#let data-table(it, summed) = {
  let count = it.columns.len()
  let captioned = it.number != ""
  let heading(column) = table.cell(fill: colour.heading, stroke: (top: 0.8pt + colour.accent), {
    text(fill: colour.accent, strong(words(column.heading)))
    if column.unit != "" { linebreak() + text(fill: colour.quiet, "(" + column.unit + ")") }
  })
  // The caption is part of the header, so that it repeats on every page of the table.
  let caption = table.cell(colspan: count, align: left, stroke: none, inset: (x: 0pt, top: 0pt, bottom: 5pt), {
    text(9.5pt, strong(it.number + ".") + " " + words(it.caption))
  })
  let long = it.lines.len() > 8 or it.tall
  let noted = it.note != ("",)
  block(above: 1.3em, below: if noted { 0.6em } else { 1.1em }, breakable: long, sticky: summed and not long, {
    set text(it.size * 1pt)
    set par(leading: 0.45em)
    set table.cell(breakable: it.tall)
    table(
      columns: it.columns.map(column => column.width * 1pt),
      align: it.columns.map(column => if column.holds == "text" { left } else { center }),
      inset: (x: padding, y: 3.8pt),
      stroke: (x: none, y: hairline),
      table.header(..if captioned { (caption,) }, ..it.columns.map(heading)),
      ..rows(it),
    )
    if noted { block(above: 5pt, small(words(it.note))) }
  })
  if noted { v(0.5em) }
}

#let show-block(it, next: none) = {
  if it.kind == "heading" {
    heading(level: it.level, numbering: (..) => it.number, it.text)
  } else if it.kind == "paragraph" {
    let body = words(it.text)
    if it.style == "note" { block(above: 0.7em, sticky: it.keep-with-next, small(body)) }
    else if it.style == "quote" { block(width: 100%, inset: 9pt, fill: colour.group, stroke: hairline, body) }
    else { block(sticky: it.keep-with-next, body) }
  } else if it.kind == "notice" {
    let tone = colour.at(it.tone)
    block(
      width: 100%,
      inset: 9pt,
      above: 1.2em,
      below: 1.2em,
      breakable: false,
      fill: tone.lighten(93%),
      stroke: (left: 3pt + tone),
      {
        text(12pt, fill: tone, strong(it.title))
        block(above: 0.7em, words(it.text))
      },
    )
  } else if it.kind == "facts" and it.pairs.len() > 0 {
    set text(10pt)
    table(
      columns: (data.label_width * 1pt, 1fr),
      inset: (x: padding, y: 4.5pt),
      stroke: (x: none, y: hairline),
      ..it.pairs.map(((label, value)) => (text(fill: colour.quiet, label), words(value))).flatten(),
    )
  } else if it.kind == "equation" {
    math.equation(block: true, numbering: (..) => it.number, formula(it.expression))
  } else if it.kind == "table" {
    data-table(it, next != none and next.kind == "facts")
  }
}

// The cover page.
#if data.logo or data.lab != ("",) {
  grid(
    columns: (auto, 1fr),
    gutter: 2em,
    align: (left + horizon, if data.logo { right + horizon } else { left }),
    ..if data.logo { (image("logo", width: 150pt, height: 52pt, fit: "contain"),) } else { () },
    grid.cell(colspan: if data.logo { 1 } else { 2 }, {
      text(14pt, fill: colour.accent, strong(words(data.lab)))
      block(above: 0.7em, text(9.5pt, fill: colour.quiet, words(data.address)))
    }),
  )
}
#line(length: 100%, stroke: 1.5pt + colour.accent)
#v(26pt)
#text(25pt, fill: colour.accent, strong(data.title))
#block(above: 14pt, below: 24pt, text(15pt, words(data.product)))
#for each in data.cover { show-block(each) }

#pagebreak()
#outline(title: "Contents", depth: 1)
#for (at, each) in data.body.enumerate() { show-block(each, next: data.body.at(at + 1, default: none)) }

#block(width: 100%, above: 2.2em, breakable: false, {
  set align(center)
  strong[— End of report —]
  block(above: 0.8em, small(data.ending.join(linebreak())))
})
