"""Pickling. What a user stores must open in every later release.

A pickle therefore names nothing but `restore`, which must stay where it is. A state holds only
built-in types and other stored objects, so it does not depend on NumPy's or pandas' versions. To
change what a state holds, raise FORMAT and have `restore` bring the older ones up to date.
"""
from __future__ import annotations

from typing import Any, Sequence, TypeVar

import numpy as np

from ._calls import gather_warnings
from ._library import Doubles
from .errors import DataError

FORMAT = 1

State = dict[str, Any]
Self = TypeVar("Self", bound="Stored")

_classes: dict[str, type[Stored]] = {}


class Stored:
    """An object that is pickled as a state, from which it is made again."""

    def __init_subclass__(cls) -> None:
        if cls.__module__.startswith("dsgekit."):
            _classes[cls.__name__] = cls

    def _state(self) -> State:
        raise NotImplementedError

    def _restore(self, state: State) -> None:
        raise NotImplementedError

    @classmethod
    def _from_state(cls: type[Self], state: State) -> Self:
        made = cls.__new__(cls)
        made._restore(state)
        return made

    def __reduce__(self) -> tuple[Any, ...]:
        own = type(self)
        kind = own.__name__ if _classes.get(own.__name__) is own else own
        # The package's own attributes are all private; the others are a subclass's or the user's.
        added = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        return restore, (kind, FORMAT, self._state()), added or None


def restore(kind: str | type[Stored], version: int, state: State) -> Stored:
    if version > FORMAT or (isinstance(kind, str) and kind not in _classes):
        raise DataError(f"this {kind} was stored in format {version} by a later dsgekit; "
                        "upgrade to open it")
    # The warnings were given when the object was first made.
    with gather_warnings():
        return (_classes[kind] if isinstance(kind, str) else kind)._from_state(state)


def pack(values: Doubles) -> tuple[tuple[int, ...], bytes]:
    return values.shape, values.astype("<f8").tobytes(order="F")


def unpack(packed: tuple[Sequence[int], bytes]) -> Doubles:
    return np.frombuffer(packed[1], "<f8").astype(np.float64).reshape(packed[0], order="F")
