"""Names put together at random, in towns that do not exist."""

from random import Random
from typing import NamedTuple


class Name(NamedTuple):
    written: str
    kana: str
    latin: str


def _names(text: str) -> list[Name]:
    return [Name(*entry.split("/")) for entry in text.split()]


def _full(family: Name, given: Name) -> Name:
    return Name(f"{family.written} {given.written}", f"{family.kana} {given.kana}", f"{given.latin}.{family.latin}")


_FAMILY = _names("""
    佐藤/サトウ/sato 鈴木/スズキ/suzuki 高橋/タカハシ/takahashi 田中/タナカ/tanaka 伊藤/イトウ/ito
    山本/ヤマモト/yamamoto 中村/ナカムラ/nakamura 小林/コバヤシ/kobayashi 加藤/カトウ/kato 吉田/ヨシダ/yoshida
    佐々木/ササキ/sasaki 山口/ヤマグチ/yamaguchi 松本/マツモト/matsumoto 井上/イノウエ/inoue 木村/キムラ/kimura
    林/ハヤシ/hayashi 齋藤/サイトウ/saito 清水/シミズ/shimizu 森/モリ/mori 池田/イケダ/ikeda 橋本/ハシモト/hashimoto
    阿部/アベ/abe 石川/イシカワ/ishikawa 前田/マエダ/maeda 藤田/フジタ/fujita 岡田/オカダ/okada 後藤/ゴトウ/goto
    長谷川/ハセガワ/hasegawa 村上/ムラカミ/murakami 近藤/コンドウ/kondo 遠藤/エンドウ/endo 青木/アオキ/aoki
    服部/ハットリ/hattori 工藤/クドウ/kudo 菊地/キクチ/kikuchi 五十嵐/イガラシ/igarashi 大久保/オオクボ/okubo
    渡邊/ワタナベ/watanabe 金城/キンジョウ/kinjo 東海林/ショウジ/shoji 廣瀬/ヒロセ/hirose
    勅使河原/テシガワラ/teshigawara
""")
_GIVEN = _names("""
    一郎/イチロウ/ichiro 健/ケン/ken 翔太/ショウタ/shota 大輔/ダイスケ/daisuke 誠/マコト/makoto 拓也/タクヤ/takuya
    浩/ヒロシ/hiroshi 茂/シゲル/shigeru 蓮/レン/ren 悠真/ユウマ/yuma 直樹/ナオキ/naoki 和夫/カズオ/kazuo 亮/リョウ/ryo
    哲也/テツヤ/tetsuya 慎太郎/シンタロウ/shintaro 修/オサム/osamu 隆之/タカユキ/takayuki 純平/ジュンペイ/jumpei
    陽子/ヨウコ/yoko 美咲/ミサキ/misaki 結衣/ユイ/yui さくら/サクラ/sakura 恵子/ケイコ/keiko 裕美/ヒロミ/hiromi
    愛/アイ/ai 真由美/マユミ/mayumi 葵/アオイ/aoi 幸子/サチコ/sachiko 千尋/チヒロ/chihiro 菜々子/ナナコ/nanako
    京子/キョウコ/kyoko 彩/アヤ/aya ひとみ/ヒトミ/hitomi 明日香/アスカ/asuka 節子/セツコ/setsuko 里奈/リナ/rina
""")
# Variant kanji, one of them outside the Basic Multilingual Plane, as real registers have.
RARE_KANJI = Name("髙﨑 𠮷男", "タカサキ ヨシオ", "yoshio.takasaki")
ENGLISH_SPEAKERS = (
    Name("Jane Sample", "ジェーン サンプル", "jane.sample"),
    Name("Liam O'Example", "リアム オイグザンプル", "liam.oexample"),
    Name("Priya Specimen", "プリヤ スペシメン", "priya.specimen"),
    Name("Alex Placeholder", "アレックス プレースホルダー", "alex.placeholder"),
)
_CITIES = {
    "tokyo": ("東京都見本区", "東京都例示市", "神奈川県仮名市", "埼玉県雛形市", "千葉県試作市"),
    "hokkaido": ("北海道見本市", "北海道北雛形市", "北海道例示郡仮名町"),
    "tohoku": ("宮城県見本市", "岩手県例示市"),
    "kansai": ("大阪府見本市", "京都府例示市", "兵庫県雛形市"),
    "chugoku": ("広島県見本市", "岡山県例示市"),
    "kyushu": ("福岡県見本市", "熊本県例示市"),
    "okinawa": ("沖縄県見本市",),
}
_TOWNS = ("ひかり台", "あかり町", "若葉", "水車町", "風見ヶ丘", "こもれび", "本町", "月見坂")
_BUILDINGS = ("みほんハイツ", "メゾン・サンプル", "コーポひながた", "レジデンス例示")


def japanese_names(random: Random, count: int) -> list[Name]:
    return random.sample([_full(family, given) for family in _FAMILY for given in _GIVEN], count)


def address(random: Random, area: str) -> str:
    block = f"{random.randint(1, 6)}-{random.randint(1, 28)}-{random.randint(1, 19)}"
    flat = f" {random.choice(_BUILDINGS)}{random.randint(1, 7)}0{random.randint(1, 8)}" if random.random() < 0.4 else ""
    return f"{random.choice(_CITIES[area])}{random.choice(_TOWNS)}{block}{flat}"
