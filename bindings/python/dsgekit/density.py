"""The likelihood, the prior and the posterior as plain callables."""
from __future__ import annotations

import ctypes
import threading
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt

from ._calls import call, make
from ._library import Doubles, c
from ._stored import State, Stored
from .data import by_name
from .errors import NumericalError

if TYPE_CHECKING:
    from .objective import Objective

_FLOAT = np.dtype(np.float64)


class Density(Stored):
    """A log density of the estimated parameters, for optimisers and samplers. `-f` is its negative.

    A point is an array in the order of `Objective.names`, or a Series or dict by name. Where the
    model has no answer the density is -inf and its gradient zero; `check` says why.
    """

    def __init__(self, objective: Objective, kind: str, sign: float = 1.0) -> None:
        self._restore({"objective": objective, "kind": kind, "sign": sign})

    def _state(self) -> State:
        return {"objective": self._objective, "kind": self._kind, "sign": self._sign}

    def _restore(self, state: State) -> None:
        self._objective: Objective = state["objective"]
        self._kind: str = state["kind"]
        self._sign: float = state["sign"]
        self._name = {"loglik": "dsge_objective_loglik", "logprior": "dsge_objective_logprior",
                      "logposterior": "dsge_objective_logposterior"}[self._kind]
        self._names: Sequence[str] = self._objective.names
        self._shape = (len(self._names),)
        self._handle = make("dsge_objective_clone", self._objective._handle)
        self._lock = threading.Lock()
        self._point, self._gradient = np.zeros(self._shape), np.zeros(self._shape)
        self._value = ctypes.c_double()

        # An evaluation may take 100 microseconds, so all but the point is converted in advance.
        # Indexing gives the function without its checks of types.
        size = ctypes.c_size_t(len(self._names))
        head = (self._handle.pointer, ctypes.c_void_p(self._point.ctypes.data), size,
                ctypes.byref(self._value))
        self._for_value = (*head, None, size, None)
        self._for_both = (*head, ctypes.c_void_p(self._gradient.ctypes.data), size, None)
        self._function = _needs_care if self._handle.callbacks else c[self._name]

    def _with_care(self, gradient: Doubles | None) -> float:
        """The slower way, which has messages and carries exceptions out of callbacks."""
        value, size = np.empty(1), self._point.size
        call(self._name, self._handle, self._point, size, value, gradient, size)
        return float(value[0])

    def _after(self, status: int, gradient: Doubles | None) -> float:
        try:
            if not c.dsge_status_is_numerical(status):
                return self._with_care(gradient)
        except NumericalError:
            pass
        return -np.inf

    def _vector(self, point: Any) -> Doubles:
        return by_name(point, self._names, "estimated parameters")

    def __call__(self, point: npt.ArrayLike | Any) -> float:
        if type(point) is not np.ndarray or point.shape != self._shape or point.dtype is not _FLOAT:
            point = self._vector(point)
        with self._lock:
            self._point[...] = point
            status = self._function(*self._for_value)
            return self._sign * (self._after(status, None) if status else self._value.value)

    def value_and_gradient(self, point: npt.ArrayLike | Any) -> tuple[float, Doubles]:
        """Both from one evaluation, as `scipy.optimize.minimize` takes them with `jac=True`."""
        if type(point) is not np.ndarray or point.shape != self._shape or point.dtype is not _FLOAT:
            point = self._vector(point)
        with self._lock:
            self._point[...] = point
            status = self._function(*self._for_both)
            value = self._after(status, self._gradient) if status else self._value.value
            return (value, self._gradient.copy()) if self._sign > 0 else (-value, -self._gradient)

    def gradient(self, point: npt.ArrayLike | Any) -> Doubles:
        """The exact gradient."""
        return self.value_and_gradient(point)[1]

    def check(self, point: npt.ArrayLike | Any) -> float:
        """The value, with the library's warnings, or an exception that says why there is none."""
        vector = self._vector(point)
        with self._lock:
            self._point[...] = vector
            return self._sign * self._with_care(None)

    def __neg__(self) -> Density:
        return Density(self._objective, self._kind, -self._sign)

    def __repr__(self) -> str:
        sign = "-" if self._sign < 0 else ""
        return f"<Density: {sign}{self._kind} of {len(self._names)} parameters>"


def _needs_care(*arguments: object) -> int:
    """Stands in for a function that would call back into Python, and sends it the slower way."""
    return 1
