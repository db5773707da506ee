"""A command that is talked to line by line, and that can neither block us nor outlive us."""

import os
import signal
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, Full, Queue, SimpleQueue
from threading import Thread

from clair_machine.limits import current_limits, over_limit

_CHUNK = 2**16
_COMPLAINTS_KEPT = 4000


class Process:
    """A thread serves each of its three pipes, since any of them may be full or silent at any time."""

    def __init__(self, command: str) -> None:
        pipe = subprocess.PIPE
        environment = {"PYTHONUNBUFFERED": "1", "PYTHONIOENCODING": "utf-8", **os.environ}
        self._child = subprocess.Popen(
            command, 0, stdin=pipe, stdout=pipe, stderr=pipe, shell=True, env=environment, start_new_session=True
        )
        self._outgoing: SimpleQueue[bytes | None] = SimpleQueue()
        self._incoming: Queue[bytes] = Queue(maxsize=256)
        self._lines: deque[bytes] = deque()
        self._partial = bytearray()
        self._complaints = b""
        self._ended = self._killed = self.input_closed = False
        _in_background(self._write)
        _in_background(self._read)
        self._listener = _in_background(self._listen)

    def send(self, text: str) -> None:
        self._outgoing.put(text.encode())

    def close_input(self) -> None:
        self.input_closed = True
        self._outgoing.put(None)

    def line(self, seconds: float) -> bytes | None:
        """The next line of output, or None at its end. Raises `TimeoutError` if neither comes in time."""
        deadline = time.monotonic() + seconds
        while not (self._lines or self._ended):
            try:
                chunk = self._incoming.get(timeout=max(deadline - time.monotonic(), 0))
            except Empty:
                raise TimeoutError from None
            self._partial += chunk
            self._ended = not chunk
            if b"\n" in chunk or (self._ended and self._partial):
                *whole, self._partial = (self._partial + b"\n" * self._ended).split(b"\n")
                self._lines += map(bytes, whole)
            elif len(self._partial) > current_limits().output:
                raise over_limit("output", "a line that the stepper printed")
        return self._lines.popleft() if self._lines else None

    def status(self, seconds: float) -> int | None:
        """How it exited, if it does so in time."""
        with suppress(subprocess.TimeoutExpired):
            return self._child.wait(seconds)
        return None

    def kill(self) -> None:
        """Ends the command and everything that it started."""
        if self._killed:
            return
        self._killed = True
        self.close_input()
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(self._child.pid)], capture_output=True, check=False)
        else:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._child.pid, signal.SIGKILL)
        self._child.wait()

    def complaints(self) -> str:
        """The end of its standard error, once it is killed."""
        self._listener.join(1)
        return self._complaints.decode(errors="replace")

    def _write(self) -> None:
        assert self._child.stdin
        with suppress(OSError), self._child.stdin as pipe:
            while (data := self._outgoing.get()) is not None:
                rest = memoryview(data)
                while rest:
                    rest = rest[pipe.write(rest) :]

    def _read(self) -> None:
        assert self._child.stdout
        with self._child.stdout as pipe:
            chunk = pipe.read(_CHUNK)
            while not self._killed:
                with suppress(Full):
                    self._incoming.put(chunk, timeout=0.1)
                    if not chunk:
                        return
                    chunk = pipe.read(_CHUNK)

    def _listen(self) -> None:
        assert self._child.stderr
        with self._child.stderr as pipe:
            while chunk := pipe.read(_CHUNK):
                self._complaints = (self._complaints + chunk)[-_COMPLAINTS_KEPT:]


def _in_background(work: Callable[[], None]) -> Thread:
    thread = Thread(target=work, daemon=True)
    thread.start()
    return thread
