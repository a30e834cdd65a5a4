#import "/common/pdf/style.typ": *
#show: sheet
#set text(size: 9.5pt)

// Folded in three, the top of the sheet shows through the 90 by 45 mm window of a 長形3号 envelope.
#place(top + left, dx: -17mm, dy: 99mm - 16mm, line(length: 5mm, stroke: hairline))
#block(height: 52mm, grid(
  columns: (88mm, 1fr), column-gutter: 16mm,
  pad(left: 6mm, top: 3mm, {
    let long = data.address.clusters().len() + data.name.clusters().len() > 90
    par(text(size: if long { small } else { 10pt }, data.address))
    block(above: 4mm, text(size: if long { 9pt } else { 13pt })[#data.name~様])
  }),
  align(right, {
    par(data.day)
    par(text(size: 11pt, data.issuer.name))
    note(data.issuer.address)
  }),
))

// The contact details are at the foot of the first page, however long the letter is.
#place(bottom, float: true, clearance: 5mm, block(
  width: 100%, fill: tint, inset: 8pt, radius: 2pt, text(size: small, data.footer),
))

#title-bar(none)

#let columned(columns, rows, side, last: ink) = table(
  columns: (1fr,) * columns.len(), inset: (x: 5pt, y: 4.6pt), stroke: (x: none, y: hairline),
  align: (x, _) => if x == 0 { left } else { side }, fill: (_, y) => if y == 0 { tint },
  table.header(..columns.map(name => text(size: small, name))),
  ..rows.map(row => (..row.slice(0, -1), text(fill: last, row.last()))).flatten(),
)

#let shown(part) = {
  if part.type == "Heading" { heading(part.text) }
  else if part.type == "Paragraph" { par(if part.small { note(part.text) } else { part.text }) }
  else if part.type == "Facts" { facts(part.rows, label-width: 42mm) }
  else if part.type == "Changes" { columned(data.change_columns, part.rows, left, last: accent) }
  else if part.type == "Table" { columned(part.columns, part.rows, right) }
  else if part.type == "Link" {
    block(breakable: false, above: 2mm, below: 2mm, grid(
      columns: (26mm, 1fr), column-gutter: 3mm, align: horizon,
      image(bytes(part.qr), format: "svg", width: 100%), lines(part.label, note(data.scan), note(part.url)),
    ))
  }
  else if part.type == "Highlight" {
    boxed(breakable: false, inset: 10pt, stack(
      spacing: 7pt, note(part.label), text(size: 17pt, fill: accent, part.value),
      ..if part.note != "" { (part.note,) },
    ))
  } else { panic("No such block: " + part.type) }
}

#data.blocks.slice(0, -1).map(shown).join()
// The numbers are never all that a page has.
#block(sticky: true, width: 100%, shown(data.blocks.last()))
#block(breakable: false, width: 100%, {
  facts(data.references, label-width: 42mm)
  if data.enclosure != "" { align(right, note(data.enclosure)) }
})
