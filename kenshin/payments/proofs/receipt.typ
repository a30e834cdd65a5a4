#import "proof.typ": *
#show: sheet

#top-part[領収金額]
#grid(
  columns: (1fr, auto), align: horizon,
  pad(y: 2mm)[但し、#(data.purpose)として、上記の金額を#if data.by_card [クレジットカードにより]領収いたしました。],
  if data.stamp {
    box(
      width: 25mm, height: 28mm, stroke: (paint: muted, thickness: 0.5pt, dash: "dashed"),
      align(center + horizon, note[収入印紙\ （書面で交付\ する場合）]),
    )
  },
)

#facts((
  ("領収日", data.paid_on),
  ("お支払方法", data.method),
  ("お客さま番号", data.customer),
  ..if data.refunds.len() > 0 { (("お支払金額", [#data.received 円]),) },
  ..data.refunds.map(((label, day, yen)) => (label, [#yen 円（#day）])),
))

= 内訳
#money-table(
  (52mm, 36mm, 1fr, 24mm), ("内容", "請求書番号", "ご使用場所", "金額（円）"), data.uses, (("合計", data.amount),),
)

#bottom-part(
  if data.refunds.len() > 0 [領収金額は、お支払金額からご返金を差し引いた額です。],
  if data.by_card [クレジットカードによるお支払いのため、収入印紙は貼付しておりません。],
  [領収書番号が同じものは、同一のお支払いの領収書です。発行日の新しいものが有効です。],
  [金融機関やコンビニエンスストアの受領証をお持ちの場合は、二重に計上されないようご注意ください。],
)
