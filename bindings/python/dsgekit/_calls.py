"""Calls the library: statuses become exceptions, and what its callbacks raise gets out."""
from __future__ import annotations

import contextlib
import ctypes
import os
import signal
import sys
import threading
import warnings
from contextvars import ContextVar
from types import FrameType
from typing import TYPE_CHECKING, Any, Callable, Iterator

from ._library import CALLBACK_TYPES, Handle, c, words
from ._signatures import FUNCTIONS
from .errors import BY_STATUS, DsgeError, DsgeWarning, Interrupted, NumericalError, OutOfMemoryError

if TYPE_CHECKING:
    from .result import Result

_PACKAGE = os.path.dirname(__file__) + os.sep
_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGALRM", "SIGHUP")
            if hasattr(signal, name)]
_gathered: ContextVar[list[str] | None] = ContextVar("dsgekit_warnings", default=None)


def warn(message: str) -> None:
    """Warns in the name of the first caller outside the package."""
    gathered = _gathered.get()
    if gathered is not None:
        gathered.append(message)
        return
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, DsgeWarning, stacklevel=level)


@contextlib.contextmanager
def gather_warnings() -> Iterator[list[str]]:
    """Holds back this thread's warnings, which `warnings.catch_warnings` cannot do safely."""
    messages: list[str] = []
    token = _gathered.set(messages)
    try:
        yield messages
    finally:
        _gathered.reset(token)


class _Watch:
    """A call in progress, and the first exception that was raised during it."""

    def __init__(self, callbacks: tuple[object, ...]) -> None:
        self.callbacks = callbacks
        self.error: BaseException | None = None

    def note(self, error: BaseException) -> None:
        if self.error is None:
            self.error = error


_watches: dict[int, _Watch] = {}


class Callback:
    """A function for the library to call. It returns whether to fail, and may raise."""

    def __init__(self, kind: str, function: Callable[..., bool]) -> None:
        # The closure holds no reference to self, so that no cycle delays the release of a handle.
        identity = self.identity = object()

        def relay(user: int | None, *arguments: Any) -> int:
            own = _watches.get(threading.get_ident())
            # A thread of the library's does not say which call it works for.
            watches = [own] if own else [watch for watch in _watches.copy().values()
                                         if identity in watch.callbacks]
            try:
                if watches and all(watch.error is not None for watch in watches):
                    return 1
                return int(function(*arguments))
            except BaseException as error:
                for watch in watches:
                    watch.note(error)
                return 1

        self.pointer = CALLBACK_TYPES[kind](relay)


@contextlib.contextmanager
def _watching(callbacks: tuple[Any, ...]) -> Iterator[_Watch]:
    """Python runs a signal's handler on entering a callback, where ctypes would drop what it
    raises. So the first such exception is noted, and the callbacks then stop the call."""
    watch = _Watch(tuple(callback.identity for callback in callbacks))
    thread = threading.get_ident()
    outer = _watches.get(thread)
    handlers: dict[int, Callable[[int, FrameType | None], object]] = {}

    def defer(number: int, frame: FrameType | None) -> None:
        try:
            handlers[number](number, frame)
        except BaseException as error:
            if watch.error is not None:
                raise
            watch.error = error

    try:
        _watches[thread] = watch
        if callbacks and threading.current_thread() is threading.main_thread():
            for number in _SIGNALS:
                handler = signal.getsignal(number)
                if callable(handler):
                    handlers[number] = handler
                    signal.signal(number, defer)
        yield watch
    finally:
        if outer is None:
            _watches.pop(thread, None)
        else:
            _watches[thread] = outer
        for number, previous in handlers.items():
            if signal.getsignal(number) is defer:
                signal.signal(number, previous)


def error_of(status: int, message: str) -> DsgeError:
    unknown = NumericalError if c.dsge_status_is_numerical(status) else DsgeError
    error = BY_STATUS.get(status, unknown)(message)
    error.status = c.dsge_status_name(status)
    return error


def _callbacks_of(arguments: tuple[object, ...], *skipped: str) -> tuple[object, ...]:
    found = (callback for handle in arguments
             if isinstance(handle, Handle) and handle.kind not in skipped
             for callback in handle.callbacks)
    return tuple(dict.fromkeys(found))


def call(name: str, *arguments: object) -> None:
    """Calls a function that returns a status, with a log as its last argument."""
    log = Handle("log")
    if c.dsge_log_create(log):
        raise OutOfMemoryError("out of memory")
    try:
        with _watching(_callbacks_of(arguments)) as watch:
            status = getattr(c, name)(*arguments, log)
    except ctypes.ArgumentError as error:
        raise TypeError(str(error).split(": ", 2)[-1]) from None
    if watch.error is not None:
        raise watch.error
    for index in range(c.dsge_log_warning_count(log)):
        warn(c.dsge_log_warning(log, index))
    if status:
        raise error_of(status, c.dsge_log_error(log))


@contextlib.contextmanager
def keeping(partial: Callable[[], Result | None]) -> Iterator[None]:
    """Gives a failure or an interruption the work that was done before it, if there is any."""
    try:
        yield
    except (KeyboardInterrupt, DsgeError) as stop:
        with gather_warnings():
            done = partial()
        if done is None:
            raise
        error: DsgeError | Interrupted = stop if isinstance(stop, DsgeError) else Interrupted(
            "the work so far is this exception's `partial`: at the prompt, sys.last_value.partial")
        error.partial = done
        raise error from None


def make(name: str, *arguments: object) -> Handle:
    """Calls a function that makes a handle, which keeps the callbacks of those it came from."""
    handle = Handle(words(FUNCTIONS[name])[1][len("new_"):])
    handle.callbacks = _callbacks_of(arguments, "options")
    call(name, handle, *arguments)
    return handle
