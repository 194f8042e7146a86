"""`unioncat user`: the accounts that can sign in to the desk."""

from __future__ import annotations

import sys
from typing import Annotated, cast

import typer

from unioncat.account import OPERATOR, Account, Role
from unioncat.cli.common import catalogue_of, say, show, show_table
from unioncat.messages import Message

app = typer.Typer(help="Add and list accounts, and reset passwords.", no_args_is_help=True)

Name = Annotated[str, typer.Argument(help="The name to sign in with.")]
Random = Annotated[bool, typer.Option("--random", help="Make a random password without asking.")]


def _given_password(random: bool) -> str:
    """Return the password from a prompt or the first line of standard input, or an empty text for a random one.

    It is never taken from an argument, which other users of the machine could see.
    """
    if random:
        return ""
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    prompt = Message("Password (empty for a random one)")
    return str(typer.prompt(prompt, "", hide_input=True, confirmation_prompt=True, show_default=False, err=True))


def _tell(message: str, password: str, given: str) -> None:
    say(message if given else Message("{done} This random password will not be shown again:", done=message))
    if not given:
        show(password)


@app.command()
def add(
    context: typer.Context,
    name: Name,
    role: Annotated[str, typer.Option(help="supervisor, manager, partner or proofreader.")],
    email: Annotated[str, typer.Option(help="The holder's e-mail address.")] = "",
    source: Annotated[list[str] | None, typer.Option(help="A source that a proofreader may read; repeat it.")] = None,
    random: Random = False,
) -> None:
    """Add an account. Its password comes from a prompt or standard input; without one, a random one is printed."""
    from unioncat.accounts import passwords, users

    catalogue = catalogue_of(context, create=True)
    account = users.checked(catalogue, Account(name, cast(Role, role), email, sources=source or []))
    given = _given_password(random)
    password = given or passwords.random()
    added = users.add(catalogue, OPERATOR, account, password)
    _tell(Message("Added the {role} {name}.", role=role, name=added.name), password, given)


@app.command()
def reset(context: typer.Context, name: Name, random: Random = False) -> None:
    """Give an account a new password, and end its sessions and API tokens."""
    from unioncat.accounts import passwords, users

    catalogue = catalogue_of(context)
    users.get(catalogue, name)
    given = _given_password(random)
    password = given or passwords.random()
    users.set_password(catalogue, OPERATOR, name, password)
    _tell(Message("Reset the password of {name}.", name=name), password, given)


@app.command()
def link(context: typer.Context, name: Name) -> None:
    """Print a one-time link with which an account's holder chooses a new password. It lasts three days."""
    from unioncat.accounts import links

    catalogue = catalogue_of(context)
    made = links.hand_out(catalogue, OPERATOR, name, catalogue.settings.public_url)
    say(Message("Pass this link on to the account's holder. It works once, for three days, and is not shown again."))
    if not catalogue.settings.public_url:
        say(Message("Put the catalogue's address before it, or set public_url."))
    show(made)


@app.command()
def verify(context: typer.Context, name: Name) -> None:
    """Mark an account's e-mail address as verified."""
    from unioncat.accounts import users

    account = users.mark_verified(catalogue_of(context), OPERATOR, name)
    say(Message("Marked {email} as verified.", email=account.email))


@app.command("list")
def list_accounts(context: typer.Context) -> None:
    """List the accounts."""
    from unioncat.accounts import users

    if every := users.every(catalogue_of(context)):
        show_table(["name", "role", "state", "e-mail"], ((a.name, a.role, a.state, a.email) for a in every))
    else:
        say(Message("No accounts. Make the first with: unioncat user add NAME --role supervisor"))
