"""Items with several payloads, addresses apart from keys, a clock that can be put right, and plain names."""

import json
import re
from collections.abc import Iterator
from typing import Any

import orjson
import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

Key = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")

# Release 0.1 stored finished English, and could say these in Chinese too. They become ids with arguments.
MESSAGES = (
    "It may come once, but comes {count} times.",
    "It may have {length} characters, but has more.",
    "It does not have the form {pattern}.",
    "The other fields make it {value}.",
    "It should be a number of {digits} digits.",
    "It is not in the codes under {codes}.",
    "The name is not linked: it may mean {choices}, and the record's date does not decide.",
    "the lunar year {year} has no leap month {month}: it has no leap month",
    "the lunar year {year} has no leap month {month}: its leap month follows month {leap}",
    "month {month} of the lunar year {year} has no day {day}",
    "month {month} of the lunar year {year} has only 29 days",
    "leap month {month} of the lunar year {year} has only 29 days",
    "ambiguous: it may be {dates}",
    "there is no month {month}",
    "{name} has only {count} days",
    "{cyclic} is not in the sexagenary cycle",
    "{cyclic} comes round every 60 years: add the reign name or the Western year",
    "year {year} of which era? Write the reign name, 民國 or 西元 before it",
    "{reign} lasted {length} years and has no year {year}",
    "year {year} of {reign} is {actual}, not {cyclic}",
    "the range ends ({end}) before it begins ({start})",
)


def upgrade() -> None:
    _rename()
    _add_columns()
    op.execute("UPDATE natives SET item = substr(id, 1, length(id) - 1), number = 1 WHERE substr(id, length(id)) = '!'")
    op.execute("UPDATE natives SET digest = NULL WHERE id IN (SELECT item FROM natives WHERE item IS NOT NULL)")
    op.execute("UPDATE records SET deletion_cause = 'unlisted' WHERE pending_deletion")
    op.execute("UPDATE runs SET field_statistics = NULL")
    _give_rejected_records_keys()
    _convert_messages()


def _rename() -> None:
    op.rename_table("renditions", "oai_dc_cache")
    op.drop_index("ix_likenesses_digest")
    op.drop_index("ix_likenesses_seq")
    op.rename_table("likenesses", "duplicate_keys")
    op.create_index("ix_duplicate_keys_digest", "duplicate_keys", ["digest", "source", "record"])
    op.create_index("ix_duplicate_keys_seq", "duplicate_keys", ["seq"])
    op.execute("ALTER TABLE runs RENAME COLUMN survey TO field_statistics")
    op.drop_index("ix_records_doomed")
    op.execute("ALTER TABLE records RENAME COLUMN doomed TO pending_deletion")
    op.create_index(
        "ix_records_pending_deletion",
        "records",
        ["source"],
        sqlite_where=sa.text("pending_deletion = 1"),
        postgresql_where=sa.text("pending_deletion"),
    )


def _add_columns() -> None:
    op.create_table(
        "abandoned_stamps", sa.Column("stamp", Key, primary_key=True), sa.Column("seq", sa.BigInteger, primary_key=True)
    )
    op.add_column("clock", sa.Column("lineage", sa.Text))
    op.add_column("sources", sa.Column("requested", sa.Text))
    op.add_column("sources", sa.Column("revision", sa.BigInteger, nullable=False, server_default="0"))
    op.add_column("natives", sa.Column("item", Key))
    op.add_column("natives", sa.Column("number", sa.Integer, nullable=False, server_default="0"))
    op.add_column("natives", sa.Column("salvaged", sa.LargeBinary))
    op.add_column("records", sa.Column("key", Key))
    op.add_column("records", sa.Column("deletion_cause", sa.Text))
    op.add_column("records", sa.Column("withdrawn_seq", sa.BigInteger))
    # A search must leave these out if the index was behind at the upgrade.
    op.execute("UPDATE records SET withdrawn_seq = seq WHERE seq IS NOT NULL AND status <> 'published'")
    for name, table, column in (
        ("ix_natives_item", "natives", "item"),
        ("ix_records_key", "records", "key"),
        ("ix_records_withdrawn", "records", "withdrawn_seq"),
    ):
        filled = sa.text(f'"{column}" IS NOT NULL')
        op.create_index(name, table, [column], sqlite_where=filled, postgresql_where=filled)


def _batches(columns: str, ids: list[str]) -> Iterator[list[Any]]:
    query = sa.text(f"SELECT id, {columns} FROM records WHERE id IN :ids").bindparams(
        sa.bindparam("ids", expanding=True)
    )
    for start in range(0, len(ids), 500):
        yield list(op.get_bind().execute(query, {"ids": ids[start : start + 500]}))


def _give_rejected_records_keys() -> None:
    connection = op.get_bind()
    ids = list(connection.scalars(sa.text("SELECT id FROM records WHERE status = 'rejected'")))
    for rows in _batches("source_id, public", ids):
        keys = [{"id": id, "key": source_id and orjson.loads(public)["id"]} for id, source_id, public in rows]
        connection.execute(sa.text('UPDATE records SET "key" = :key WHERE id = :id'), keys)


def _convert_messages() -> None:
    connection = op.get_bind()
    patterns = [(id, re.compile(re.sub(r"\\\{(\w+)\\\}", r"(?P<\1>.+?)", re.escape(id)))) for id in MESSAGES]

    def converted(text: str) -> str:
        for id, pattern in patterns if len(text) < 2000 else ():
            if found := pattern.fullmatch(text):
                return json.dumps({"id": id, "arguments": found.groupdict()}, ensure_ascii=False, separators=(",", ":"))
        return text

    texts = connection.scalars(sa.text("SELECT DISTINCT message FROM issues")).all()
    changes = {text: stored for text in texts if (stored := converted(text)) != text}
    found = connection.execute(sa.text("SELECT record, message FROM issues").execution_options(yield_per=1000))
    for rows in _batches("private", sorted({record for record, text in found if text in changes})):
        privates, messages = [], []
        for id, private in rows:
            content = orjson.loads(private)
            for issue in content["issues"]:
                if new := changes.get(issue["message"]):
                    messages.append({"id": id, "old": issue["message"], "new": new})
                    issue["message"] = new
            privates.append({"id": id, "private": orjson.dumps(content)})
        connection.execute(sa.text("UPDATE records SET private = :private WHERE id = :id"), privates)
        connection.execute(sa.text("UPDATE issues SET message = :new WHERE record = :id AND message = :old"), messages)
