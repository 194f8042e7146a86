"""Harvesting a faulty partner night after night."""

from tests.harvester.faulty import CLOCK_FAULTS
from tests.support import harvest, titles
from unioncat.catalogue import sources
from unioncat.source import MappingVersion, Source


class Nights:
    def __init__(self, catalogue, partner):
        self.catalogue, self.partner, self.sets = catalogue, partner, ()

    def add(self, *sets, address=""):
        self.sets = sets
        source = Source("p", self.partner.url + address, set_spec="" if address else "\n".join(sets))
        sources.add(self.catalogue, source, MappingVersion("oai-dc"))

    def run(self, *faults, full=False):
        if not self.catalogue.sources():
            self.add()
        self.partner.wait(hours=5, minutes=9)
        self.partner.faults = self.partner.faults & set(CLOCK_FAULTS) | set(faults)
        self.partner.requests.clear()
        return harvest(self.catalogue, "p", full=full)

    def right(self, *faults, full=False):
        run = self.run(*faults, full=full)
        assert (run.outcome, titles(self.catalogue)) == ("ok", self.partner.titles(*self.sets)), run.cause
        return run

    def unharmed(self, outcome, *faults, full=False):
        before = titles(self.catalogue)
        run = self.run(*faults, full=full)
        assert (run.outcome, titles(self.catalogue)) == (outcome, before), run.cause
        return run

    def asked(self, verb=None):
        return sum(verb in (None, each.arguments.get("verb")) for each in self.partner.requests)

    @property
    def workarounds(self):
        return self.catalogue.source("p").endpoint.workarounds
