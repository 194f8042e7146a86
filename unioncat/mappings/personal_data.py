"""Notice personal data in a value, or in the name of a field."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from unioncat import han
from unioncat.messages import Message

TELEPHONE = Message("a telephone number")
IDENTITY = Message("an identity number")
EMAIL = Message("an e-mail address")
ADDRESS = Message("a street address")
ACCOUNT = Message("a bank account or card number")

# Most values have none of these, and need no closer look.
_SUSPECT = re.compile(r"[@＠號号]|\d(?:(?:[\s().（）．\-－‐‑–−ー]{0,2}\d){5}|[-－‐−ー番]\d|,? [A-Z])")
_MANY_DIGITS = re.compile(r"\d(?:[ ().-]{0,2}\d){5}")
_DASHES = re.compile("[‐‑‒–—−ー]")
_NOT_PERSONAL = re.compile(
    r"(?i)(?:https?://|\b(?:urn|doi|ark|oai|hdl):)[!-~]+|IS[BS]N(?:-1[03])?[ :]*[\dX -]+|第 ?[A-Z]?[\d-]{7,} ?[號号]"
    r"|(?<![A-Z0-9_.@-])[A-Z0-9_.@-]{1,80}\.(?:jpe?g|png|tiff?|gif|pdf|mp[34]|wav)\b"
)


def _alone(pattern: str) -> re.Pattern[str]:
    """Compile a pattern for a number that is no part of a longer code."""
    return re.compile(rf"(?<![A-Za-z0-9_])(?<![A-Za-z0-9][-.])(?:{pattern})(?![A-Za-z0-9_]|[-.]\d)", re.VERBOSE)


def _labelled(labels: str, number: str) -> re.Pattern[str]:
    return re.compile(rf"(?i)(?:{labels})(?:[字號号碼码番為为是は\W]|no\b|number){{0,6}}(?:{number})")


_EMAIL = re.compile(r"[A-Za-z0-9_]@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)*\.[A-Za-z]{2,}")
_LABELLED = {
    TELEPHONE: _labelled(
        r"[電电][話话]|手[機机]|[傳传]真|携帯|市話|\btel\b|phone|\bmobile|\bfax",
        r"(?!(?:1[89]|20)\d\d[-. ](?:\d\d?[-. ]|(?:19|20)?\d\d\b))\d(?:[ ().-]{0,2}\d){6}",
    ),
    IDENTITY: _labelled(
        r"身[分份][證証证]|居留[證証证]|[護护]照|旅券|パスポ.ト|マイナンバ|個人番号|免許証"
        r"|passport|\bssn|social security",
        r"[A-Z]{0,2}\d(?:[ -]?\d){5}",
    ),
    ACCOUNT: _labelled(
        r"[帳賬帐账][號号戶户]|口座(?:番号)?(?:\W*普通)?|卡[號号]|信用卡|\biban|\baccount|credit card",
        r"(?:[A-Z]{2})?(?!(?:1\d|20)\d\d-\d{2,4}\b)\d(?:[ -]?\d){6}",
    ),
}
_TELEPHONE = _alone(
    r"""09\d\d[ -]?\d{3}[ -]?\d{3} | 09\d\d[ .-]\d\d[ .-]\d\d[ .-]\d\d | 09\d\d\.\d{3}\.\d{3}  # mobiles: Taiwan
    | 0[5789]0[ -]\d{4}[ -]?\d{4} | 0[789]0[1-9]\d{7}  # Japan
    | 1[3-9]\d[ -]\d{4}[ -]\d{4} | 1[3-8]\d{9}  # China
    | \(?\+\d{1,3}(?:[ ()-]{0,2}\d){7,12} | 886[ -]\d(?:[ -]?\d){7,8}
    | \(0[1-9]\d{0,2}\)[ -]?\d{2,4}[ -]?\d{4}
    | (?:\([2-9]\d\d\)[ ]?|[2-9]\d\d-)[2-9]\d\d-\d{4} | 07\d{3}[ ]\d{6}"""
)
_LANDLINE = _alone(r"0[1-9]\d{0,3}[ -](\d{1,4}[ -]\d{4}|\d{6,8})")
_TAIWAN_ID = _alone(r"[A-Za-z][1289]\d{8} | [A-Z][A-D]\d{8}")
_YEAR_AND_SERIAL = re.compile(r"[A-Za-z](?:19[5-9]\d|20(?!00)[0-3]\d)\d{5}|[A-Z]{2}\d{8}")
_CHINA_ID = _alone(r"[1-8]\d{5}(?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d{4}[\dXx]")
_MY_NUMBER = _alone(r"(?<!\d[ ])(?!(?:1\d|20)\d\d[ ](?:1\d|20))\d{4}[ ]\d{4}[ ]\d{4}(?![ ]\d)")
_CARD = _alone(r"[3-6]\d{3}(?:[ -]\d{4}){3} | (?P<bare>(?:4\d|5[1-5]|62)\d{14})")
_NUMERAL = "[0-9一二三四五六七八九十百〇零]{1,5}"
_ADDRESS_HINT = re.compile("號|号|〒|丁目|市|区|町|村|St|Rd|Road|Ave|Lane|Ln|Dr|Boulevard|Blvd")
_ADDRESS = re.compile(
    rf"""(?:(?<![鐵铁鉄公線线航電电網])路|街|大道|胡同)[ ]?(?:{_NUMERAL}[ ]?[段巷弄][ ]?){{0,3}}
      \d+(?:[之-]\d+)?[ ]?[號号]
    | [縣县市區区][^\W\d]{{1,10}}[路街](?:{_NUMERAL}[段巷弄]){{0,3}}{_NUMERAL}[號号]
    | {_NUMERAL}[鄰巷弄][^\W\d]{{0,6}}\d+(?:[之-]\d+)?[號号] | [鄉乡鎮镇][^\W\d]{{1,6}}[村里][^\W\d]{{0,4}}\d+[號号]
    | 〒[ ]?\d{{3}}-?\d{{4}} | 丁目[ ]?\d+(?:-\d|番地?\d+号)
    | [都道府県][^\W\d]{{1,8}}[市区町村][^\W\d]{{0,8}}\d{{1,2}}-\d{{1,3}}-\d
    | \bNo\.[ ]?\d+,[ ].{{0,40}}\b(?:Rd|Road|St|Street)\b
    | \b\d{{1,5}},?[ ](?:[A-Z][\w.]*[ ]){{1,3}}(?:Street|St|Road|Rd|Avenue|Ave|Lane|Ln|Drive|Dr|Boulevard|Blvd)\b
      .{{0,40}}?\b(?:(?:Apt|Flat|Suite)\b|[A-Z]{{2}},?[ ]\d{{5}}\b|[A-Z]{{1,2}}\d\w?[ ]\d[A-Z]{{2}}\b)""",
    re.VERBOSE,
)


def kind_of(value: str) -> Message | None:
    """Return what in the value looks like personal data, as a short noun phrase, or None if nothing does."""
    if not _SUSPECT.search(value):
        return None
    text = _DASHES.sub("-", unicodedata.normalize("NFKC", value))
    if "@" in text and _EMAIL.search(_NOT_PERSONAL.sub(" ", text)):
        return EMAIL
    if _ADDRESS_HINT.search(text) and _ADDRESS.search(text):
        return ADDRESS
    text = _NOT_PERSONAL.sub(" ", text).strip() if _MANY_DIGITS.search(text) else ""
    if not _MANY_DIGITS.search(text):
        return None
    for kind, pattern in _LABELLED.items():
        if pattern.search(text):
            return kind
    if _TELEPHONE.search(text) or any(_is_landline(found, text) for found in _LANDLINE.finditer(text)):
        return TELEPHONE
    if any(not found["bare"] or _passes_luhn(found["bare"]) for found in _CARD.finditer(text)):
        return ACCOUNT
    if any(map(_is_taiwan_id, _TAIWAN_ID.findall(text))) or _CHINA_ID.search(text) or _MY_NUMBER.search(text):
        return IDENTITY
    return None


def _is_landline(found: re.Match[str], text: str) -> bool:
    """Return whether the digits are as many as a line's. A padded number that stands alone is a shelf mark."""
    return 9 <= sum(map(str.isdigit, found[0])) <= 12 and not (found[1][0] == "0" and found[0] == text)


def _is_taiwan_id(code: str) -> bool:
    """Return whether the code is an identity number. One that could be a year and a serial needs its check digit."""
    if not _YEAR_AND_SERIAL.fullmatch(code):
        return True
    letters = "ABCDEFGHJKLMNPQRSTUVXYWZIO"
    second = str(letters.index(code[1])) if code[1].isalpha() else code[1]
    digits = f"{letters.index(code[0].upper()) + 10}{second}{code[2:]}"
    return sum(int(d) * w for d, w in zip(digits, (1, 9, 8, 7, 6, 5, 4, 3, 2, 1, 1), strict=True)) % 10 == 0


def _passes_luhn(digits: str) -> bool:
    return sum(sum(divmod(int(d) * (1 + place % 2), 10)) for place, d in enumerate(reversed(digits))) % 10 == 0


_NAMES = {
    EMAIL: r"\be\W?mail 電子郵件 電郵 信箱 郵箱 メール",
    TELEPHONE: r"phone \btel\b \bmobile\b \bfax\b 電話 手機 傳真 携帯",
    IDENTITY: r"""passport \bssn\b (national|personal|identity|resident)\W?(id|card|no|number)\b \bid\Wcard
        身[分份][證証] 居留證 護照 旅券 マイナンバー 個人番号 學號 證件號""",
    ACCOUNT: r"\bbank\b \biban\b credit\Wcard 帳號 賬號 帳戶 口座 卡號",
    ADDRESS: r"""(?<!web\W)(?<!ip\W)(?<!url\W)(?<!image\W)address post(al)?\W?code \bzip\b
        (?<![圖片像絡頁接結])地址 住址 住所 戶籍 通訊處 居住地 郵遞區號 郵便番号 郵編""",
    Message("a date of birth"): r"birthday date\Wof\Wbirth birth\W?date \bdob\b 生日 出生日 出生年月 生年月日",
    Message("the name of a donor, a lender or a contact"): r"""donor donated \bgiver lender borrower vendor seller
        depositor contact next\Wof\Wkin received\W?from \brecfrom 捐贈[者人] 捐[者人] 捐獻[者人]
        寄[贈存託藏][者人] 贈與[者人] 出借[者人] 借[用閱展][者人] 賣[方家] 出售[者人]
        原持有[者人] [聯連][絡繫系] 家屬 遺族 申請[者人]""",
}


@lru_cache(maxsize=1)
def _name_patterns() -> dict[Message, re.Pattern[str]]:
    return {kind: name_pattern(words) for kind, words in _NAMES.items()}


def name_pattern(words: str) -> re.Pattern[str]:
    """Compile alternatives that are separated by white space, to be searched for in `name_words`."""
    return re.compile("|".join(word if word.isascii() else han.fold(word) for word in words.split()))


def name_words(name: str) -> str:
    """Return a name as folded words, so that `purchasePrice` and `purchase_price` are the same."""
    spaced = re.sub(
        r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})|[_@]", " ", unicodedata.normalize("NFKC", name)
    )
    return " ".join(han.fold(spaced).lower().split())


def name_suggests(field_name: str) -> Message | None:
    """Return the personal data that a field of this name is likely to hold, or None."""
    words = name_words(field_name)
    return next((kind for kind, pattern in _name_patterns().items() if pattern.search(words)), None)
