// The pre-contract document, the post-contract document, and the whole terms of a running contract.
#import "/common/pdf/style.typ": *
#show: sheet

// What the law asks of the matters that bear particularly on the decision.
#let large = 12pt

#title-bar(lines(data.reference, [発行日 #data.issued_day], [重要事項の版 #data.edition]))
#parties(
  data.name, data.address,
  labelled("小売電気事業者登録番号 ", data.issuer.registration), labelled("電話 ", data.issuer.phone),
)
#v(2mm)
#par(data.lead)

#if data.cooling_off != none {
  boxed(colour: alert, text(size: large, fill: alert)[この書面の内容を十分にお読みください。])
}

#for (title, rows) in data.particulars {
  heading(title)
  facts(rows, label-width: 38mm)
}

#if data.cooling_off != none {
  boxed(colour: alert, above: 6mm, inset: 10pt, breakable: false, {
    set text(size: 10pt, fill: alert)
    par(text(size: large, data.cooling_off.title))
    enum(spacing: 0.9em, ..data.cooling_off.clauses)
    par(data.cooling_off.recipient)
  })
}

#let paragraph(words) = for line in words.split("\n") {
  if line.starts-with("・") { list(marker: "・", body-indent: 0pt, line.trim("・", at: start)) } else { par(line) }
}

// A value that is a sentence wraps.
#let figures(rows) = {
  let wordy = rows.any(row => row.at(1).clusters().len() > 26)
  block(breakable: wordy or rows.len() > 20, table(
    columns: if wordy { (9fr, 11fr) } else { (1fr, auto) },
    align: (left, right), inset: (x: 5pt, y: 0.4em), stroke: (x: none, y: hairline),
    ..rows.flatten(),
  ))
}

#let blocks(section) = for part in section.blocks {
  if part.kind == "text" {
    block(above: 1.1em, below: 1.1em, { set par(spacing: 0.7em); paragraph(part.text) })
  } else if part.kind == "heading" {
    block(sticky: true, above: 1.2em, below: 0.7em, text(fill: accent, part.text))
  } else if part.kind == "facts" {
    block(breakable: false, facts(part.rows, label-width: 38mm))
  } else {
    figures(part.rows)
  }
}

#for (index, section) in data.sections.enumerate() {
  let title = [#(index + 1). #section.title]
  if section.boxed {
    let body = {
      set text(size: large)
      show heading: it => block(sticky: true, below: 1em, text(size: 13.5pt, fill: accent, it.body))
      heading(title)
      blocks(section)
    }
    // A box is split only if no page could hold it.
    context boxed(above: 5mm, inset: 10pt, breakable: measure(body, width: 168mm).height > 250mm, body)
  } else {
    heading(title)
    blocks(section)
  }
}
