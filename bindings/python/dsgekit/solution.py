"""The first-order solution, and what follows from it alone."""
from __future__ import annotations

from typing import TYPE_CHECKING, Any

import pandas as pd

from ._calls import call, make
from ._library import Handle
from ._options import SOLVING, Settings, analyze, handle_of, settings_of
from ._stored import State, Stored
from ._transfer import read_entries
from .data import DataLike, as_paths, by_name
from .errors import NoUniqueSolutionError
from .reports import Paths, Responses, VarianceDecomposition
from .result import Result
from .summary import Summary

if TYPE_CHECKING:
    from .model import Model


def _workspace(model: Model, settings: Settings) -> Handle:
    return make("dsge_solution_create", model._handle, handle_of(settings))


def roots_of(model: Model, settings: Settings) -> Result:
    workspace = _workspace(model, settings)
    try:
        call("dsge_solve", workspace, model._handle)
    except NoUniqueSolutionError:
        pass
    return Result(read_entries(make("dsge_solution_roots", workspace)))


class Solution(Stored):
    """A model solved at its current parameters; later changes to the model do not reach it.

    y(t) - steady_state = transition (states(t-1) - steady_state) + impact shocks(t).
    Options: topics `solve`, `steady`.
    """

    def __init__(self, model: Model, **options: Any) -> None:
        self._restore({"model": model.copy(), "options": settings_of(options, *SOLVING)})

    def _state(self) -> State:
        return {"model": self._model, "options": self._settings}

    def _restore(self, state: State) -> None:
        self._model: Model = state["model"]
        self._settings: Settings = state["options"]
        self._handle = _workspace(self._model, self._settings)
        call("dsge_solve", self._handle, self._model._handle)

    @property
    def model(self) -> Model:
        """A copy of the model as it was solved."""
        return self._model.copy()

    def describe(self) -> Result:
        """The steady state, the matrices and the roots."""
        return Result(read_entries(make("dsge_solution_describe", self._handle)))

    def summary(self) -> Summary:
        """`describe` as tables."""
        return self.describe().summary()

    @property
    def steady_state(self) -> pd.Series:
        """By variable."""
        return self.describe()["steady_state"]

    @property
    def transition(self) -> pd.DataFrame:
        """Variables by states."""
        return self.describe()["transition"]

    @property
    def impact(self) -> pd.DataFrame:
        """Variables by shocks."""
        return self.describe()["impact"]

    @property
    def states(self) -> list[str]:
        """The columns of `transition`."""
        return list(self.transition.columns)

    def irf(self, **options: Any) -> Responses:
        """Impulse responses, with the impact in period 0. Options: topic `irf`."""
        return Responses(analyze("dsge_irf", [self._handle], options), **self._model._naming())

    def moments(self, **options: Any) -> Result:
        """Unconditional moments. Options: topic `moments`."""
        return Result(analyze("dsge_moments", [self._handle], options))

    def variance_decomposition(self, **options: Any) -> VarianceDecomposition:
        """Each shock's share in forecast errors. Options: topic `variance_decomposition`."""
        entries = analyze("dsge_variance_decomposition", [self._handle], options)
        return VarianceDecomposition(entries, **self._model._naming())

    def simulate(self, shocks: DataLike | None = None, **options: Any) -> Paths:
        """Paths under the given shocks, or under random ones. Options: topic `simulate`."""
        if hasattr(options.get("initial_state"), "keys"):
            options["initial_state"] = by_name(options["initial_state"], self.states, "states")
        paths = as_paths(shocks, 0.0, self._model.shocks)
        entries = analyze("dsge_simulate", [self._handle, paths], options)
        return Paths(entries, **self._model._naming())

    def __repr__(self) -> str:
        return f"<Solution of {self._model.name}>"
