// Frozen: see docs/formats.md.
#import "style.typ": *
#show: sheet

#let (amounts, usage) = (data.amounts, data.usage)

#title-bar(lines(data.reference, [請求日 #data.billed_on]))
#parties(
  data.name, data.address,
  labelled("登録番号 ", data.issuer.invoice_number),
  labelled("小売電気事業者登録番号 ", data.issuer.registration),
)
#v(2mm)
毎度ご利用いただきありがとうございます。ご請求の内容を、次のとおりお知らせいたします。

#if data.replaces != none {
  boxed[この請求書は、請求書番号 #data.replaces を訂正し、それに代えて発行するものです。]
}
#if data.invented {
  boxed(colour: alert, text(fill: alert)[
    見本：この請求書の燃料費調整単価または再エネ賦課金単価には、デモ用の架空の値が含まれています。
  ])
}

#let figure-with(number, unit, size) = [#text(size: size, number)#h(2pt)#text(size: 11pt, unit)]

#grid(
  columns: (70mm, 1fr), column-gutter: 6mm,
  block(width: 100%, radius: 3pt, stroke: 1pt + accent, clip: true, grid(
    columns: 1fr, inset: (x: 9pt, y: 7pt),
    grid.cell(fill: accent, text(size: 10.5pt, fill: white, data.subject)),
    {
      note[ご請求金額（税込）]
      block(above: 7pt, width: 100%, align(right, figure-with(amounts.total, "円", 25pt)))
    },
    grid.hline(stroke: hairline),
    if data.total > 0 {
      grid(
        columns: (auto, 1fr), row-gutter: 7pt, align: (left + horizon, right + horizon),
        note[お支払期日], text(size: 10.5pt, data.due_on),
        note[お支払方法], data.payment_method,
      )
    } else if data.total < 0 {
      text(size: small)[今回のお支払いはありません。この金額は、ほかのご請求に充当するか、ご返金します。]
    } else {
      text(size: small)[今回のお支払いはありません。]
    },
  )),
  facts(label-width: 27mm, data.facts + if usage != none { (("ご使用量", [#usage.kwh kWh]),) }),
)

= ご請求の内訳

#let amount((yen, sen)) = [#yen#box(width: if sen.len() > 3 { auto } else { 1.45em }, align(left, sen))]
#let sum-row(label, value, ..style) = (
  table.cell(colspan: 2, ..style, label), table.cell(..style, amount(value)),
)

#table(
  columns: (52mm, 1fr, 29mm), align: (left + horizon, left + horizon, right + horizon),
  inset: (x: 5pt, y: 4.6pt), stroke: (x: none, y: hairline),
  table.header(..("項目", "計算（単価は円・税込）", "金額（円）").map(note)),
  ..for group in data.groups {
    if "heading" in group {
      (table.header(level: 2, repeat: false, table.cell(colspan: 3, fill: tint, text(
        size: small, fill: accent, [#group.heading#h(1em)#h(1fr)#box(group.days)],
      ))),)
    }
    for row in group.rows { (row.label, note(row.arithmetic), amount(row.amount)) }
    if "subtotal" in group { sum-row([電気料金 小計], group.subtotal, fill: luma(245)) }
  },
  table.hline(stroke: 1pt + accent),
  ..sum-row(text(size: 10.5pt)[ご請求金額], (text(size: 10.5pt, amounts.total), ""), inset: (x: 5pt, y: 6pt), fill: tint),
)

#block(breakable: false, above: 3mm, grid(
  columns: (1fr, auto), column-gutter: 6mm,
  note(lines(
    [消費税等は、請求書ごとに1円未満を切り捨てています。],
    if amounts.untaxed != none [※印は消費税の対象外です。],
  )),
  table(
    columns: (auto, 27mm, 27mm), align: (left, right, right), inset: (x: 5pt, y: 4.2pt), stroke: hairline,
    table.header(..("税率区分", "合計（税込）", "うち消費税等").map(note)),
    [#data.tax_percent%対象], amounts.taxable, amounts.tax,
    ..if amounts.untaxed != none { ([対象外 ※], amounts.untaxed, [―]) },
  ),
))

#let chart(months, height: 24mm) = {
  let most = calc.max(1, ..months.map(month => month.kwh).filter(kwh => kwh != none))
  set text(size: small)
  grid(
    columns: (1fr,) * months.len(), rows: (height + 5mm, auto), align: (_, y) => center + if y == 0 { bottom } else { top },
    ..months.enumerate().map(((index, month)) => if month.kwh == none {
      pad(bottom: 3pt, note[―])
    } else {
      let fill = if index == months.len() - 1 { accent } else { accent.lighten(65%) }
      stack(spacing: 3pt, month.label, rect(width: 7.5mm, height: height * month.kwh / most, fill: fill))
    }),
    grid.hline(stroke: 0.6pt + muted),
    ..months.enumerate().map(((index, month)) => pad(top: 4pt, stack(
      spacing: 3.5pt, [#month.month;月], if index == 0 or month.month == 1 { note[#month.year;年] },
    ))),
  )
}

#if usage != none {
  block(breakable: false, above: 4mm)[
    = ご使用量の推移（kWh）
    #chart(usage.months)
  ]
}

#v(1fr)
#contact()
