"""A time limit for code that does not look at the clock itself."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn


class Overtime(BaseException):
    """Not an Exception, so that the code that it stops cannot take it for an error of its own."""


@contextmanager
def alarm(seconds: float | None) -> Iterator[None]:
    """Raise Overtime in the block after so long. Only Unix can, in a main thread with no alarm."""
    if seconds is None or not _is_available():
        yield
        return
    previous = signal.signal(signal.SIGALRM, _ring)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


def _is_available() -> bool:
    return (
        hasattr(signal, "setitimer")
        and threading.current_thread() is threading.main_thread()
        and not signal.getitimer(signal.ITIMER_REAL)[0]
        and signal.getsignal(signal.SIGALRM) is not None
    )


def _ring(number: int, frame: object) -> NoReturn:
    raise Overtime
