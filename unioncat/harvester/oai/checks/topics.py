"""The topics of a check, in the order of its page: what the protocol asks, and what a harvest does otherwise."""

from __future__ import annotations

from dataclasses import dataclass

from unioncat.messages import Message


@dataclass(frozen=True, slots=True)
class Topic:
    title: str
    sections: tuple[str, ...]  # of OAI-PMH 2.0
    asks: str
    remedy: str


TOPICS = {
    "identify": Topic(
        Message("Identify"),
        ("4.2",),
        Message(
            "Identify gives the repository's name, base URL, protocol version, contact address, earliest datestamp, "
            "policy on deletions and granularity."
        ),
        Message("It harvests without Identify if it must, and then sends dates as days."),
    ),
    "formats": Topic(
        Message("Metadata formats"),
        ("3.4", "4.4"),
        Message("ListMetadataFormats names each format in which records can be had, and oai_dc is always one of them."),
        Message("A harvest in a format that is refused fails, and deletes nothing."),
    ),
    "redirects": Topic(
        Message("Redirects"),
        ("3.1.1", "3.1.2.2"),
        Message(
            "A request is its base URL with its arguments. A server may redirect it, but the new address needs those "
            "arguments too."
        ),
        Message("It follows redirects and puts lost arguments back. A key or password is sent only to the same host."),
    ),
    "clock": Topic(
        Message("The server's clock"),
        ("3.2", "3.3.2"),
        Message(
            "responseDate is the moment of the answer in UTC, written as YYYY-MM-DDThh:mm:ssZ. Harvesters use it to "
            "ask for later changes."
        ),
        Message("It goes on from the newest datestamp that it has received, so a wrong clock loses no changes."),
    ),
    "steadiness": Topic(
        Message("Steady answers"),
        ("3.1.2.2",),
        Message(
            "Trouble in the server is reported with an HTTP status. A busy server can answer 503 with Retry-After."
        ),
        Message("It repeats a failed request a few times, and waits as long as Retry-After asks."),
    ),
    "list": Topic(
        Message("The whole list"),
        ("3.5", "3.6"),
        Message(
            "A long list comes in pages. Each page but the last has a token for the next, and the last has an empty "
            "one. A response holds records or an error, and noRecordsMatch means that the whole list is empty."
        ),
        Message(
            "It checks a doubtful list against ListIdentifiers, and gets the rest singly or in shorter periods. "
            "Failing that, the run fails and deletes nothing."
        ),
    ),
    "omissions": Topic(
        Message("Records left out of the list"),
        ("2.7.1", "3.5"),
        Message("A list without dates covers every record. If one response cannot hold them all, it needs a token."),
        Message(
            "It asks in shorter periods, and confirms with GetRecord before it deletes a record that is not listed."
        ),
    ),
    "tokens": Topic(
        Message("Resumption tokens"),
        ("3.5.1", "4.5"),
        Message(
            "A token is sent with the verb and nothing else. The latest token can be sent again, and brings the same "
            "page if nothing has changed."
        ),
        Message(
            "It tries the token with the list's other arguments and remembers what worked. After a refused token it "
            "begins the list again."
        ),
    ),
    "order": Topic(
        Message("The order of pages"),
        ("3.5", "3.5.1"),
        Message(
            "The pages together make up the list, and a record that has not changed must not drop out of it. Paging "
            "by a fixed key, rather than by an offset, achieves that."
        ),
        Message("It notices repeats and leaps, and fetches the skipped records in another way."),
    ),
    "undated": Topic(
        Message("Lists with and without dates"),
        ("2.7.1",),
        Message("from and until are optional. Leaving them out gives the same records as the widest period would."),
        Message(
            "It asks with dates where the list is wrong without them. An older datestamp never replaces a newer one."
        ),
    ),
    "headers": Topic(
        Message("ListIdentifiers"),
        ("2.7.1", "4.3"),
        Message("ListIdentifiers gives the headers of the very records that ListRecords gives for the same arguments."),
        Message("It uses ListIdentifiers to check a doubtful list, and disregards it if it is the shorter of the two."),
    ),
    "identifiers": Topic(
        Message("Identifiers"),
        ("2.4",),
        Message("Each item has an identifier that no other item in the repository has."),
        Message("The run fails, because each record would replace the one before."),
    ),
    "xml": Topic(
        Message("The records' XML"),
        ("3.2",),
        Message(
            "Every response is well-formed XML in UTF-8. Text is escaped once, and characters are not written as HTML "
            "entities."
        ),
        Message("It mends what it can and sets the rest aside. The source's report names each such record."),
    ),
    "breaking-record": Topic(
        Message("A record that breaks its page"),
        ("3.5", "4.1"),
        Message("Every listed record can be had whole, both in its page and through GetRecord."),
        Message("It fetches the other records in another way, names this one, and asks for it again at each run."),
    ),
    "get-record": Topic(
        Message("GetRecord"),
        ("3.6", "4.1"),
        Message("GetRecord gives any listed record, and answers idDoesNotExist for an identifier that is unknown."),
        Message(
            "It relies on GetRecord to confirm deletions and to fill gaps in a list, so a wrong answer weakens both."
        ),
    ),
    "datestamps": Topic(
        Message("Datestamps"),
        ("2.7.1", "3.3.2"),
        Message(
            "A datestamp is the time in UTC of the record's last change, in the granularity that Identify declares."
        ),
        Message("It takes such records, but does not go on from a datestamp that is unreadable or far in the future."),
    ),
    "bounds": Topic(
        Message("from and until"),
        ("2.7.1", "3.3.1"),
        Message(
            "from and until narrow a list by datestamp. Every repository takes them as days, and as times too if "
            "Identify says so."
        ),
        Message("It tries the other granularity, and at last takes the whole list each time."),
    ),
    "time-zone": Topic(
        Message("The time zone of from and until"),
        ("2.7.1", "3.3.1"),
        Message("from and until are in UTC, and a record whose datestamp equals either of them belongs to the list."),
        Message("It asks from two days earlier when an exact from misses records."),
    ),
    "default-until": Topic(
        Message("Lists without until"),
        ("2.7.1",),
        Message("A list without until reaches to the very latest change."),
        Message("It sends an until far in the future, unless that is refused."),
    ),
    "empty-period": Topic(
        Message("A period without changes"),
        ("3.6",),
        Message("A request that matches no record is answered with the error noRecordsMatch."),
        Message(
            "It takes an empty list or cannotDisseminateFormat for “no changes”, once it has seen that a known record "
            "is still listed."
        ),
    ),
    "sets": Topic(
        Message("Sets"),
        ("2.6", "2.7.2", "4.6"),
        Message(
            "ListSets names the sets. A list for one set holds, on every page, only the records of that set and of "
            "those under it, and each header names its sets."
        ),
        Message(
            "It leaves out records whose headers name other sets, and fails if it cannot tell. It names a set that is "
            "unknown or empty."
        ),
    ),
}
