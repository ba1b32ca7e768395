// The layout of a PDF report. pdf.py calls these functions, with all text in string literals.
#let rule = 0.5pt + luma(150)
#let shade = luma(241)
#let grey = luma(85)

#let report(title, lang, facts, body) = {
  set document(title: title, date: none)
  set page(paper: "a4", margin: (left: 25mm, right: 15mm, top: 18mm, bottom: 20mm), numbering: "1", number-align: right)
  // The main font would set the dot of a unit between wide margins.
  let fonts = ((name: "Libertinus Serif", covers: regex("·")), "New Computer Modern", "Libertinus Serif")
  set text(font: fonts, size: 10.5pt, lang: lang, hyphenate: false)
  set par(leading: 0.55em, spacing: 0.8em)
  set list(marker: [–], spacing: 0.7em)
  set table(stroke: rule, inset: (x: 0.45em, y: 0.42em))
  set math.cases(gap: 0.6em)
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  show heading: set block(above: 1.3em, below: 0.75em)
  show heading: set text(size: 10.5pt)
  show heading.where(level: 1): set text(size: 14pt)
  show heading.where(level: 2): set text(size: 12pt)
  show heading: it => if it.level > 3 { set text(style: "italic"); it } else { it }
  // A unit stays in one piece.
  show regex("\p{L}/\p{L}"): box
  // A word that is wider than a column may break anywhere.
  show regex("\S{32,}"): word => word.text.clusters().join(sym.zws)
  block(below: 1em, text(size: 16pt, weight: "bold", title))
  if facts != () {
    table(
      columns: (auto, 3fr, 2fr),
      fill: (x, y) => if x == 0 { shade },
      ..facts.map(((label, value, signature)) => (
        strong(label),
        table.cell(colspan: if signature == none { 2 } else { 1 }, value),
        ..if signature != none { (text(size: 0.75em, fill: luma(135), signature),) },
      )).flatten(),
    )
  }
  body
}

#let status(words, colour) = text(fill: rgb(colour), weight: "bold", words)

#let gauge(figure, share, colour) = box({
  box(width: 5em, height: 0.65em, stroke: rule, rect(width: share, height: 100%, fill: rgb(colour), stroke: none))
  h(0.5em)
  figure
})

// `close` is true where the block above leads to this one.
#let paragraph(role, body, clause, close) = {
  let line = if clause == "" { body } else {
    let words = text(size: 0.88em, fill: grey, clause)
    grid(columns: (1fr, if clause.clusters().len() > 36 { 35% } else { auto }), gutter: 1em, body, align(right, words))
  }
  let settings = (
    verdict: (stroke: 1pt, inset: 0.65em, spacing: 1.1em, breakable: false),
    caption: (above: if close { 0.65em } else { 1.1em }, below: 0.65em, sticky: true, breakable: false),
    line: (above: if close { 0.65em } else { 1em }, below: 0.65em, breakable: false),
    detail: (inset: (left: 1.5em), spacing: 0.65em),
    note: (stroke: (left: 2pt + luma(150)), inset: (left: 0.7em, y: 0.25em), spacing: 1em),
    footer: (stroke: (top: rule), inset: (top: 0.6em), above: 1.6em),
  ).at(role, default: (spacing: 1em))
  block(width: 100%, ..settings, if role == "footer" { text(size: 0.85em, fill: grey, line) } else { line })
}

// A line that is wider than the estimate said is scaled down rather than cut off.
#let fitted(line) = layout(room => {
  let wide = measure(line).width
  if wide <= room.width or wide > 1.25 * room.width { line } else {
    scale(room.width / wide * 100%, reflow: true, origin: left, box(width: wide + 1pt, line))
  }
})

#let equation(lines, indented, stays, close) = block(
  width: 100%,
  inset: (left: if indented { 1.5em } else { 0em }),
  above: if indented or close { 0.65em } else { 1.1em },
  below: 0.65em,
  sticky: stays,
  breakable: lines.len() > 8,
  for (k, line) in lines.enumerate() {
    block(width: 100%, inset: (left: if k > 0 { 1.5em } else { 0em }), spacing: 0.6em, fitted(line))
  },
)

#let bullets(items, leads) = block(sticky: leads, list(..items))

#let data(columns, header, cells, numbers) = block(spacing: 0.9em, breakable: cells.len() > header.len() * if numbers { 16 } else { 7 }, {
  set text(size: 9.2pt)
  set table.cell(breakable: false)
  table(
    columns: columns,
    align: (x, y) => if numbers and x > 0 { right } else { left },
    fill: (x, y) => if y == 0 { shade },
    table.header(..header.map(strong)),
    // The strut puts a lone symbol on the baseline of its row.
    ..cells.map(cell => box(height: 0.68em) + cell),
  )
})

#let picture(svg, width, caption) = block(width: 100%, spacing: 1.2em, breakable: false, align(center, {
  image(bytes(svg), format: "svg", width: width)
  block(above: 0.5em, caption)
}))
