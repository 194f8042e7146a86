"""A served catalogue with an account of each kind, and a partner's collection to register."""

import threading
import time
from contextlib import ExitStack, contextmanager

import httpx

from tests.conftest import new_database
from tests.index.support import place
from tests.support import serving
from unioncat import server
from unioncat.account import OPERATOR, Account
from unioncat.accounts import credentials, users
from unioncat.catalogue import Catalogue
from unioncat.ingest.publishing import Publication
from unioncat.provider.published import FilesProvider
from unioncat.settings import Settings
from unioncat.source import MappingVersion

PASSWORD = "tide tables 1907"
ROLES = {
    "supervisor": "supervisor",
    "manager": "manager",
    "partner": "partner",
    "other-partner": "partner",
    "proofreader": "proofreader",
    "other-proofreader": "proofreader",
}
_ONE_PREVIEW = threading.Lock()
LOOPBACK = ("127.0.0.1/32",)


class Desk:
    def __init__(self, catalogue, address, http):
        self.catalogue, self.address, self.http = catalogue, address, http
        self._sessions = {}

    def api(self, who, method, path, status=200, **options):
        if who not in self._sessions:
            self._sessions[who] = credentials.open_session(self.catalogue, who)
        return self.bearing(self._sessions[who], method, path, status, **options)

    def bearing(self, token, method, path, status=200, **options):
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        answer = self.http.request(method, f"/api/v1/manage{path}", headers=headers, **options)
        assert answer.status_code == status, answer.text
        return answer.json() if answer.content else None

    def settled(self, name):
        """The source once its run has ended."""
        for _ in range(600):
            if (status := self.api("manager", "GET", f"/sources/{name}"))["health"] not in ("queued", "running"):
                return status
            time.sleep(0.1)
        raise AssertionError(f"the run of {name} does not end")


@contextmanager
def open_desk(home, people=ROLES, **settings):
    with Catalogue(Settings(home, **settings)) as catalogue:
        for name in people:
            users.add(catalogue, OPERATOR, Account(name, ROLES[name]), PASSWORD)
        with serving(catalogue) as address, httpx.Client(base_url=address, timeout=120) as http:
            yield Desk(catalogue, address, http)


@contextmanager
def desk_on(backend, home, people=ROLES, **settings):
    """A desk on the "embedded" store and index, or on the "servers", PostgreSQL and Elasticsearch."""
    with ExitStack() as stack:
        if backend == "servers":
            database, index = stack.enter_context(new_database()), stack.enter_context(place("elasticsearch", home))
            url = database.render_as_string(hide_password=False)
            settings |= {"database_url": url, "search_url": index["url"], "search_name": index["name"]}
        yield stack.enter_context(open_desk(home, people, **settings))


def in_this_process(catalogue, _, function, *arguments, seconds=0):
    """Stands in for `previews.run` where its child process is not what is tested, and would only take time."""
    with _ONE_PREVIEW:  # Alembic, which makes a preview's own catalogue, cannot run in two threads
        return function(catalogue, *arguments)


def collection(count):
    """The last record has its name in another field, and so no title."""
    rows = [f"H{n:03},淡水港潮汐表第{n}冊,,民國{n + 10}年,海關測候所,{n}900,內部覆核{n}" for n in range(1, count)]
    return (
        "\n".join(["編號,題名,別稱,日期,作者,購入價格,備註", *rows, f"H{count:03},,燈塔日誌,民國9年,海關測候所,,"])
        + "\n"
    )


@contextmanager
def endpoint(folder, count=6):
    """A partner's own OAI-PMH endpoint on loopback, with all its fields."""
    folder.mkdir()
    (folder / "items.csv").write_text(collection(count), "utf-8")
    own = 'title: 港務文獻\nprefix: harbour\nid: "{編號}"\ncommon: {title: {first: ["{題名}", "{別稱}"]}}'
    version = MappingVersion("own.yaml", own)
    publication = Publication(Settings(folder / "home"), folder / "items.csv", version, everything=True)
    with publication.catalogue, server.in_background(server.provider_app(FilesProvider(publication))) as address:
        yield f"{address}/oai"
