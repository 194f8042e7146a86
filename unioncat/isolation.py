"""Calls in a process of their own: to use another core, or so that running out of time or memory costs only them."""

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
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from logging.handlers import QueueHandler
from typing import IO, Any, NamedTuple, TypeVar, cast

from unioncat.errors import UnioncatError
from unioncat.messages import Message, joined, text_of

T = TypeVar("T")

_limited = threading.Event()


class Limits(NamedTuple):
    seconds: int
    megabytes: int


class DiedError(UnioncatError):
    """The work broke off, and may not have been able to record why."""


def call(function: Callable[..., T], arguments: tuple[Any, ...], limits: Limits | None) -> T:
    """Call the function in a child process, and pass on its result, its faults and its log. All must be picklable."""
    with worker(limits) as child:
        child.send(function, arguments)
        return cast(T, child.receive())


class Worker:
    """A child process that makes calls in turn. The caller may work between `send` and `receive`."""

    def __init__(self, process: subprocess.Popen[bytes], errors: IO[bytes], limits: Limits | None) -> None:
        assert process.stdin and process.stdout
        self._process, self._errors, self._limits = process, errors, limits
        self._requests, self._replies = process.stdin, process.stdout
        self._timer = threading.Timer(limits.seconds if limits else threading.TIMEOUT_MAX, process.kill)
        self._timer.daemon = True
        self._timer.start()
        self._write(pickle.dumps((limits, gc.get_threshold())))

    def send(self, function: Callable[..., object], arguments: tuple[Any, ...]) -> None:
        self._write(pickle.dumps((function, arguments)))

    def _write(self, request: bytes) -> None:
        with suppress(BrokenPipeError):
            self._requests.write(len(request).to_bytes(8) + request)
            self._requests.flush()

    def receive(self) -> Any:
        """Return the result of the earliest call that has not been received, or raise its fault."""
        limits = self._limits
        try:
            while isinstance(reply := pickle.load(self._replies), logging.LogRecord):
                logging.getLogger(reply.name).handle(reply)
        except (EOFError, pickle.UnpicklingError):
            self._timer.join(0.2)
            if limits and not self._timer.is_alive():
                raise DiedError(
                    Message("the work was stopped at its time limit of {seconds:,} seconds", seconds=limits.seconds)
                ) from None
            raise DiedError(_cause(self._process.wait(), self._errors, limits)) from None
        result, fault = reply
        if fault:
            raise fault
        return result

    def close(self) -> None:
        self._timer.cancel()
        self._process.kill()
        with suppress(BrokenPipeError):
            self._requests.close()


@contextmanager
def worker(limits: Limits | None = None) -> Iterator[Worker]:
    """Start a child process that lasts as long as the block, and no longer than this process."""
    # Its temporary folder is ours to remove, because a killed process cannot.
    with (
        tempfile.TemporaryDirectory(prefix="unioncat-") as folder,
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(
            [sys.executable, "-P", "-c", f"import {__name__} as child; child.answer()", folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            # A Rust library that runs out of memory while it prints a backtrace waits for itself for ever.
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "TMPDIR": folder, "RUST_BACKTRACE": "0"},
            start_new_session=True,
        ) as process,
        closing(Worker(process, errors, limits)) as child,
    ):
        yield child


def is_limited() -> bool:
    """Whether this process is a child that works under limits."""
    return _limited.is_set()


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
    """In the child process: read calls from standard input, make them, and write back the replies."""
    replies = _Replies(os.fdopen(os.dup(1), "wb"))
    os.dup2(2, 1)
    logging.getLogger().addHandler(QueueHandler(replies))
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    limits, thresholds = pickle.loads(requests.get())
    gc.set_threshold(*thresholds)
    while True:
        try:
            function, arguments = pickle.loads(requests.get())
            if limits:
                _keep_to(limits)
            replies.put_nowait((function(*arguments), None))
        except Exception as fault:
            fault.__traceback__ = fault.__context__ = None  # they hold whatever filled the memory
            replies.put_nowait((None, _portable(fault, limits)))


def _keep_to(limits: Limits) -> None:
    _limited.set()
    if sys.platform != "win32":
        import resource

        # DATA leaves out mapped files, such as the index. CPU ends a loop that outlives its parent.
        for kind, most in ((resource.RLIMIT_DATA, limits.megabytes << 20), (resource.RLIMIT_CPU, limits.seconds * 4)):
            with suppress(ValueError):  # the operator has set a lower one
                resource.setrlimit(kind, (most, most))


def _listen(requests: queue.SimpleQueue[bytes]) -> None:
    """Pass on the parent's requests, and end this process when the parent has gone."""
    with os.fdopen(0, "rb", closefd=False) as stream:
        while (size := int.from_bytes(stream.read(8))) and len(request := stream.read(size)) == size:
            requests.put(request)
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
