"""Loads the C library and gives its functions their types."""
from __future__ import annotations

import ctypes
import os
from importlib import resources
from types import SimpleNamespace
from typing import Any, Callable, Union

import numpy as np
import numpy.typing as npt

from ._signatures import CALLBACKS, FUNCTIONS

Doubles = npt.NDArray[np.float64]
FilePath = Union[str, "os.PathLike[str]"]

# The oldest library that has all of FUNCTIONS, as dsge_version_number gives it.
OLDEST_LIBRARY = 10000


class Handle:
    """Owns one object of the library's, and keeps alive the callbacks that it may call."""

    __slots__ = ("kind", "pointer", "callbacks", "_free")

    def __init__(self, kind: str, borrowed: int | None = None) -> None:
        self.kind = kind
        self.pointer = ctypes.c_void_p(borrowed)
        self.callbacks: tuple[object, ...] = ()
        self._free = None if borrowed else _FREE[kind]

    def __del__(self) -> None:
        if self._free is not None:
            self._free(self.pointer)
            # Another finalizer in the same cycle may still use this. The library refuses null.
            self.pointer.value = None


def encode(text: str) -> bytes:
    """UTF-8, with the bytes of a file in another encoding given back as they were."""
    return text.encode("utf-8", "surrogateescape")


def decode(text: bytes | None) -> str | None:
    return None if text is None else text.decode("utf-8", "surrogateescape")


def _text(value: object) -> bytes:
    if not isinstance(value, str):
        raise TypeError(f"expected a str, not {value!r}")
    if "\0" in value:
        raise ValueError(f"{value!r} holds a null character")
    return encode(value)


def _doubles(value: Doubles) -> ctypes.c_void_p:
    if value.dtype != np.float64 or not value.flags.f_contiguous:
        raise TypeError("expected column-major doubles")
    return ctypes.c_void_p(value.ctypes.data)


def _pointer(kind: str, value: object) -> ctypes.c_void_p:
    if not isinstance(value, Handle) or value.kind != kind:
        raise TypeError(f"expected a {kind}")
    return value.pointer


def _array(element: Any, items: list[Any]) -> object:
    return (element * len(items))(*items)


_PLAIN: dict[str, Any] = {
    "void": None, "int": ctypes.c_int, "status": ctypes.c_int, "size": ctypes.c_size_t,
    "double": ctypes.c_double, "address": ctypes.c_void_p, "text": ctypes.c_char_p,
    "doubles": ctypes.POINTER(ctypes.c_double), "sizes": ctypes.POINTER(ctypes.c_size_t),
    "arrays": ctypes.POINTER(ctypes.POINTER(ctypes.c_double)),
    "result": ctypes.c_void_p, "options": ctypes.c_void_p,
}

_CONVERTERS: dict[str, Callable[[Any], object]] = {
    "text": lambda value: value if isinstance(value, bytes) else _text(value),
    "doubles": _doubles,
    "texts": lambda values: _array(ctypes.c_char_p, [_text(value) for value in values]),
    "sizes": lambda values: _array(ctypes.c_size_t, list(values)),
    "tables": lambda values: _array(ctypes.c_void_p, [_pointer("data", v) for v in values]),
    "results": lambda values: _array(ctypes.c_void_p, [_pointer("result", v) for v in values]),
}


def words(signature: str) -> list[str]:
    return signature.replace(":", "").split()


CALLBACK_TYPES: dict[str, Any] = {
    name: ctypes.CFUNCTYPE(*(_PLAIN[word] for word in words(signature)))
    for name, signature in CALLBACKS.items()
}


def _argument_type(word: str) -> object:
    """What ctypes checks an argument with. None stands for any null pointer."""
    if word in ("int", "status", "size", "double", "address"):
        return _PLAIN[word]

    def convert(value: object) -> object:
        if value is None or word in CALLBACKS:
            return value
        if word in _CONVERTERS:
            return _CONVERTERS[word](value)
        if word.startswith("new_"):
            return ctypes.byref(_pointer(word[len("new_"):], value))
        return _pointer(word, value)

    return SimpleNamespace(from_param=convert)


def _load() -> Any:
    path = os.environ.get("DSGEKIT_LIBRARY") or str(resources.files("dsgekit") / "libdsgekit.so")
    try:
        library = ctypes.CDLL(path)
    except OSError as error:
        raise ImportError(f"dsgekit's library could not be loaded: {error}") from None
    if library.dsge_version_number() < OLDEST_LIBRARY:
        raise ImportError(f"{path} is older than this package")
    for name, signature in FUNCTIONS.items():
        returned, *taken = words(signature)
        function = getattr(library, name)
        function.restype = _PLAIN[returned]
        function.argtypes = [_argument_type(word) for word in taken]
        if returned == "text":
            function.errcheck = lambda text, function, arguments: decode(text)
    return library


c = _load()

# Indexing gives a function with no converters, which still works while the interpreter exits.
_FREE = {name.split("_")[1]: c[name] for name in FUNCTIONS if name.endswith("_free")}


def doubles(values: npt.ArrayLike) -> Doubles:
    """A column-major copy."""
    if np.iscomplexobj(values):
        raise TypeError("expected real numbers, not complex ones")
    if isinstance(values, np.ma.MaskedArray):
        values = np.where(values.mask, np.nan, np.asarray(values))
    return np.array(values, dtype=np.float64, order="F")
