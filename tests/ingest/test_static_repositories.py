"""An OAI static repository, by URL and as a file."""

import pytest

from tests.harvester.faulty import Faulty
from tests.harvester.partner import OAI, Answer, identifier
from tests.support import add_and_harvest, titles
from unioncat.catalogue import sources


def static_repository(partner, junk=""):
    def records(change):
        return (
            "".join(map(partner.record, partner.items)).replace("<record>", f'<record xmlns="{OAI}">').replace(*change)
        )

    return (
        f'<Repository xmlns="{OAI}static-repository">'
        f'<Identify><repositoryName xmlns="{OAI}">館{junk}</repositoryName></Identify><ListMetadataFormats>'
        f'<metadataFormat xmlns="{OAI}"><metadataPrefix>oai_dc</metadataPrefix></metadataFormat></ListMetadataFormats>'
        f'<ListRecords metadataPrefix="brief">{records(("題本", "簡"))}</ListRecords>'
        f'<ListRecords metadataPrefix="oai_dc">{records(("", ""))}</ListRecords></Repository>'
    ).encode()


@pytest.mark.parametrize("junk", ["", " & "], ids=["well-formed", "mended"])
def test_a_static_repository_is_read_whole_each_time(nights, junk):
    partner = nights.partner
    partner.spoil = lambda *_: Answer(static_repository(partner, junk))
    nights.right()
    del partner.items[identifier(1)]
    partner.items[identifier(2)].title = "改題"
    nights.right()
    assert (nights.asked(), nights.workarounds) == (1, ["static"])
    sources.edit(nights.catalogue, "p", prefix="mods")
    assert "static repository, with records only as brief, oai_dc" in nights.unharmed("failed").cause


@pytest.mark.parametrize(("prefix", "title"), [("", "題本1之0"), ("brief", "簡1之0")])
def test_a_static_repository_file_gives_one_format(catalogue, tmp_path, prefix, title):
    (tmp_path / "static.xml").write_bytes(static_repository(Faulty(3)))
    run = add_and_harvest(catalogue, "p", tmp_path / "static.xml", prefix=prefix)
    assert (run.counts["new"], run.counts["rejected"], titles(catalogue)[identifier(1)]) == (3, 0, title)
