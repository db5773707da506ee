"""Tells the user about input that was accepted, but may not mean what they think."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from clair_machine.base.errors import Origin, located


class Notice(NamedTuple):
    message: str
    origin: Origin | None = None
    hint: str | None = None

    def __str__(self) -> str:
        return located(*self)


def _log(notice: Notice) -> None:
    """Logs a notice. A Python warning would not do, since it becomes an exception under `-W error`."""
    import logging

    logging.getLogger("clair_machine").warning("%s", notice)


_listener: ContextVar[Callable[[Notice], object]] = ContextVar("listener", default=_log)


def notify(message: str, origin: Origin | None = None, hint: str | None = None) -> None:
    """Gives a notice to whoever is listening in this thread or task."""
    _listener.get()(Notice(message, origin, hint))


@contextmanager
def listening(listener: Callable[[Notice], object]) -> Iterator[None]:
    """Sends the notices that are given inside the block to `listener`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
