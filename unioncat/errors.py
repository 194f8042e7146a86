"""Faults that a person can act on. The doors show the message and never a traceback."""


class UnioncatError(Exception):
    """The work could not be done; the message names the cause."""


class UsageError(UnioncatError):
    """The request itself is wrong: exit status 2, or HTTP 400."""


class NotFoundError(UsageError):
    """The request names something that does not exist."""


class UnavailableError(UnioncatError):
    """The database or the search server cannot be used just now: HTTP 503."""


class SignInError(UsageError):
    """Nobody is signed in, or the password is wrong: HTTP 401."""


class ForbiddenError(UsageError):
    """The account's role does not allow it: HTTP 403."""


class ThrottledError(UsageError):
    """It has been tried too often: HTTP 429."""


class StaleError(UsageError):
    """What a person decided on has changed since they saw it: HTTP 409."""
