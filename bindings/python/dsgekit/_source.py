"""What a model was made from, and the changes to it since."""
from __future__ import annotations

import functools
import threading
import uuid
import weakref
from collections.abc import Mapping
from typing import Any, Callable, NamedTuple

import numpy as np

from ._calls import Callback, call, make
from ._library import Doubles, Handle, c, doubles, encode
from ._options import Settings, handle_of
from ._stored import State, Stored, unpack
from ._transfer import write_entries
from .array import Array, Axis
from .data import by_name
from .matrices import model_from_matrices

VARIABLES, SHOCKS, PARAMETERS, OBSERVABLES, ESTIMATED, DETERMINISTIC = range(6)

SteadyStateFunction = Callable[[dict[str, float], dict[str, float]], Any]

_alive: weakref.WeakValueDictionary[str, Source] = weakref.WeakValueDictionary()
_alive_lock = threading.Lock()


def names_in(model: Handle, which: int) -> list[str]:
    return [c.dsge_model_name(model, which, at) for at in range(c.dsge_model_count(model, which))]


class Source(Stored):
    """A model as it was loaded.

    The library lets a filter serve only clones of its own model. So that this holds across
    pickles, a process has one Source for each identity, however often it is unpickled.
    """

    def __init__(self, handle: Handle, recipe: State) -> None:
        self._handle = handle
        self._recipe = {"identity": uuid.uuid4().hex, **recipe}
        _alive[self._recipe["identity"]] = self

    @classmethod
    def of_text(cls, handle: Handle, name: str, settings: Settings) -> Source:
        # Macros are expanded in the text, which leaves one option with an effect.
        kept = {key: value for key, value in settings.items() if key == "reevaluate"}
        return cls(handle, {"name": name, "text": c.dsge_model_text(handle), "options": kept})

    @functools.cached_property
    def _long_names(self) -> dict[str, str]:
        return {name: c.dsge_model_long_name(self._handle, which, at)
                for which in (VARIABLES, SHOCKS, DETERMINISTIC, PARAMETERS)
                for at, name in enumerate(names_in(self._handle, which))}

    def _state(self) -> State:
        return self._recipe

    @classmethod
    def _from_state(cls, state: State) -> Source:
        with _alive_lock:
            source = _alive.get(state["identity"])
            if source is not None:
                return source
            if "matrices" in state:
                return cls(model_from_matrices(**state["matrices"]), state)
            text = encode(state["text"])
            options = handle_of(state["options"])
            return cls(make("dsge_model_parse", text, len(text), state["name"], options), state)


def _view(pointer: Any, length: int) -> Doubles:
    return np.ctypeslib.as_array(pointer, (length,)) if length else np.empty(0)


def _set_steady_state_function(model: Handle, function: SteadyStateFunction | None) -> None:
    parameters, variables = names_in(model, PARAMETERS), names_in(model, VARIABLES)

    def relay(values: Any, count: int, levels: Any, length: int) -> bool:
        assert function is not None
        given, steady_state = _view(values, count), _view(levels, length)
        named = dict(zip(parameters, given.tolist()))
        guess = dict(zip(variables, steady_state.tolist()))
        answer = function(named, dict(guess))
        if answer is None:
            return True
        if hasattr(answer, "keys"):
            answer = {**guess, **answer}
        steady_state[:] = by_name(answer, variables, "variables")
        given[:] = by_name(named, parameters, "parameters")
        return False

    callback = None if function is None else Callback("steady_state_fn", relay)
    if callback is not None:
        model.callbacks += (callback,)
    call("dsge_model_set_steady_state_function", model, callback and callback.pointer, None)


def _set_estimates(model: Handle, names: tuple[str, ...], values: Any) -> None:
    estimates = Array(unpack(values), (Axis("parameter", names, True),))
    call("dsge_model_set_estimates", model, write_entries({"estimates": estimates}))


def _with_array(name: str, model: Handle, *arguments: Any) -> None:
    values = doubles(unpack(arguments[-1]))
    call(name, model, *arguments[:-1], values, values.size)


# The keys and their arguments are part of the stored format.
_CHANGES: Mapping[str, Callable[..., None]] = {
    "set_parameter": lambda *given: call("dsge_model_set_parameter", *given),
    "set_values": lambda *given: _with_array("dsge_model_set_values", *given),
    "set_estimates": _set_estimates,
    "set_observables":
        lambda model, names: call("dsge_model_set_observables", model, names, len(names)),
    "estimate_parameter": lambda *given: call("dsge_model_estimate_parameter", *given),
    "fix_parameter": lambda *given: call("dsge_model_fix_parameter", *given),
    "set_prior": lambda *given: call("dsge_model_set_prior", *given),
    "set_steady_guess": lambda *given: _with_array("dsge_model_set_steady_guess", *given),
    "set_steady_state_function": _set_steady_state_function,
}
_ASSIGNMENTS = ("set_parameter", "set_values", "set_estimates")

Change = tuple[Any, ...]


def _record(changes: tuple[Change, ...], change: Change) -> tuple[Change, ...]:
    """Drops an assignment that this one undoes, so that a loop does not make the list grow."""
    for at in reversed(range(len(changes) if change[0] in _ASSIGNMENTS else 0)):
        if changes[at][0] not in _ASSIGNMENTS:
            break
        if changes[at][:2] == change[:2]:
            return (*changes[:at], *changes[at + 1:], change)
    return (*changes, change)


class Version(NamedTuple):
    """A model at one moment. Its handle is never changed, so any thread or callback may read it."""

    source: Source
    changes: tuple[Change, ...]
    handle: Handle

    def after(self, *changes: Change) -> Version:
        handle, recorded = make("dsge_model_clone", self.handle), self.changes
        for change in changes:
            _CHANGES[change[0]](handle, *change[1:])
            recorded = _record(recorded, change)
        return Version(self.source, recorded, handle)
