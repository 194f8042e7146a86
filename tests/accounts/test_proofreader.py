"""A proofreader learns nowhere where a source is, whatever has gone wrong with it."""

import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import pytest
from fastapi.routing import iter_route_contexts

from tests.support import add_and_harvest, harvest
from tests.web.desk.support import open_desk
from unioncat import addresses, server
from unioncat.account import OPERATOR
from unioncat.accounts import credentials, users
from unioncat.catalogue import runs
from unioncat.harvester.oai import retries
from unioncat.http.access import API, DESK
from unioncat.messages import CHINESE, Message, dumps, in_language, loads


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("see https://me:pw@oai.example.org:8443/典藏/oai?verb=Identify.", "see ***."),
        ("(moved to HTTP://10.1.2.3/oai), twice", "(moved to ***), twice"),
        (r"next=http%3A%2F%2Fa.example%2Foai or http:\/\/a.example\/oai", "next=*** or ***"),
        ("not valid for 'other.example.org'. (_ssl.c:1006)", "not valid for '***'. (_ssl.c:1006)"),
        ("Apache Server at dspace Port 8080", "Apache Server at *** Port ***"),
        ("檔案.台灣:8080 and xn--fsqu00a.xn--kpry57d, or xml.example.org", "*** and ***, or ***"),
        ("Connect call failed ('192.0.2.7', 8080)", "Connect call failed ('***)"),
        ("[2001:db8::7]:8080/oai or fe80::1%eth0 or ::ffff:192.0.2.7.", "*** or *** or ***."),
        ("no connection could be made to backend:8080 (refused)", "no connection could be made to *** (refused)"),
        ("The requested URL /repository/request was not found", "The requested URL *** was not found"),
        ("No such file: '/mnt/old files/a.csv'", "No such file: '***'"),
        ("/srv/partner files/tides/1907.csv: Permission denied", "***: Permission denied"),
        (r"D:\exports\a.csv and \\nas\share", "*** and ***"),
        ("找不到/var/data/a.csv。請重試", "找不到***。請重試"),
        ("oai:dspace:123", "oai:***"),
        ("items.csv, row 3: </record> in 題名/副題名 and dc/title, 1.5 MB, at 2024-03-01T18:00:00Z, e.g. 3/4", None),
    ],
)  # fmt: skip
def test_whatever_says_where_is_hidden(text, left):
    for stored in (text, loads(text), loads(dumps(Message("{text}", text=text)))):
        assert addresses.hidden(stored, "http://DSpace/oai", "/srv/partner files", "") == (left or text)


def test_what_is_hidden_can_still_be_said_in_chinese():
    inner = Message("the host name {host} is not known", host="intranet")
    said = in_language(addresses.hidden(Message("{verb} failed: {cause}", verb="Identify", cause=inner)), CHINESE)
    assert "intranet" not in said and "***" in said and "known" not in said


class Faulty(BaseHTTPRequestHandler):
    """An endpoint that fails in the way that the end of its path names, and quotes its own address."""

    def do_GET(self):
        here = f"http://{self.headers['Host']}{self.path}"
        fault = urlsplit(self.path).path.rpartition("/")[2]
        if fault == "silent":
            self.server.over.wait()
            return
        oai = '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">{}</OAI-PMH>'
        status, body = {
            "absent": (404, f"<html><title>{self.path} is not on {self.headers['Host']}</title></html>"),
            "moved": (302, ""),
            "locked": (401, ""),
            "broken": (200, f"<b>Warning</b> in /var/www/vault/index.php <a href={here}"),
            "refusing": (200, oai.format(f'<error code="badArgument">Ask {here.partition("?")[0]}</error>')),
        }[fault]
        self.send_response(status, f"No {self.headers['Host']}")
        self.send_header("Location", f"http://localhost:{self.server.server_port}/vault/locked")
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        """Keep the test output clean."""


@pytest.fixture(scope="module")
def failed(tmp_path_factory):
    """A desk whose proofreader has a source for each way of failing, and the words that would give them away."""
    folder = tmp_path_factory.mktemp("vault")
    with (
        ThreadingHTTPServer(("127.0.0.1", 0), Faulty) as faulty,
        socket.socket() as deaf,
        open_desk(tmp_path_factory.mktemp("home"), ["proofreader", "manager"], timeout=0.1) as desk,
        pytest.MonkeyPatch.context() as patch,
    ):
        patch.setattr(retries, "sleep", lambda _: None)
        deaf.bind(("127.0.0.1", 0))
        faulty.over, catalogue = threading.Event(), desk.catalogue
        threading.Thread(target=faulty.serve_forever, args=(0.01,), daemon=True).start()
        ports = faulty.server_port, deaf.getsockname()[1]
        for name in ("absent", "moved", "broken", "refusing", "silent"):
            add_and_harvest(catalogue, name, f"http://me:password@127.0.0.1:{ports[0]}/vault/{name}")
        add_and_harvest(catalogue, "refused", f"http://127.0.0.1:{ports[1]}/vault")
        for name in ("missing.csv", "cut.xml"):
            (folder / name).write_text("identifier,title\n1,潮汐表\n" if "csv" in name else "<records><dc><ti", "utf-8")
            add_and_harvest(catalogue, name[:-4], folder / name)
        (folder / "missing.csv").unlink()
        harvest(catalogue, "missing")
        faulty.over.set()
        faulty.shutdown()
        users.change(catalogue, OPERATOR, "proofreader", sources=[each.name for each in catalogue.sources()])
        yield desk, ["vault", *(f":{port}" for port in ports)]


def test_no_page_answer_or_download_shows_a_proofreader_an_address(failed):
    desk, telling = failed
    catalogue, every = desk.catalogue, iter_route_contexts(server.create_app(desk.catalogue).routes)
    paths = sorted({each.path for each in every if each.path.startswith((API, DESK)) and "GET" in each.methods})
    headers = {"Authorization": f"Bearer {credentials.open_session(catalogue, 'proofreader')}"}
    asked = {}
    for source in catalogue.sources():
        (run,) = runs.history(catalogue, source.name)
        assert run.outcome == "failed", source.name
        for path in paths:
            address = path.replace("{name}", source.name).replace("{run}", str(run.id))
            asked[f"{address}?id=9"] = asked[f"{address}?id=9&format=html&lang=en"] = path
    leaks = set()
    for address, path in asked.items():
        if "format" not in address or "/report" in path:
            answer = desk.http.get(address, headers=headers)
            assert answer.status_code < 500, address
            leaks |= {path for word in telling if word in answer.text}
    assert sorted(leaks) == []


def test_a_manager_still_reads_the_whole_cause(failed):
    desk, telling = failed
    assert telling[2] in desk.api("manager", "GET", "/sources/refused")["runs"][0]["cause"]
