"""A partner's own files as an OAI-PMH endpoint."""

from __future__ import annotations

import logging
import threading
from dataclasses import replace

from unioncat import formats
from unioncat.ingest.publishing import NAMESPACE, Publication
from unioncat.provider.oai import Provider

log = logging.getLogger(__name__)


class FilesProvider(Provider):
    def __init__(self, publication: Publication) -> None:
        dublin_core = formats.get("oai_dc")
        native = replace(
            dublin_core,
            record=lambda record, _: publication.payload(record),
            namespace=NAMESPACE,
            schema=f"{NAMESPACE}:schema",
        )
        prefix = publication.mapping.profile.prefix
        self.prefix = "native" if prefix == "oai_dc" else prefix
        super().__init__(publication.catalogue, {"oai_dc": dublin_core, "native": native, self.prefix: native})
        self._publication = publication
        self._refreshing = threading.Lock()

    def respond(self, pairs: list[tuple[str, str]], base_url: str) -> bytes:
        """Answer from the files as they are now. Raise if a change cannot be stored: it may be a restriction."""
        with self._refreshing:
            if (run := self._publication.refresh()) and run.cause:
                log.warning("%s", run.cause)
            return super().respond(pairs, base_url)
