"""Writing to the partner who owns a source."""

from __future__ import annotations

from unioncat import mail
from unioncat.accounts import users
from unioncat.catalogue.catalogue import Catalogue
from unioncat.messages import Message
from unioncat.source import Source


def tell_owner(
    catalogue: Catalogue, source: Source, subject: Message, body: Message, path: str = "", base: str = ""
) -> bool:
    """Mail the source's owner, if its account is active and its address verified. Return whether a mail was sent.

    The mail ends with a link to `path`, by default the source's page at the desk. The link begins with `public_url`,
    or else with `base`. It waits for the mail server, so a route does this after it has answered.
    """
    settings = catalogue.settings
    if not (source.owner and mail.is_configured(settings)):
        return False
    owner = users.get(catalogue, source.owner)
    if not (owner.takes_mail and owner.may_change(source)):
        return False
    base, path = settings.public_url or base, path or f"/manage/sources/{source.name}"
    text = Message(
        "{body}\n\nSee it at the desk:\n{link}" if base else "{body}\n\nSee it on the catalogue's website, at {link}",
        body=body,
        link=base + path,
    )
    return mail.send(settings, owner.email, subject, text)
