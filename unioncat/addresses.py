"""Keep the passwords and keys in a partner's address out of everything that people read.

Nothing marks a key in a path, so a segment is taken for one unless it reads as ordinary words.
"""

from __future__ import annotations

import html
import re
import unicodedata
from base64 import b64encode
from dataclasses import dataclass
from functools import lru_cache
from urllib.parse import quote, quote_plus, unquote, unquote_plus

from unioncat import whereabouts
from unioncat.errors import UsageError
from unioncat.messages import Message

MASK = "***"
OAI_ARGUMENTS = frozenset(("verb", "metadataPrefix", "set", "from", "until", "resumptionToken", "identifier"))

_PLACES = frozenset(("host", "origin", "address", "location"))  # the arguments of messages that hold nothing else
_SCHEME = re.compile(r"\s*https?://", re.IGNORECASE)
_HOST = re.compile(r"(\[[^\]]*\]|[^:]*)(:\d*)?\s*")
_ADDRESS_IN_TEXT = re.compile(r"https?://\S*[^\s;]", re.IGNORECASE)

_KEY_WORDS = r"(key|token|secret|pass(word|wd|phrase|code)?|pwd?|auth|sig(nature)?|credential|sess(ion)?id)s?"
_KEY_NAME = re.compile(rf"(x|api|access|auth|app|client|oai|private|secret|user|ws|j|php)*{_KEY_WORDS}")
_KEY_HINT = re.compile(r"key(?!word|note|stone)|token|secret(?!ar)|pass(?!age|au|ion|port)")
_FALSE_HINT = re.compile(r"(tur|mon|don|hoc|joc|whis)key|compass")
_COMMON_WORDS = frozenset(("oai", "oai2", "oai2d", "oai-pmh", "oaipmh", "pmh", "request", "api", "xml", "php", "cgi"))
_WORD = re.compile(r"([A-Za-z]+)(?:\d{1,2}[a-z]?|(?:19|20)\d\d)?|\d{1,4}")
_HUMP = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
_ONE_SOUND = re.compile(r"pmh|sch|[cgpstz]h|ck|n[dgt]|st|([a-z])\1")
_ALMA_INSTITUTION = re.compile(r"\d{2,3}[A-Z]{2,10}(_[A-Z]{2,10}){1,2}")
_ENTITIES = {"&": "amp", "<": "lt", ">": "gt", '"': "quot", "'": "apos"}
_SHORTEST_CERTAIN = 8
_SHORTEST_LONG_KEY = 16
_SHORTEST_FRAGMENT = 4


def shown(address: str) -> str:
    """Return the address as a page, listing or log may show it. Text that is not an http(s) address is unchanged."""
    parts = _parse(address)
    if parts is None:
        return address
    user = f"{MASK}@" if parts.user_info else ""
    query = "" if parts.query is None else "?" + "&".join(map(_shown_pair, parts.pairs))
    fragment = f"#{MASK}" if parts.fragment else ""
    return f"{parts.scheme}{user}{parts.host}{parts.shown_path}{query}{fragment}"


def shown_mistyped(text: str) -> str:
    """Return `shown` for text that was meant as an address, even if its scheme is wrong or missing."""
    if _SCHEME.match(text):
        return shown(text)
    scheme = re.match(r"[^/@?]*:/+|[^/@?.]+//", text)
    if not scheme and not re.match(r"\s*[\w-]+(\.[\w-]+)+(:\d+)?/|.*[@?]", text):
        return text
    start = scheme.end() if scheme else 0
    return text[:start] + shown(f"http://{text[start:]}").removeprefix("http://")


def shown_within(text: str) -> str:
    """Return the text with every http(s) address in it masked."""
    return _ADDRESS_IN_TEXT.sub(lambda found: shown(found[0]), text)


def scrubbed(text: str, address: str) -> str:
    """Return the text without the address's secrets, however they are encoded. A message stays a message."""
    scrubber = _scrubber(address)
    if scrubber is None:
        return text
    if not isinstance(text, Message):
        return scrubber.apply(text)
    return text.with_texts(lambda _, value: scrubbed(value, address)) if text.arguments else text


def hidden(text: str, *locations: str) -> str:
    """Return the text with nothing that says where a source is: no address, host, port or path on a server.

    Whatever looks like one is masked, since a cause may quote a redirect or a partner's error page. The source's
    `locations` add what only they can tell, such as a host without a dot. A message stays a message.
    """
    if isinstance(text, Message) and text.arguments:
        return text.with_texts(lambda name, value: MASK if name in _PLACES else hidden(value, *locations))
    masked = whereabouts.replaced(str(text), MASK, locations)
    for location in locations:
        masked = scrubbed(masked, location)
    return text if masked == text else masked  # an earlier release's cause is loaded as a message without arguments


def certain_secrets(address: str) -> list[str]:
    """Return the password and the named keys, as typed and decoded, if they are too long to occur by chance."""
    parts = _parse(address)
    if parts is None:
        return []
    found = [parts.password, unquote(parts.password)] if len(unquote(parts.password)) >= _SHORTEST_CERTAIN else []
    for name, _, value in (pair.partition("=") for pair in parts.pairs):
        if name in OAI_ARGUMENTS or len(unquote(value)) < _SHORTEST_CERTAIN:
            continue
        # A name such as `collectionKey` may hold an ordinary word, which the records have a right to.
        if _is_key_name(name) or (_hints_at_key(name) and not _is_plain(unquote_plus(value))):
            found += [value, unquote(value), unquote_plus(value)]
    return list(dict.fromkeys(found))


def long_path_keys(address: str) -> list[str]:
    """Return the segments of the path that look like keys, and are too long to be a collection's code."""
    keys = parts.path_keys if (parts := _parse(address)) else []
    return [key for key in keys if len(key) >= _SHORTEST_LONG_KEY and not _is_plain(unquote(key))]


def restored(typed: str, *stored: str) -> str:
    """Return the address that an edit form means: the first stored one that is shown as `typed`, or else `typed`."""
    for address in stored:
        if address and typed.strip() in (address, shown(address)):
            return address
    if MASK in typed and _SCHEME.match(typed):
        raise UsageError(Message("part of this address is hidden as ***; to change it, type the whole address"))
    return typed


def holds_secret(text: str, address: str) -> bool:
    """Return whether the text holds the address's password or something of it that looks like a key."""
    scrubber = _scrubber(address)
    return scrubber is not None and any(pattern.search(text) for pattern in scrubber.secrets)


@dataclass(frozen=True, slots=True)
class _Parts:
    """An address cut into its parts, each as it was typed."""

    scheme: str  # with its ://
    user_info: str
    host: str
    path: str
    query: str | None
    fragment: str

    @property
    def password(self) -> str:
        """Return the password. A user name that stands alone is a token, and so counts as one."""
        user, _, password = self.user_info.partition(":")
        return password or user

    @property
    def pairs(self) -> list[str]:
        return self.query.split("&") if self.query else []

    @property
    def shown_path(self) -> str:
        return "/".join(segment for segment, _ in self._segments())

    @property
    def path_keys(self) -> list[str]:
        """Return the masked parts of the path, less the labels such as `key` that only announce one."""
        hidden = (part for _, parts in self._segments() for part in parts)
        return [part for part in hidden if part not in ("", MASK) and not _is_key_name(part)]

    def _segments(self) -> list[tuple[str, list[str]]]:
        """Return each segment of the path as it is shown, with the parts of it that are masked."""
        values = {unquote(pair.partition("=")[2]) for pair in self.pairs if _shown_pair(pair) != pair}
        secrets = {unquote(secret) for secret in (self.password, *map(_secret_of, self.pairs))}
        segments, announced = [], False
        for segment in self.path.split("/"):
            name, _, parameters = segment.partition(";")
            text = unquote(name)
            suspect = (announced or text in values) and text.lower() not in _COMMON_WORDS
            is_key = bool(text) and (suspect or text in secrets or _hints_at_key(text) or not _is_plain(text))
            hidden = [name] if is_key else []
            if is_key and (labelled := re.fullmatch(r"([A-Za-z_-]+)[=:_-](.+)", name)) and _is_key_name(labelled[1]):
                hidden.append(labelled[2])
            hidden += [each.partition("=")[2] or each for each in parameters.split(";")]
            segments.append(((MASK if is_key else name) + (f";{MASK}" if parameters else ""), hidden))
            announced = _is_key_name(text)
        return segments


def _parse(address: str) -> _Parts | None:
    """Cut up an http(s) address. Unlike `urlsplit` this takes any text, since faulty addresses are shown too."""
    scheme = _SCHEME.match(address)
    if not scheme:
        return None
    rest = address[scheme.end() :]
    authority = re.split(r"[/?#]", rest, maxsplit=1)[0]
    user_info, _, host = authority.rpartition("@")
    if not _HOST.fullmatch(host) and "@" in rest:  # a password with an unescaped / ? or #
        user_info, _, rest = rest.rpartition("@")
        authority = host = re.split(r"[/?#]", rest, maxsplit=1)[0]
    rest, _, fragment = rest[len(authority) :].rstrip().partition("#")
    path, mark, query = rest.partition("?")
    return _Parts(scheme[0], user_info, host, path, query if mark else None, fragment)


def _shown_pair(pair: str) -> str:
    name, _, value = pair.partition("=")
    if name in OAI_ARGUMENTS:
        return pair
    if value.strip("="):
        return f"{name}={MASK}"
    return MASK if _secret_of(pair) else pair


def _secret_of(pair: str) -> str:
    """Return the part of a query's pair that looks like a key, or an empty text."""
    name, _, value = pair.partition("=")
    if name in OAI_ARGUMENTS or MASK in (pair, value):
        return ""
    if not value.strip("="):  # a key without a name, perhaps with the padding of base64
        return "" if _is_plain(unquote_plus(name)) else pair
    text = unquote_plus(value)
    return value if _is_key_name(name) or _hints_at_key(name) or _hints_at_key(text) or not _is_plain(text) else ""


def _is_key_name(name: str) -> bool:
    return len(name) < 40 and bool(_KEY_NAME.fullmatch(re.sub(r"^amp;|[-_.]", "", name.lower())))


def _hints_at_key(text: str) -> bool:
    return bool(_KEY_HINT.search(_FALSE_HINT.sub("", text.lower())))


def _is_plain(text: str) -> bool:
    """Return whether the text reads as words or acronyms, each with at most a short number after it."""
    if _ALMA_INSTITUTION.fullmatch(text):
        return True
    # Accents are dropped, and letters of other scripts only separate words: keys are made in ASCII.
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    words = re.findall(r"[^-_.~ ]+", "".join(" " if c.isalpha() and not c.isascii() else c for c in letters))
    joined = "".join(words)
    numbered = sum(not word.isalpha() and not word.isdigit() for word in words)
    if re.fullmatch(r"[0-9a-fA-F]{8,}", joined) or sum(map(str.isdigit, joined)) > 6 or numbered > 2:
        return False
    matches = [_WORD.fullmatch(word) for word in words]
    if not all(matches):
        return False
    humps = [_HUMP.findall(match[1] or "") for match in matches if match]
    # Random letters of both cases fall into many humps that are short or have no vowel.
    odd = [hump for word in humps if len(word) > 1 for hump in word if len(hump) < 3 or not _has_vowel(hump)]
    unspoken = [hump for word in humps for hump in word if not _has_vowel(hump) and hump.lower() not in _COMMON_WORDS]
    if sum(hump.lower() not in _COMMON_WORDS for hump in odd) > 1 or len("".join(unspoken)) > 7:
        return False
    return all(_is_pronounceable(hump.lower()) for word in humps for hump in word)


def _has_vowel(letters: str) -> bool:
    return any(letter in "aeiouy" for letter in letters.lower())


def _is_pronounceable(letters: str) -> bool:
    if len(letters) < 8:  # an acronym need not be
        return True
    sounds = _ONE_SOUND.sub(lambda found: found[1] or "t", letters)
    if len(letters) > 30 or re.search(r"[^aeiouy]{5}|q[^uia]|[jv][^aeiouylrs]|[^aeiouyn]x[^aeiouym]", sounds):
        return False
    return 4 * len(re.findall(r"[aeiouy]", sounds)) >= len(sounds)


@dataclass(frozen=True, slots=True)
class _Scrubber:
    """Masks one address's secrets in plain text."""

    replacements: tuple[tuple[re.Pattern[str], str], ...]
    secrets: tuple[re.Pattern[str], ...]
    spellings: frozenset[str]  # of the secrets, to recognise one that is cut short

    def apply(self, text: str) -> str:
        for pattern, replacement in self.replacements:
            text = pattern.sub(replacement, text)
        body = text.rstrip(".…'\"”) \n")
        for start in range(max(len(body) - max(map(len, self.spellings), default=0), 0), len(body)):
            before, tail = body[start - 1 : start], body[start:]
            # A few letters may be chance, unless they stand where a value does.
            shortest = 1 if before == "=" else _SHORTEST_CERTAIN if before.isalnum() else _SHORTEST_FRAGMENT
            if len(tail) >= shortest and any(spelling.startswith(tail) for spelling in self.spellings):
                return body[:start] + MASK + text[len(body) :]
        return text


@lru_cache(maxsize=256)
def _scrubber(address: str) -> _Scrubber | None:
    parts = _parse(address)
    if parts is None or shown(address) == address:
        return None
    user, _, password = parts.user_info.partition(":")
    typed = [parts.password, *parts.path_keys, *map(_secret_of, parts.pairs)]
    # What is masked but may be an ordinary word is replaced only where it stands as it does in the address.
    in_place = {unquote(pair): _shown_pair(pair) for pair in parts.pairs if _shown_pair(pair) != pair}
    if parts.shown_path != parts.path:
        in_place[unquote(parts.path)] = parts.shown_path
    if parts.user_info:
        in_place[f"{unquote(parts.user_info)}@"] = f"{MASK}@"
        typed.append(b64encode(_utf8(f"{unquote(user)}:{unquote(password)}")).decode().rstrip("="))
        typed += [] if _is_plain(unquote(user)) else [user]
    secrets = {form for each in typed for form in (each, unquote(each), unquote_plus(each)) if form.strip("* ")}
    ordered = sorted((in_place | dict.fromkeys(secrets, MASK)).items(), key=lambda item: (-len(item[0]), item[0]))
    return _Scrubber(
        tuple((_in_any_encoding(text), replacement.replace("\\", r"\\")) for text, replacement in ordered),
        tuple(map(_in_any_encoding, secrets)),
        frozenset(
            spelling
            for secret in secrets
            for spelling in (secret, quote(_utf8(secret)), quote_plus(_utf8(secret)), html.escape(secret))
        ),
    )


def _in_any_encoding(text: str) -> re.Pattern[str]:
    """Return a pattern for the text with any of its characters percent-encoded, or escaped for XML or JSON."""

    def spellings(character: str) -> str:
        code = ord(character)
        entity = "|".join(filter(None, (f"#0*{code}", f"#x0*{code:x}", _ENTITIES.get(character))))
        percent = "".join(f"%(?:25)*{byte:02x}" for byte in _utf8(character))
        literal = r"[ +]" if character == " " else (r"" if character.isalnum() else r"\\?") + re.escape(character)
        return rf"(?:&(?:amp;)*(?:{entity});|{percent}|\\u{code:04x}|{literal})"

    pattern = "".join(map(spellings, text))
    if len(text) < _SHORTEST_CERTAIN:  # a short secret may be part of any word
        pattern = rf"(?:(?<![a-z0-9])|(?<=%[0-9a-f]{{2}})){pattern}" if text[0].isalnum() else pattern
        pattern += r"(?![a-z0-9])" if text[-1].isalnum() else ""
    return re.compile(pattern, re.IGNORECASE)


def _utf8(text: str) -> bytes:
    return text.encode(errors="replace")
