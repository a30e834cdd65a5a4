// What a receipt and a certificate of payments share.
#import "/common/pdf/style.typ": *

#let top-part(label) = {
  title-bar(lines(data.reference, [発行日 #data.issued]))
  parties(
    data.name, data.address,
    labelled("登録番号　", data.issuer.invoice_number),
    labelled("小売電気事業者登録番号　", data.issuer.registration),
  )
  v(5mm)
  block(width: 100%, fill: tint, inset: (x: 6mm, y: 5mm), radius: 2pt, grid(
    columns: (auto, 1fr), align: (left + horizon, right + horizon),
    text(size: 11pt, fill: accent, label), text(size: 22pt)[#data.amount#text(size: 12pt)[ 円]],
  ))
}

// A table whose last column is yen. Its header is repeated on each page.
#let money-table(columns, header, rows, totals) = {
  table(
    columns: columns, inset: (x: 5pt, y: 4.6pt), stroke: (x: none, y: hairline),
    align: (x, _) => if x == columns.len() - 1 { right } else { left },
    fill: (_, y) => if y == 0 { tint },
    table.header(..header.map(label => text(size: small, label))),
    ..rows.flatten(),
    table.hline(stroke: 0.8pt + ink),
    ..totals.map(((label, yen)) => (table.cell(colspan: columns.len() - 1, align: right, label), yen)).flatten(),
  )
}

#let bottom-part(..notes) = block(above: 6mm, breakable: false, {
  note(list(
    ..notes.pos().filter(one => one != none),
    if data.has_deposit [保証金に消費税はかかりません。料金の適用税率と消費税額は、それぞれの請求書をご覧ください。]
    else [金額は消費税等を含みます。適用税率と消費税額は、それぞれの請求書をご覧ください。],
  ))
  v(3mm)
  contact()
})
