"""Accounts, the audit log, take-downs and readers' reports."""

from sqlalchemy import JSON, BigInteger, Boolean, Column, Table, Text, false

from unioncat.store.schema.columns import Key, Serial, metadata

accounts = Table(
    "accounts",
    metadata,
    Column("name", Key, primary_key=True),
    *(
        Column(name, Text, nullable=False)
        for name in ("role", "state", "password_hash", "email", "organisation", "note", "created")
    ),
    Column("sources", JSON, nullable=False),  # those assigned to a cataloguer or a proofreader
    Column("email_verified", Boolean, nullable=False, server_default=false()),
    *(
        Column(name, Text, nullable=False, server_default="")
        for name in ("full_name", "name_code", "group_name", "group_code")
    ),
)

# Sign-in sessions and API tokens, by the hash of their secret.
credentials = Table(
    "credentials",
    metadata,
    Column("digest", Key, primary_key=True),
    Column("account", Key, nullable=False, index=True),
    *(Column(name, Text, nullable=False) for name in ("kind", "label", "created")),
    Column("expires", Key),
)

# Recent sign-ins and sign-ups, for throttling across processes.
attempts = Table(
    "attempts",
    metadata,
    Column("key", Key, nullable=False, index=True),
    Column("at", Key, nullable=False),
)

# Forms that have been acted on, so that a second click repeats nothing.
sent_forms = Table(
    "sent_forms",
    metadata,
    Column("digest", Key, primary_key=True),
    Column("at", Key, nullable=False, index=True),
    Column("led_to", Text),  # null while it is being acted on
)

audit = Table(
    "audit",
    metadata,
    Column("id", Serial, primary_key=True),
    *(Column(name, Text, nullable=False) for name in ("at", "account", "action", "subject", "detail")),
)

# What managers have taken from public view. A row outlasts its source, whose records may come again.
takedowns = Table(
    "takedowns",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("source", Key, nullable=False, index=True),
    Column("record", Key),  # null for a whole source
    *(Column(name, Text, nullable=False) for name in ("scope", "title", "reason", "account", "at", "state")),
)

# The ids of the records that each take-down covers, and what they would be known by if they came under another.
takedown_marks = Table(
    "takedown_marks",
    metadata,
    Column("mark", Key, primary_key=True),
    Column("takedown", BigInteger, primary_key=True, autoincrement=False, index=True),
)

# What readers have reported about records.
problem_reports = Table(
    "problem_reports",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("source", Key, nullable=False, index=True),
    *(
        Column(name, Text, nullable=False)
        for name in ("record", "title", "kind", "text", "contact", "at", "closed_by", "note")
    ),
)
