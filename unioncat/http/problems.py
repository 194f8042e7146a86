"""Faults as HTTP answers."""

from __future__ import annotations

from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from unioncat.catalogue import BusyError
from unioncat.catalogue.reading import GoneError
from unioncat.errors import ForbiddenError, NotFoundError, SignInError, ThrottledError, UnavailableError, UsageError

_STATUSES = (
    (GoneError, 410),
    (NotFoundError, 404),
    (SignInError, 401),
    (ForbiddenError, 403),
    (ThrottledError, 429),
    (UsageError, 400),
    (BusyError, 409),
    (UnavailableError, 503),
)


def describe(fault: Exception) -> tuple[int, str]:
    """The status, and a message that a stranger may read."""
    if isinstance(fault, HTTPException):
        return fault.status_code, fault.detail
    if isinstance(fault, RequestValidationError):
        return 400, "; ".join(f"{error['loc'][-1]}: {error['msg']}" for error in fault.errors())
    status = next((status for kind, status in _STATUSES if isinstance(fault, kind)), 400)
    if status == 503:  # the cause names our own servers and files, so it goes to the log
        return status, "This part of the catalogue is unavailable just now; please try again shortly."
    return status, str(fault).encode(errors="replace").decode()
