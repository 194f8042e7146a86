"""Faults as HTTP answers."""

from __future__ import annotations

from typing import Any

from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from unioncat.catalogue import BusyError
from unioncat.catalogue.reading import GoneError
from unioncat.editing.checks import InvalidError
from unioncat.errors import (
    ForbiddenError,
    NotFoundError,
    SignInError,
    StaleError,
    ThrottledError,
    UnavailableError,
    UsageError,
)
from unioncat.messages import Message, joined, text_of

_STATUSES = (
    (GoneError, 410),
    (InvalidError, 422),
    (NotFoundError, 404),
    (SignInError, 401),
    (ForbiddenError, 403),
    (ThrottledError, 429),
    (StaleError, 409),
    (UsageError, 400),
    (BusyError, 409),
    (UnavailableError, 503),
)


def describe(fault: Exception) -> tuple[int, str]:
    """Return the fault's HTTP status, and a message that is safe to show to anyone."""
    if isinstance(fault, HTTPException):
        return fault.status_code, Message("Method Not Allowed") if fault.status_code == 405 else fault.detail
    if isinstance(fault, RequestValidationError):
        faults = (Message("{name}: {value}", name=error["loc"][-1], value=_invalid(error)) for error in fault.errors())
        return 400, joined(faults, Message("; "))
    status = next((status for kind, status in _STATUSES if isinstance(fault, kind)), 400)
    if status == 503:  # the cause names our own servers and files, so it goes to the log
        return status, Message("This part of the catalogue is unavailable just now; please try again shortly.")
    message = text_of(fault)
    encodable = message.encode(errors="replace").decode()  # it may quote a lone surrogate
    return status, message if encodable == message else encodable


def _invalid(error: dict[str, Any]) -> str:
    """Return pydantic's complaint, as a message if it is one that a page's form or address can cause."""
    match error:
        case {"type": "missing"}:
            return Message("Field required")
        case {"type": "int_parsing"}:
            return Message("Input should be a valid integer, unable to parse string as an integer")
        case {"type": "bool_parsing"}:
            return Message("Input should be a valid boolean, unable to interpret input")
        case {"type": "greater_than_equal", "ctx": {"ge": least}}:
            return Message("Input should be greater than or equal to {least}", least=least)
        case {"type": "less_than_equal", "ctx": {"le": most}}:
            return Message("Input should be less than or equal to {most}", most=most)
        case {"type": "string_too_long", "ctx": {"max_length": most}}:
            return Message("String should have at most {most} characters", most=most)
        case {"type": "literal_error", "ctx": {"expected": expected}}:
            return Message("Input should be {expected}", expected=joined(expected.split(" or "), Message(" or ")))
    return Message("Input is not valid: {cause}", cause=error["msg"])
