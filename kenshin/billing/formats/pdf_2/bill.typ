// Frozen: see docs/formats.md.
#import "../pdf_1/style.typ": *
#import "../pdf_1/bill.typ": figure-with
#import "/common/pdf/logo.typ": with-logo
#show: sheet
#set page(margin: (top: 13mm, bottom: 15mm))

#let (amounts, usage, account) = (data.amounts, data.usage, data.account)
#let settled = data.deductions.len() > 0

#title-bar(with-logo(lines(data.reference, [請求日 #data.billed_on])))
#parties(
  data.name, data.address,
  labelled("登録番号 ", data.issuer.invoice_number),
  labelled("小売電気事業者登録番号 ", data.issuer.registration),
)
#v(1mm)
毎度ご利用いただきありがとうございます。ご請求の内容を、次のとおりお知らせいたします。

#if data.replaces != none {
  boxed(inset: 6pt)[この請求書は、請求書番号 #data.replaces を訂正し、それに代えて発行するものです。]
}
#if data.invented {
  boxed(colour: alert, inset: 6pt, text(fill: alert)[
    見本：この請求書の調整単価、市場価格または再エネ賦課金単価には、デモ用の架空の値が含まれています。
  ])
}

#let pairs(..cells) = grid(columns: (auto, 1fr), row-gutter: 6pt, align: (left + horizon, right + horizon), ..cells)

#let summary = block(width: 100%, radius: 3pt, stroke: 1pt + accent, clip: true, grid(
  columns: 1fr, inset: (x: 9pt, y: 7pt),
  grid.cell(fill: accent, text(size: 10.5pt, fill: white, data.subject)),
  if settled {
    pairs(
      note[ご請求金額（税込）], [#amounts.total 円],
      ..data.deductions.map(((label, yen)) => (note(label), [#yen 円])).flatten(),
      text(fill: accent)[今回のお支払額], figure-with(data.left_text, "円", 20pt),
    )
  } else {
    note[ご請求金額（税込）]
    block(above: 7pt, width: 100%, align(right, figure-with(amounts.total, "円", 25pt)))
  },
  grid.hline(stroke: hairline),
  if data.left > 0 {
    pairs(note[お支払期日], text(size: 10.5pt, data.due_on), note[お支払方法], data.payment_method)
  } else {
    text(size: small)[今回のお支払いはありません。#if data.left < 0 [この金額は、ほかのご請求に充当するか、ご返金します。]]
  },
))

#grid(
  columns: (70mm, 1fr), column-gutter: 6mm, summary,
  facts(label-width: 27mm, data.facts + if usage != none { (("ご使用量", [#usage.kwh kWh#usage.billed]),) }),
)

#if data.left > 0 {
  block(width: 100%, above: 3mm, inset: 7pt, radius: 2pt, fill: tint, breakable: false, {
    text(size: small, data.how_to_pay)
    if account != none {
      block(above: 7pt, grid(
        columns: (auto, 3fr, auto, 2fr), column-gutter: 3mm, row-gutter: 6pt, align: horizon,
        note[お振込先], [#account.bank　#box(account.number)], note[口座名義], account.holder,
        note[振込依頼人名], grid.cell(colspan: 3)[お名前の前に「#account.quote」をご入力ください。],
      ))
    }
  })
}

= ご請求の内訳

// The columns widen for a long name of a charge, and for an amount with digits below the sen.
#let segment-rows = data.groups.filter(group => "heading" in group).map(group => group.rows).flatten()
#let label-width = calc.min(78mm, calc.max(52mm, ..segment-rows.map(row => row.label.clusters().len() * 9pt + 10pt)))
#let sen-lengths = data.groups.map(group => group.rows.map(row => row.amount.at(1).len())).flatten()
#let below-sen = (calc.max(3, ..sen-lengths) - 3) * 0.56em

#let amount((yen, sen)) = [#yen#box(width: 1.45em + below-sen, align(left, sen))]
#let sum-row(label, value, ..style) = (table.cell(colspan: 2, ..style, label), table.cell(..style, amount(value)))
#let closing(label, yen) = sum-row(text(size: 10.5pt, label), (text(size: 10.5pt, yen), ""), inset: 5pt, fill: tint)

// No row is split between pages.
#set table.cell(breakable: false)
#table(
  columns: (label-width, 1fr, 29mm + below-sen), align: (left + horizon, left + horizon, right + horizon),
  inset: (x: 5pt, y: 3.8pt), stroke: (x: none, y: hairline),
  table.header(..("項目", "計算（単価は円・税込）", "金額（円）").map(note)),
  ..data.groups.map(group => (
    if "heading" in group {
      table.header(level: 2, repeat: false, table.cell(colspan: 3, fill: tint, text(
        size: small, fill: accent, [#group.heading#h(1em)#h(1fr)#box(group.days)],
      )))
    },
    if group.at("note", default: none) != none { table.cell(colspan: 3, note(group.note)) },
    group.rows.map(row => (row.label, note(row.arithmetic), amount(row.amount))),
    if "subtotal" in group { sum-row([電気料金 小計], group.subtotal, fill: luma(245)) },
  )).flatten().filter(cell => cell != none),
  table.hline(stroke: 1pt + accent),
  ..closing([ご請求金額], amounts.total),
)

#let footnotes = lines(
  [消費税等は、請求書ごとに1円未満を切り捨てています。],
  if amounts.untaxed != none [※印は消費税の対象外です。],
  if settled [今回のお支払額は、請求日時点のものです。],
)
#let by-rate = table(
  columns: (auto, 27mm, 27mm), align: (left, right, right), inset: (x: 5pt, y: 3.8pt), stroke: hairline,
  table.header(..("税率区分", "合計（税込）", "うち消費税等").map(note)),
  [#data.tax_percent%対象], amounts.taxable, amounts.tax,
  ..if amounts.untaxed != none { ([対象外 ※], amounts.untaxed, [―]) },
)
#block(breakable: false, above: 3mm, grid(columns: (1fr, auto), column-gutter: 6mm, note(footnotes), by-rate))

// The earlier system's kWh are an outline, which also shows in black and white.
#let outlined = rect.with(fill: white, stroke: 0.6pt + muted)

#let chart(months, height: 16mm) = {
  let most = calc.max(1, ..months.map(month => month.kwh).filter(kwh => kwh != none))
  let bar(month, fill) = {
    let earlier = month.at("earlier", default: 0)
    stack(
      rect(width: 7.5mm, height: height * (month.kwh - earlier) / most, fill: fill),
      if "earlier" in month { outlined(width: 7.5mm, height: height * earlier / most) },
    )
  }
  set text(size: small)
  grid(
    columns: (1fr,) * months.len(), rows: (height + 5mm, auto), align: (_, y) => center + if y == 0 { bottom } else { top },
    ..months.enumerate().map(((index, month)) => if month.kwh == none {
      pad(bottom: 3pt, note[―])
    } else {
      stack(spacing: 3pt, month.label, bar(month, if index == months.len() - 1 { accent } else { accent.lighten(65%) }))
    }),
    grid.hline(stroke: 0.6pt + muted),
    ..months.enumerate().map(((index, month)) => pad(top: 4pt, stack(
      spacing: 3.5pt, [#month.month;月], if index == 0 or month.month == 1 { note[#month.year;年] },
    ))),
  )
}

#if usage != none {
  block(breakable: false, above: 3mm)[
    #if usage.months.any(month => "earlier" in month) {
      place(top + right, dy: 2.5pt, note[#box(outlined(width: 7pt, height: 7pt), baseline: 0.5pt) は旧システムでのご請求分])
    }
    = ご使用量の推移（kWh）
    #chart(usage.months)
  ]
}

#v(1fr)
#contact()
