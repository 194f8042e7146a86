"""A small OAI-PMH partner on loopback. Tests change its `items`, or set `spoil` to make it misbehave."""

import threading
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit
from xml.sax.saxutils import escape

OAI = "http://www.openarchives.org/OAI/2.0/"
DC = "http://purl.org/dc/elements/1.1/"


@dataclass
class Item:
    title: str
    datestamp: str = "2020-01-01T00:00:00Z"
    deleted: bool = False
    sets: tuple = ()
    raw: str = ""  # sent after the title as it stands, well-formed or not
    about: str = ""


@dataclass
class Request:
    path: str
    arguments: dict
    headers: dict

    @property
    def page(self):
        """The page asked for, counted from 1; 0 if this is not a ListRecords request."""
        return self.list_page if self.arguments.get("verb") == "ListRecords" else 0

    @property
    def list_page(self):
        """The same for ListIdentifiers too."""
        if self.arguments.get("verb") not in ("ListRecords", "ListIdentifiers"):
            return 0
        number = self.arguments.get("resumptionToken", "1").rpartition("/")[2]
        return int(number) if number.isdigit() else 0


@dataclass
class Answer:
    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    pause: float = 0  # seconds between bytes


def identifier(number):
    return f"oai:example.org:{number}"


class Partner:
    def __init__(self, count=7, page_size=3):
        self.items = {identifier(n): Item(f"題本第{n}件") for n in range(1, count + 1)}
        self.page_size = page_size
        self.granularity = "YYYY-MM-DDThh:mm:ssZ"
        self.clock = None  # a fixed responseDate, if set
        self.spoil = lambda request, answer: answer
        self.requests = []
        self.lists = {}  # clear it to let every token die
        self.url = ""

    def now(self):
        return self.clock or f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"

    def titles(self):
        return {key: item.title for key, item in self.items.items() if not item.deleted}

    def __call__(self, request):
        self.requests.append(request)
        return self.spoil(request, self.answer(request))

    def answer(self, request):
        verb = request.arguments.get("verb")
        if verb in ("ListRecords", "ListIdentifiers"):
            return self.listing(request)
        if verb == "GetRecord":
            key = request.arguments.get("identifier")
            if key not in self.items:
                return self.error("idDoesNotExist")
            return self.document(f"<GetRecord>{self.record(key)}</GetRecord>")
        specs = sorted({spec for item in self.items.values() for spec in item.sets})
        if verb == "ListSets" and not specs:
            return self.error("noSetHierarchy")
        content = {
            "Identify": "<repositoryName>範例檔案館</repositoryName><adminEmail>oai@example.org</adminEmail>"
            f"<deletedRecord>persistent</deletedRecord><granularity>{self.granularity}</granularity>",
            "ListMetadataFormats": "<metadataFormat><metadataPrefix>oai_dc</metadataPrefix></metadataFormat>",
            "ListSets": "".join(f"<set><setSpec>{s}</setSpec><setName>{s.title()}</setName></set>" for s in specs),
        }
        return self.document(f"<{verb}>{content[verb]}</{verb}>") if verb in content else self.error("badVerb")

    def listing(self, request):
        arguments = request.arguments
        if "resumptionToken" in arguments:
            name = arguments["resumptionToken"].rpartition("/")[0]
            if name not in self.lists:
                return self.error("badResumptionToken")
        elif arguments.get("metadataPrefix") != "oai_dc":
            return self.error("cannotDisseminateFormat")
        elif len(arguments.get("from", "")) > len(self.granularity):
            return self.error("badArgument")
        else:
            name = f"list {len(self.requests)}+&="
            self.lists[name] = self.select(arguments)
        keys, end, verb = self.lists[name], request.list_page * self.page_size, arguments["verb"]
        if not keys:
            return self.error("noRecordsMatch")
        entry = self.record if verb == "ListRecords" else self.header
        entries = "".join(entry(key) for key in keys[end - self.page_size : end] if key in self.items)
        token = escape(f"{name}/{request.list_page + 1}") if end < len(keys) else ""
        place = f'completeListSize="{len(keys)}" cursor="{end - self.page_size}"'
        return self.document(f"<{verb}>{entries}<resumptionToken {place}>{token}</resumptionToken></{verb}>")

    def select(self, arguments):
        start, end = arguments.get("from", ""), arguments.get("until", "9999")
        return [
            key
            for key, item in self.items.items()
            if start <= item.datestamp and item.datestamp[: len(end)] <= end
            if arguments.get("set") in (None, *item.sets)
        ]

    def header(self, key):
        item = self.items[key]
        stamp = item.datestamp[: len(self.granularity)]
        status, specs = ' status="deleted"' * item.deleted, "".join(f"<setSpec>{spec}</setSpec>" for spec in item.sets)
        return f"<header{status}><identifier>{escape(key)}</identifier><datestamp>{stamp}</datestamp>{specs}</header>"

    def record(self, key):
        item, header = self.items[key], self.header(key)
        if item.deleted:
            return f"<record>{header}</record>"
        about = f"<about>{item.about}</about>" if item.about else ""
        return (
            f'<record>{header}<metadata><oai_dc:dc xmlns:oai_dc="{OAI}oai_dc/" xmlns:dc="{DC}">'
            f"<dc:title>{escape(item.title)}</dc:title>{item.raw}</oai_dc:dc></metadata>{about}</record>"
        )

    def error(self, code):
        return self.document(f'<error code="{code}"/>')

    def document(self, content):
        head = f"<responseDate>{self.now()}</responseDate><request>{escape(self.url)}</request>"
        return Answer(
            f'<?xml version="1.0" encoding="UTF-8"?><OAI-PMH xmlns="{OAI}">{head}{content}</OAI-PMH>'.encode()
        )


@contextmanager
def serve(partner):
    """Serve a Partner, or any function from Request to Answer. Gives the base URL."""

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        disable_nagle_algorithm = True

        def handle(self):
            with suppress(ConnectionError):
                super().handle()

        def do_GET(self):
            target = urlsplit(self.path)
            answer = partner(Request(target.path, dict(parse_qsl(target.query)), dict(self.headers)))
            headers = {"Content-Type": "text/xml", "Content-Length": str(len(answer.body)), **answer.headers}
            self.close_connection |= int(headers["Content-Length"]) != len(answer.body)
            self.send_response(answer.status)
            for header in headers.items():
                self.send_header(*header)
            self.end_headers()
            for part in [bytes([byte]) for byte in answer.body] if answer.pause else [answer.body]:
                self.wfile.write(part)
                time.sleep(answer.pause)

        def log_message(self, *_):
            """Keep the test output clean."""

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        partner.url = f"http://127.0.0.1:{server.server_port}/oai"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield partner.url
        finally:
            server.shutdown()
