"""Models given as matrices."""
from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Callable, Optional

import numpy as np
import pandas as pd

from ._calls import Callback, call, make
from ._library import Doubles, Handle, doubles
from ._stored import pack, unpack
from .errors import ArgumentError

MatricesFunction = Callable[[dict[str, float]], Optional[Mapping[str, Any]]]

# The forms in the order of dsge_form_t, each with its matrices in the order of the callback, as
# (name, rows, columns). A letter stands for lists of names, and "1" for a vector's one column.
_LISTS: dict[str, list[str]] = {
    "f": ["static"], "s": ["predetermined", "forward"], "z": ["endogenous"], "t": ["states"],
    "x": ["exogenous"], "e": ["shocks"], "d": ["observables"], "1": [],
    "v": ["static", "predetermined", "forward", "endogenous", "states", "exogenous"],
}
FORMS = {
    "klein": "A:ss B:ss C:sx P:xx X:xe Z:dv mean:d1",
    "static_block": "A:ff B:fs C:fx D:ss F:sf G:ss H:sf J:sx P:xx X:xe Z:dv mean:d1",
    "second_order": "alpha0:zz alpha1:zz alpha2:zz beta0:zx beta1:zx rho:xx X:xe Z:dv mean:d1",
    "state_space": "A:tt B:te C:dv mean:d1",
}
_FIXED_VECTORS = {"second_order": "equation_lags:z1 variable_lags:z1"}

Labels = dict[str, list[list[str]]]


def _labels(layout: str, names: Mapping[str, Sequence[str]]) -> Labels:
    """The names of each matrix's rows and columns."""
    def along(letter: str) -> list[str]:
        return [name for which in _LISTS[letter] for name in names.get(which, ())]

    entries = (entry.split(":") for entry in layout.split())
    return {name: [along(letter) for letter in letters if letter != "1"]
            for name, letters in entries}


def _matrix(name: str, value: Any, labels: Labels) -> Doubles:
    """The library checks only the number of elements, which would let a transpose through."""
    if name not in labels:
        raise ArgumentError(f"this form has no matrix '{name}'; it has {', '.join(labels)}")
    shape = tuple(map(len, labels[name]))
    if isinstance(value, (pd.Series, pd.DataFrame)):
        for at, (axis, wanted) in enumerate(zip(value.axes, labels[name])):
            if sorted(map(str, axis)) == sorted(wanted):
                value = value.reindex(wanted) if at == 0 else value.reindex(columns=wanted)
            elif not isinstance(axis, pd.RangeIndex) and (at == 1 or name in ("Z", "mean")):
                raise ArgumentError(f"the labels of {name} must be {', '.join(wanted)}")
    matrix = doubles(value)
    if [n for n in matrix.shape if n != 1] != [n for n in shape if n != 1]:
        raise ArgumentError(f"{name} has shape {matrix.shape}, but needs {shape}")
    return matrix.ravel(order="F")


def recipe_of(form: str, names: Mapping[str, Sequence[str]], matrices: Mapping[str, Any],
              function: MatricesFunction | None) -> dict[str, Any]:
    """The arguments of model_from_matrices, as they are stored."""
    if form not in FORMS:
        raise ArgumentError(f"there is no form {form!r}; there are {', '.join(FORMS)}")
    lists = {which: listed.replace(",", " ").split() if isinstance(listed, str)
             else [str(name) for name in listed] for which, listed in names.items()}
    labels = _labels(f"{FORMS[form]} {_FIXED_VECTORS.get(form, '')}", lists)
    fixed = {name: pack(_matrix(name, value, labels)) for name, value in matrices.items()}
    return {"form": form, "names": lists, "fixed": fixed, "function": function}


def _callback(form: str, names: Mapping[str, Sequence[str]],
              function: MatricesFunction) -> Callback:
    labels = _labels(FORMS[form], names)
    positions = {name: at for at, name in enumerate(labels)}

    def relay(values: Any, count: int, matrices: Any, lengths: Any, matrix_count: int) -> bool:
        answer = function(dict(zip(names.get("parameters", ()), values[:count] if count else ())))
        if answer is None:
            return True
        for name, value in answer.items():
            matrix = _matrix(name, value, labels)
            at = positions[name]
            if matrix.size:
                np.ctypeslib.as_array(matrices[at], (lengths[at],))[:] = matrix
        return False

    return Callback("matrices_fn", relay)


def model_from_matrices(form: str, names: Mapping[str, Sequence[str]], fixed: Mapping[str, Any],
                        function: MatricesFunction | None) -> Handle:
    builder = make("dsge_matrices_create", list(FORMS).index(form))
    for which, listed in names.items():
        call("dsge_matrices_set_names", builder, which, listed, len(listed))
    for name, packed in fixed.items():
        matrix = unpack(packed)
        call("dsge_matrices_set", builder, name, matrix, matrix.size)
    if function is not None:
        callback = _callback(form, names, function)
        builder.callbacks = (callback,)
        call("dsge_matrices_set_function", builder, callback.pointer, None)
    return make("dsge_model_from_matrices", builder)
