"""What a value shows about itself. Patterns that a draft may copy into `withheld_if` are kept as text."""

from __future__ import annotations

import re

from unioncat.mappings.personal_data import kind_of
from unioncat.messages import Message

_SHOW = "公[開开]|外流|提供[閱阅]|[調调][閱阅]|[開开]放|上[網网線线]|對外|对外|[發发][布佈]|掲載"
# These restrict a record wherever they stand in a value.
PHRASE = (
    rf"(?i)(?:[不勿]|禁止|[暫暂][緩缓]|停止)[可得予宜能要再便]?(?:同意|願意?)?(?:{_SHOW})(?![審审的])|非公[開开]|非開示"
    r"|(?:公開|閲覧|掲載|利用)(?:は?不可|禁止|停止|しない|[をは]控)|部外秘|[僅仅只][供限](?:[內内]部|[館馆][內内])|限[閱阅]"
    r"|\b(?:do not|don.t|not to be|not for(?: the)?|must not be) (?:publi|releas|share|disclos)|\bnot public\b"
    r"|\b(?:staff|internal)(?: use)? only|\b(?:closed|restricted|sealed|embargo(?:ed)?) (?:until|till|for \d)"
)
# These do so only where they stand apart, as a stamp does.
MARK = (
    r"(?i)(?:^|[(（\[【〔※*,，;；。:：]|\s-)\s*(?:[極极絕绝]?[機机]密|保密|密件|未公[開开]|未[開开]放|限制(?:公[開开]|[開开]放|使用)"
    r"|[內内]部(?:使用|限定|文件|[資资]料)|restricted(?: access)?|confidential|embargo(?:ed)?|withheld)"
    r"\s*(?:$|[(（)）\]】〕*,，;；。.:：至]|-\s)|(?:^|[(（\[【])(?:[內内]部|private|internal|closed)(?:$|[)）\]】])"
)
# And these in a remark, which is about the record and not about history.
REMARK = (
    rf"(?i)(?:[未待]|限制|部[分份]|一部|[後后][始方才再]?[可能]?)(?:{_SHOW})|[機机保]密|個資|个人信息|個人情報|[隱隐]私|要審査"
    r"|不同意|封存|不提供|reading room only|keep (?:\w+ ){0,3}off\b"
    r"|^(?:pending|on hold|under review|待[審审]|[審审]核中)"
    r"|下架|撤下|未授[權权]|閲覧制限|利用制限|(?<!no )(?<!not )\b(?:restrict(?:ed|ion)|confidential|embargo|withh[eo]ld"
    r"|sensitive|suppress|keep (?:\w+ )?private|not (?:\w+ ){0,3}(?:online|web))|^(?:closed|private|draft|hidden|草稿)"
)
_SUM = r"(?:[$€£¥￥]|NTD?|TWD|USD|RMB|JPY|新[臺台]幣|人民币)\s?\d|(?:\d[\d,]{3,}|\d\s?[萬万])\s?[元円]"
_BUYING = r"[購购][入得買买價价置藏]|收[購购]|purchased|bought|acquired for"
# A remark for the office, a valuation or a shelf, in a field that would otherwise be public.
INTERNAL = (
    r"(?i)(?:^|[(（\[【〔※;；。])\s*(?:[內内]部(?:[備备附]?[註注][記记]?|[參参]考|[覆複复]核|メモ|用?\s*(?:$|[:：)）\]】〕]))"
    r"|(?:internal|staff|private)(?: notes?| use)?\s*[:)\]])"
    r"|(?:捐[贈赠][人者]|寄贈者|[聯联連][絡络系繫][人先]|donor|contact)\s*[:：]"
    r"|(?:[估鑑鉴][價价值]|保[額额]|保[險险](?:金?[額额]|[價价]值?)|評価額|[購购]入?[價价価]|insured"
    r"|insurance value|appraised|valuation|valued at|purchase price)\D{0,8}(?:\d[\d,]{3}|\d+\s?[萬万])"
    rf"|(?:{_BUYING}).{{0,12}}(?:{_SUM})|(?:{_SUM}).{{0,12}}(?:{_BUYING})|NT\$\s?\d"
    r"|(?:[庫库]房|収蔵庫)\W?[A-Z\d].{0,6}[櫃柜架棚]"
)
_PRIVATE_ADDRESS = re.compile(
    r"(?i)\\\\\w|\b[a-z]:\\|file://|https?://(?:[^/\s]*@|(?:localhost|10\.\d|127\.\d|192\.168\.|172\.(?:1[6-9]|2\d|3[01])\.)"
    r"|[\w.-]+\.(?:local|lan|internal)\b(?!\.)|intranet|\S*[?&](?:token|password|api_?key)=)"
)
# From the narrowest to the widest, what a rule can look for to find a value in which `kind_of` found something.
_TRACES = (
    r"\w[@＠]\w",
    r"(?<!\d)[0０+＋]\d(?:\W{0,2}\d){7}",
    r"[A-Za-zＡ-Ｚ]\d{8}|\d{11}",
    r"[路街道段巷弄鄰村里同]\s*[\w-]{1,8}\s*[號号]|丁目|〒",
    r"\d(?:[\Wー]{0,2}\d){5}",
    r"[\d@＠號号]|\\|://",
)
# What stands in for `alarm` in the records that were not read.
UNREAD = (*_TRACES[:4], INTERNAL)

OFFICE_MATTER = Message("a price, a shelf or an internal remark")
WEB_ADDRESS = re.compile(r"(?i)https?://\S+")
IMAGE = re.compile(r"(?i).*\.(?:jpe?g|png|gif|webp|tiff?|jp2)(?:[?#]\S*)?")
MONEY = re.compile(
    r"(?i)(?:[$€£¥￥]|(?:NT|US|HK)\$|NTD?|TWD|USD|EUR|RMB|JPY|新[臺台]幣)\s?[\d,.]+\s?[萬万]?元?|[\d,.]+\s?[萬万]?[元円]"
)
SHELF = re.compile(
    r"(?i)[庫库]房|[收収典][藏蔵][庫库室]|[書书][庫库]|[櫃柜棚架箱]\W?[A-Z\d]|[A-Z\d]\W?[號号]?[櫃柜棚架箱庫库]|^[A-Z]{1,2}-?\d[\d-]*$"
    r"|\b(?:storage|store ?room|vault|shelf|cabinet|drawer|(?:box|room|rack|bay) [A-Z]?\d)"
)
LICENCE = re.compile(
    r"(?i)(?:創用\s?)?CC[ -]?(?:0|BY(?:[ -](?:NC|ND|SA))*)(?:[ -]\d\.\d)?(?: TW)?|PDM|public domain"
    r"|https?://(?:creativecommons|rightsstatements)\.org/\S+"
)
MEASUREMENT = re.compile(r"(?i)[\d.]+(?:\s?(?:cm|mm|公分)?\s?[x×*]\s?[\d.]+){1,2}\s?(?:cm|mm|公分|厘米|in\.?)")
_SURNAMES = (
    "陳陈林黃黄張张李王吳吴劉刘蔡楊杨許许鄭郑謝谢郭洪曾邱廖賴赖周徐蘇苏葉叶莊庄"
    "呂吕江何蕭萧羅罗高潘簡朱鍾彭游詹胡施沈余趙赵盧梁孫孙馬马某"
)
PERSONAL_NAME = re.compile(
    rf"[{_SURNAMES}][一-鿿○〇]{{1,2}}(?<![碗盤盘瓶杯壺壶罐圖图像鏡镜爐炉鼎硯砚盒書书港橋桥廟庙寺])|.{{1,4}}(?:先生|女士|小姐|様)"
    r"|(?:佐藤|鈴木|高橋|田中|伊藤|渡辺|山本|中村|小林|加藤|吉田|山田) ?\w{1,3}"
)
WESTERN_NAME = re.compile(r"[A-Z][a-z]+,?(?: [A-Z][a-z]*\.?){1,2}")
KIND_OF_THING = re.compile(
    r"(?i)[碗盤盘瓶杯壺壶罐圖图図像鏡镜爐炉鼎硯砚盒軸轴卷巻冊册帖函簿誌志契狀状]\W*$|照片|寫真|写真|明信片|絵葉書|合影|書信|日記|手稿|屏風"
    r"|\b(?:letters?|map|portrait|photograph|view|vase|bowl|diary|postcard|drawing|poster|plan) (?:of|from|to|with)\b"
)

_RESTRICTING = {pattern: re.compile(pattern) for pattern in (PHRASE, MARK, REMARK)}
_INTERNAL = re.compile(INTERNAL)
# A quick search for one of these spares nearly every value the slow patterns, each of which needs one.
_RESTRICTING_HINT = re.compile(
    "|".join(
        """公開 公开 開放 开放 開示 密 閱 阅 閲 秘 上網 上网 上線 上线 發布 發佈 发布 发佈 掲載 對外 对外 內部 内部 館內
        館内 馆內 馆内 利用 限制 個資 個人 个人 隱私 隐私 審査 下架 撤下 外流 封存 不同意 不提供 待審 待审 核中 pending
        hold review only keep 未授 草稿 publi releas share clos staff intern restrict seal embargo confid withh private
        sensit suppress online web draft hidden""".split()  # noqa: SIM905
    )
)
_INTERNAL_HINT = re.compile(
    "|".join(
        r"""內部 内部 購 购 估 鑑 鉴 捐 寄贈 聯 联 連 保額 保额 保險 保险 評価 庫房 库房 収蔵庫 nt\$ intern staff
        private donor contact insur apprais valu purchas bought acquir""".split()  # noqa: SIM905
    )
)


def restricting_patterns(value: str) -> list[str]:
    """Return those of `PHRASE`, `MARK` and `REMARK` that the value holds."""
    if not _RESTRICTING_HINT.search(value.lower()):
        return []
    return [text for text, pattern in _RESTRICTING.items() if pattern.search(value)]


def alarm(value: str) -> tuple[Message, str] | None:
    """Return what is personal or internal in the value, if anything is, and a pattern that finds such values."""
    kind = kind_of(value)
    if not kind and _INTERNAL_HINT.search(value.lower()) and _INTERNAL.search(value):
        return OFFICE_MATTER, INTERNAL
    if not kind and ("://" in value or "\\" in value) and _PRIVATE_ADDRESS.search(value):
        kind = OFFICE_MATTER
    return (kind, next((trace for trace in _TRACES if re.search(trace, value)), r"\S")) if kind else None
