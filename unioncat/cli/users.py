"""`unioncat user`: the accounts that can sign in to the desk."""

from __future__ import annotations

import sys
from typing import Annotated, Any, cast

import typer

from unioncat.account import OPERATOR, Account, Role
from unioncat.cli.common import catalogue_of, say, show, show_table
from unioncat.errors import UsageError
from unioncat.messages import Message

app = typer.Typer(help="Add, change and list accounts, and reset passwords.", no_args_is_help=True)

Name = Annotated[str, typer.Argument(help="The name to sign in with.")]
Random = Annotated[bool, typer.Option("--random", help="Make a random password without asking.")]
Sources = Annotated[list[str] | None, typer.Option(help="A source of a cataloguer or a proofreader; repeat it.")]
FullName = Annotated[str | None, typer.Option(help="The holder's name, which is stamped on records.")]
NameCode = Annotated[str | None, typer.Option(help="A code for the holder, which no other account has.")]
GroupName = Annotated[str | None, typer.Option(help="The name of the holder's work group.")]
GroupCode = Annotated[str | None, typer.Option(help="The code of the holder's work group.")]

_ROLES = "supervisor, manager, partner, cataloguer or proofreader."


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


def _given(**options: object) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _tell(message: str, password: str, given: str) -> None:
    say(message if given else Message("{done} This random password will not be shown again:", done=message))
    if not given:
        show(password)


@app.command()
def add(
    context: typer.Context,
    name: Name,
    role: Annotated[str, typer.Option(help=_ROLES)],
    email: Annotated[str, typer.Option(help="The holder's e-mail address.")] = "",
    source: Sources = None,
    full_name: FullName = None,
    name_code: NameCode = None,
    group_name: GroupName = None,
    group_code: GroupCode = None,
    random: Random = False,
) -> None:
    """Add an account. Its password comes from a prompt or standard input; without one, a random one is printed."""
    from unioncat.accounts import passwords, users

    catalogue = catalogue_of(context, create=True)
    particulars = _given(full_name=full_name, name_code=name_code, group_name=group_name, group_code=group_code)
    account = users.checked(catalogue, Account(name, cast(Role, role), email, sources=source or [], **particulars))
    given = _given_password(random)
    password = given or passwords.random()
    added = users.add(catalogue, OPERATOR, account, password)
    _tell(Message("Added the {role} {name}.", role=role, name=added.name), password, given)


@app.command()
def change(
    context: typer.Context,
    name: Name,
    role: Annotated[str | None, typer.Option(help=_ROLES)] = None,
    source: Sources = None,
    full_name: FullName = None,
    name_code: NameCode = None,
    group_name: GroupName = None,
    group_code: GroupCode = None,
) -> None:
    """Change what is given of an account. An empty text clears it, and --source replaces all its sources."""
    from unioncat.accounts import users

    changes = _given(full_name=full_name, name_code=name_code, group_name=group_name, group_code=group_code)
    changes |= _given(role=role, sources=list(filter(None, source)) if source else None)
    if not changes:
        raise UsageError(Message("give at least one option, to say what to change"))
    catalogue = catalogue_of(context)
    if role:  # another role may have no use for the assigned sources
        changes.setdefault("sources", users.get(catalogue, name).sources)
    changed = users.change(catalogue, OPERATOR, name, **changes)
    say(Message("Changed the {role} {name}.", role=changed.role, name=changed.name))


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
        show_table(
            ["name", "role", "state", "e-mail", "rank", "full name", "code", "work group", "group code"],
            (
                (a.name, a.role, a.state, a.email, a.rank, a.full_name, a.name_code, a.group_name, a.group_code)
                for a in every
            ),
        )
    else:
        say(Message("No accounts. Make the first with: unioncat user add NAME --role supervisor"))
