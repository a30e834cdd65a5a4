#import "/common/pdf/style.typ": *
#show: sheet

#title-bar(lines(data.reference, [発行日 #data.issued]))
#parties(data.name, data.address)
#v(4mm)
下の払込票をコンビニエンスストアのレジにお持ちになり、現金でお支払いください。

#facts((
  ("ご請求の内容", data.subject),
  ("お支払金額", text(size: 15pt)[#data.amount 円]),
  ("お支払期日", data.due_on),
  ("コンビニ取扱期限", data.pay_by),
))

#note(list(
  [ご自身で印刷する場合は、A4の白い用紙に、拡大・縮小せずに印刷してください。],
  [金額を訂正した払込票や、バーコードを読み取れない払込票はお使いになれません。],
  ..if data.bears_interest { ([お支払期日を過ぎた場合は、延滞利息を申し受けることがあります。],) },
  [受領証はお支払いの証明になりますので、大切に保管してください。],
))
#v(3mm)
#contact()
#v(1fr)

// A module is a whole number of dots at 300 and at 600 dpi. The padding is the quiet zone.
#let module = 1in / 150
#let barcode = pad(x: 18 * module, stack(
  spacing: 4pt,
  stack(dir: ltr, ..data.bars.enumerate().map(((index, width)) => rect(
    width: width * module, height: 11mm, stroke: none, fill: if calc.even(index) { black },
  ))),
  text(size: small, fill: black, lines(..data.digits)),
))

#let stamp-box(label) = box(width: 25mm, height: 25mm, stroke: 0.5pt + muted, inset: 3pt, align(center + top, note(label)))
#let entry(label, value) = block(above: 3mm, below: 0mm, stack(spacing: 4pt, note(label), value))
#let part(title) = {
  text(size: 10pt, fill: accent, title)
  entry("受取人", data.issuer.name)
  entry("払込人", [#data.name 様])
  entry("お客さま番号", data.customer)
  entry("請求書番号", data.bill)
  entry("金額", text(size: 14pt)[#data.amount 円])
}

#let cut = (paint: muted, thickness: 0.5pt, dash: "dashed")
#align(center, note[切り取ってお持ちください])
#block(breakable: false, grid(
  columns: (1fr, 42mm, 42mm), inset: 3mm,
  stroke: (x, y) => (x: cut, top: if y == 0 { cut }, bottom: if y == 1 { cut }),
  { part[払込取扱票（本部控）]; entry("コンビニ取扱期限", data.pay_by) },
  part[払込受領証（店舗控）],
  part[受領証（お客さま控）],
  grid(columns: (1fr, auto), align: (left + bottom, right), barcode, stamp-box[受領印]),
  align(right, stamp-box[受領印]),
  align(right, stamp-box(if data.stamp [受領印・収入印紙] else [受領印])),
))
