"""Read a partner's native records: the OAI-PMH client, and the readers of files and tables."""

from unioncat.harvester.decoding import decode
from unioncat.harvester.faults import HarvestError, RetryLaterError
from unioncat.harvester.files.folders import read_path
from unioncat.harvester.oai.access import check_public_url
from unioncat.harvester.oai.endpoint import Endpoint, Identity, Page
from unioncat.harvester.oai.response import utc_stamp
from unioncat.harvester.repair import parse_xml

__all__ = [
    "Endpoint",
    "HarvestError",
    "Identity",
    "Page",
    "RetryLaterError",
    "check_public_url",
    "decode",
    "parse_xml",
    "read_path",
    "utc_stamp",
]
