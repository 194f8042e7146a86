"""The six verbs of OAI-PMH 2.0."""

from __future__ import annotations

import re
from dataclasses import replace
from urllib.parse import quote

from unioncat import formats
from unioncat.catalogue import Catalogue, listing, oai_dc_cache, reading
from unioncat.catalogue.listing import Entries, Listed
from unioncat.errors import NotFoundError
from unioncat.provider.arguments import ProtocolError, Token, checked, period
from unioncat.xmltext import attributes, escape

OAI = "http://www.openarchives.org/OAI/2.0/"

Piece = bytes | memoryview

_ENVELOPE = (
    f'<?xml version="1.0" encoding="UTF-8"?>\n<OAI-PMH xmlns="{OAI}" '
    f'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="{OAI} {OAI}OAI-PMH.xsd">'
)


class Provider:
    def __init__(self, catalogue: Catalogue, offered: dict[str, formats.Format] | None = None) -> None:
        """`offered` replaces the usual formats, by metadata prefix."""
        self.catalogue, self.settings = catalogue, catalogue.settings
        self._offered = offered
        self._scheme = f"oai:{self.settings.repository_id}:"

    def respond(self, pairs: list[tuple[str, str]], base_url: str) -> bytes:
        # Taken before anything is read: a harvester will pass it back as `from`.
        date = self.catalogue.database.safe_response_date()
        arguments: dict[str, str] = {}
        try:
            arguments = checked(pairs)
            verb = arguments["verb"]
            body = [f"<{verb}>".encode(), *self._answer(arguments, base_url), f"</{verb}>".encode()]
        except ProtocolError as error:
            arguments = {} if error.code == "badArgument" else arguments
            body = [f'<error code="{error.code}">{escape(str(error))}</error>'.encode()]
        if "identifier" in arguments:  # echoed as a URI, whatever was sent
            arguments["identifier"] = re.sub(r"^(?!oai:\w)", "urn:", quote(arguments["identifier"], ":/~"))
        echo = attributes({**arguments})
        head = f"{_ENVELOPE}<responseDate>{date}</responseDate><request{echo}>{escape(base_url)}/oai</request>"
        return b"".join([head.encode(), *body, b"</OAI-PMH>"])

    def _answer(self, arguments: dict[str, str], base_url: str) -> list[Piece]:
        match arguments["verb"]:
            case "Identify":
                return [self._identify(base_url).encode()]
            case "ListMetadataFormats":
                return [self._formats(arguments.get("identifier")).encode()]
            case "ListSets":
                return [self._sets(arguments.get("resumptionToken")).encode()]
            case "GetRecord":
                id = self._item(arguments["identifier"]).id
                return [self._written([id], self._format(arguments["metadataPrefix"]), base_url)[id]]
            case _:
                return self._list(arguments, base_url)

    def _identify(self, base_url: str) -> str:
        settings = self.settings
        return (
            f"<repositoryName>{escape(settings.name)}</repositoryName><baseURL>{escape(base_url)}/oai</baseURL>"
            f"<protocolVersion>2.0</protocolVersion><adminEmail>{escape(settings.contact)}</adminEmail>"
            f"<earliestDatestamp>{self.catalogue.database.clock().created}</earliestDatestamp>"
            "<deletedRecord>persistent</deletedRecord><granularity>YYYY-MM-DDThh:mm:ssZ</granularity>"
            f'<compression>gzip</compression><description><oai-identifier xmlns="{OAI}oai-identifier" '
            f'xsi:schemaLocation="{OAI}oai-identifier {OAI}oai-identifier.xsd"><scheme>oai</scheme>'
            f"<repositoryIdentifier>{settings.repository_id}</repositoryIdentifier><delimiter>:</delimiter>"
            f"<sampleIdentifier>{self._scheme}source.123</sampleIdentifier></oai-identifier></description>"
        )

    def _format(self, prefix: str) -> formats.Format:
        if self._offered is not None:
            found = self._offered.get(prefix)
        else:
            found = formats.get(prefix) if prefix in formats.names() else None
        if found is None or not found.namespace:
            raise ProtocolError("cannotDisseminateFormat", "ListMetadataFormats names the formats on offer.")
        return found

    def _formats(self, identifier: str | None) -> str:
        if identifier:
            self._item(identifier)
        return "".join(
            f"<metadataFormat><metadataPrefix>{prefix}</metadataPrefix><schema>{form.schema}</schema>"
            f"<metadataNamespace>{form.namespace}</metadataNamespace></metadataFormat>"
            for prefix, form in (self._offered or {name: formats.get(name) for name in formats.names()}).items()
            if form.namespace
        )

    def _sets(self, token: str | None) -> str:
        if token:
            raise ProtocolError("badResumptionToken", "The sets come on one page.")
        titles = {each.name: each.title.zh for each in reading.collections(self.catalogue)}
        if not (names := listing.set_names(self.catalogue)):
            raise ProtocolError("noSetHierarchy", "There are no sources yet.")
        return "".join(f"<set><setSpec>{n}</setSpec><setName>{escape(titles.get(n, n))}</setName></set>" for n in names)

    def _item(self, identifier: str) -> Listed:
        try:
            if identifier.startswith(self._scheme):
                return reading.listed(self.catalogue, identifier.removeprefix(self._scheme))
        except NotFoundError:
            pass
        raise ProtocolError("idDoesNotExist", "No record has this identifier.")

    def _list(self, arguments: dict[str, str], base_url: str) -> list[Piece]:
        history = self.catalogue.database.clock().catalogue_id
        resumed = "resumptionToken" in arguments
        if resumed:
            token, start = Token.read(arguments["resumptionToken"], history), None
        else:
            start, end = period(arguments)
            token = Token(arguments["metadataPrefix"], arguments.get("set", ""), 0, end or "", 0, 0, history)
        try:
            form = self._format(token.prefix)
        except ProtocolError:
            if resumed:
                raise ProtocolError("badResumptionToken", "This token was not issued here.") from None
            raise
        window = listing.window(self.catalogue, start, token.until or None, token.set_spec or None)
        window = window and replace(window, after=max(window.after, token.after))
        whole = arguments["verb"] == "ListRecords"
        from_cache = whole and self._offered is None and form.name == oai_dc_cache.PREFIX
        limit = self.settings.page_size
        page = window and listing.entries(self.catalogue, window, limit, base_url if from_cache else None)
        if not window or not page or not page.numbers:
            raise ProtocolError("noRecordsMatch", "No record matches.")
        items, more = page.numbers, page.more
        body: list[Piece]
        body = self._records(page, form, base_url) if whole else [self._header(*page.headers[seq]) for seq in items]
        if more or resumed:
            cursor = token.cursor + len(items)
            size = max(token.size or listing.count(self.catalogue, window), cursor + more) if more else cursor
            following = replace(token, after=items[-1], cursor=cursor, size=size) if more else ""
            place = f'completeListSize="{size}" cursor="{token.cursor}"'
            body.append(f"<resumptionToken {place}>{following}</resumptionToken>".encode())
        return body

    def _header(self, id: str, source: str, datestamp: str, published: bool) -> bytes:
        return oai_dc_cache.header(self._scheme + id, source, datestamp, published)

    def _records(self, page: Entries, form: formats.Format, base_url: str) -> list[Piece]:
        wanted = [header.id for header in page.headers.values() if header.published]
        written = self._written(wanted, form, base_url) if wanted else {}
        opening = oai_dc_cache.opening(self._scheme)
        body: list[Piece] = []
        for seq in page.numbers:
            if header := page.headers.get(seq):
                body.append(written.get(header.id) or b"<record>%b</record>" % self._header(*header))
            else:
                body += opening, page.cached[seq]
        return body

    def _written(self, ids: list[str], form: formats.Format, base_url: str) -> dict[str, bytes]:
        """Write each record as it stands now, which may be later than the page was read."""
        context, origins = reading.context(self.catalogue, base_url), listing.origins(self.catalogue, ids)
        written = {}
        for id, item in listing.whole(self.catalogue, ids).items():
            header = self._header(id, item.source, item.datestamp, item.record is not None)
            rest = oai_dc_cache.body(form.record(item.record, context), origins.get(id)) if item.record else b""
            written[id] = b"<record>%b%b</record>" % (header, rest)
        return written
