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

T = TypeVar("T")


class Limits(NamedTuple):
    seconds: int
    megabytes: int


class DiedError(UnioncatError):
    """The work broke off, and may not have been able to record why."""


def call(function: Callable[..., T], arguments: tuple[Any, ...], limits: Limits | None) -> T:
    """The function, its arguments and its result must be picklable. Its faults and its log come back to us."""
    request = pickle.dumps((limits, gc.get_threshold())) + pickle.dumps((function, arguments))
    # Its temporary folder is ours to remove, because a killed process cannot.
    with (
        tempfile.TemporaryDirectory(prefix="unioncat-") as folder,
        tempfile.TemporaryFile() as last_words,
        subprocess.Popen(
            [sys.executable, "-P", "-c", f"import {__name__} as child; child.answer()", folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=last_words,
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
                raise DiedError(f"the work was stopped at its time limit of {limits.seconds:,} seconds") from None
            raise DiedError(_cause(process.wait(), last_words, limits)) from None
        finally:
            timer.cancel()
            process.kill()
            with suppress(BrokenPipeError):
                process.stdin.close()
    result, fault = reply
    if fault:
        raise fault
    return cast(T, result)


def _cause(status: int, last_words: IO[bytes], limits: Limits | None) -> str:
    last_words.seek(0)
    said = last_words.read().decode(errors="replace").strip().rpartition("\n")[2][:300]
    how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
    limit = f"; it may have reached its memory limit of {limits.megabytes:,} MB" if limits else ""
    return f"the process doing the work {how}{f' ({said})' if said else ''}{limit}"


def answer() -> None:
    """The child's side."""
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
        return DiedError(f"the work needs more memory than {f'{limits.megabytes:,} MB' if limits else 'there is'}")
    if not isinstance(fault, UnioncatError):
        return DiedError(f"unexpected fault: {type(fault).__name__}: {fault}")
    with suppress(Exception):
        if str(pickle.loads(pickle.dumps(fault))) == str(fault):
            return fault
    # Its constructor takes something other than the message.
    kind = next(kind for kind in type(fault).__mro__ if kind.__module__ == UnioncatError.__module__)
    return cast(UnioncatError, kind(str(fault)))


class _Replies(queue.Queue[Any]):
    def __init__(self, stream: IO[bytes]) -> None:
        super().__init__()
        self._stream = stream

    def put_nowait(self, item: Any) -> None:
        with self.mutex:
            self._stream.write(pickle.dumps(item))
            self._stream.flush()
