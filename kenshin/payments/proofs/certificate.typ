#import "proof.typ": *
#show: sheet

#top-part[お支払金額の合計]
#pad(y: 2mm)[電気料金等について、下記のとおりお支払いいただいたことを証明いたします。]

#facts((
  ("対象期間", data.period),
  ("お客さま番号", data.customer),
  ..if data.place != "" { (("ご使用場所", data.place),) },
))

// What a payment was used for. Each part has its amount only if there are several.
#let uses(parts) = grid(
  columns: (1fr, auto), column-gutter: 3mm, row-gutter: 6pt, align: (left, right),
  ..parts.map(((subject, detail, yen)) => ([#subject　#note(detail)], if parts.len() > 1 { note(yen) })).flatten(),
)

= お支払いの明細
#money-table(
  (29mm, 30mm, 1fr, 24mm), ("お支払日", "お支払方法", "内容・請求書番号", "金額（円）"),
  data.rows.map(((day, method, parts, yen)) => (day, method, uses(parts), yen)),
  (
    ..if data.refunded != "" { (("お支払い", data.received), ("ご返金", data.refunded)) },
    ("合計", data.amount),
  ),
)

#bottom-part(
  [お支払日が対象期間内のものを記載しています。ご返金は、返金した日の属する年で差し引いています。],
  if data.unconfirmed [コンビニエンスストアからの確定の連絡を待っているお支払いは、含んでおりません。],
  [本書はお支払いの事実を証明するもので、領収書ではありません。],
)
