"""A call in a process of its own, so that running out of time or memory costs only that call."""

from __future__ import annotations

import gc
import logging
import os
import pickle
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from logging.handlers import QueueHandler
from typing import IO, Any, NamedTuple, TypeVar, cast

from unioncat.errors import UnioncatError
from unioncat.messages import Message, joined, text_of

T = TypeVar("T")


class Limits(NamedTuple):
    seconds: int
    megabytes: int


class DiedError(UnioncatError):
    """The work broke off, and may not have been able to record why."""


def call(function: Callable[..., T], arguments: tuple[Any, ...], limits: Limits | None) -> T:
    """Call the function in a child process, and pass on its result, its faults and its log. All must be picklable."""
    request = pickle.dumps((limits, gc.get_threshold())) + pickle.dumps((function, arguments))
    # Its temporary folder is ours to remove, because a killed process cannot.
    with (
        tempfile.TemporaryDirectory(prefix="unioncat-") as folder,
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(
            [sys.executable, "-P", "-c", f"import {__name__} as child; child.answer()", folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "TMPDIR": folder},
            start_new_session=True,
        ) as process,
    ):
        assert process.stdin and process.stdout
        timer = threading.Timer(limits.seconds if limits else threading.TIMEOUT_MAX, process.kill)
        timer.daemon = True
        timer.start()
        try:
            with suppress(BrokenPipeError):
                process.stdin.write(request)
                process.stdin.flush()
            while isinstance(reply := pickle.load(process.stdout), logging.LogRecord):
                logging.getLogger(reply.name).handle(reply)
        except (EOFError, pickle.UnpicklingError):
            timer.join(0.2)
            if limits and not timer.is_alive():
                raise DiedError(
                    Message("the work was stopped at its time limit of {seconds:,} seconds", seconds=limits.seconds)
                ) from None
            raise DiedError(_cause(process.wait(), errors, limits)) from None
        finally:
            timer.cancel()
            process.kill()
            with suppress(BrokenPipeError):
                process.stdin.close()
    result, fault = reply
    if fault:
        raise fault
    return cast(T, result)


def _cause(status: int, errors: IO[bytes], limits: Limits | None) -> str:
    errors.seek(0)
    said = errors.read().decode(errors="replace").strip().rpartition("\n")[2][:300]
    if status < 0:
        parts = [Message("the process doing the work was killed by signal {signal}", signal=-status)]
    else:
        parts = [Message("the process doing the work ended with status {status}", status=status)]
    if said:
        parts.append(Message(" ({cause})", cause=said))
    if limits:
        parts.append(Message("; it may have reached its memory limit of {megabytes:,} MB", megabytes=limits.megabytes))
    return joined(parts, "")


def answer() -> None:
    """In the child process: read the call from standard input, make it, and write back the reply."""
    replies = _Replies(os.fdopen(os.dup(1), "wb"))
    os.dup2(2, 1)
    logging.getLogger().addHandler(QueueHandler(replies))
    limits, thresholds = pickle.load(sys.stdin.buffer)
    gc.set_threshold(*thresholds)
    try:
        function, arguments = pickle.load(sys.stdin.buffer)
        threading.Thread(target=_end_with_parent, daemon=True).start()
        if limits and sys.platform != "win32":
            import resource

            # DATA leaves out mapped files, such as the index. CPU ends a loop that outlives its parent.
            for kind, most in (
                (resource.RLIMIT_DATA, limits.megabytes << 20),
                (resource.RLIMIT_CPU, limits.seconds * 4),
            ):
                with suppress(ValueError):  # the operator has set a lower one
                    resource.setrlimit(kind, (most, most))
        replies.put_nowait((function(*arguments), None))
    except Exception as fault:
        fault.__traceback__ = fault.__context__ = None  # they hold whatever filled the memory
        replies.put_nowait((None, _portable(fault, limits)))


def _end_with_parent() -> None:
    os.read(0, 1)
    shutil.rmtree(sys.argv[1], ignore_errors=True)  # our temporary folder
    os._exit(1)


def _portable(fault: Exception, limits: Limits | None) -> UnioncatError:
    if isinstance(fault, MemoryError):
        if limits:
            return DiedError(Message("the work needs more memory than {megabytes:,} MB", megabytes=limits.megabytes))
        return DiedError(Message("the work needs more memory than there is"))
    if not isinstance(fault, UnioncatError):
        return DiedError(Message("unexpected fault: {kind}: {cause}", kind=type(fault).__name__, cause=fault))
    with suppress(Exception):
        if str(pickle.loads(pickle.dumps(fault))) == str(fault):
            return fault
    # Its constructor takes something other than the message.
    kind = next(kind for kind in type(fault).__mro__ if kind.__module__ == UnioncatError.__module__)
    return cast(UnioncatError, kind(text_of(fault)))


class _Replies(queue.Queue[Any]):
    def __init__(self, stream: IO[bytes]) -> None:
        super().__init__()
        self._stream = stream

    def put_nowait(self, item: Any) -> None:
        with self.mutex:
            self._stream.write(pickle.dumps(item))
            self._stream.flush()
