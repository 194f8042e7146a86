"""The use cases' refusals that a form shows in the reader's language. Any other is shown in English."""

import re
from collections.abc import Callable

_ = str  # marks them for translation, which happens when one is shown

REFUSALS = {
    _("there have been too many attempts; try again in 15 minutes"),
    _("other previews are being made; try again in a moment"),
    _("the name or the password is wrong"),
    _("the current password is wrong"),
    _("a password must have from 10 to 200 characters"),
    _("an account's name has up to 63 letters a to z, digits, dots, hyphens and underscores"),
    _("there is already an account of that name"),
    _("an application needs an e-mail address and an organisation"),
    _("that is not an e-mail address"),
    _("the last supervisor cannot be disabled or given another role"),
    _("an account can have 20 tokens; revoke one first"),
    _("choose at least one file"),
    _("those files are no longer held; upload them again"),
    _("an endpoint's address must begin with http:// or https://"),
    _("choose a built-in mapping, or give one of your own"),
    _("a mapping may hold up to 1 MB"),
    _("a mapping must be saved as UTF-8"),
    _("someone has changed the mapping meanwhile; look at the effect again"),
    _("three of your sources are not yet approved; wait for a decision, or remove one"),
    _("nothing about this source waits for a decision"),
    _("the partner has changed the address meanwhile; look at it again"),
    _("say in the note why you decline, so that the partner can put it right"),
    _("a partner's source is harvested at most hourly, so its schedule starts with one minute"),
    _("type the source's name to confirm"),
    _("there is already a source named “{}”"),
    _("{} is not a public address, and the operator has not allowed its network"),
    _("the host name {} is not known"),
    _("another run is working on {}; try again when it has ended"),
}


def translated(message: str, gettext: Callable[[str], str]) -> str:
    """`{}` in a refusal stands for whatever it quotes."""
    for refusal in REFUSALS:
        if found := re.fullmatch("(.+)".join(map(re.escape, refusal.split("{}"))), message):
            return gettext(refusal).format(*found.groups())
    return message
