"""A sample of a model's observables: the likelihood, history and forecasts."""
from __future__ import annotations

import datetime
import functools
import threading
from typing import TYPE_CHECKING, Any, Union

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._calls import call, gather_warnings, make, warn
from ._dates import period_of
from ._library import Handle, c, doubles
from ._options import SOLVING, Settings, analyze, handle_of, kinds, settings_of, word
from ._source import Change
from ._stored import State, Stored, pack, unpack
from ._transfer import count_from, read_entries
from .data import DataLike, as_data, as_paths, as_points, by_name
from .errors import DataError
from .reports import Forecast, Paths, Responses, ShockDecomposition, VarianceDecomposition
from .result import Result
from .solution import Solution

if TYPE_CHECKING:
    from .model import Model

Period = Union[pd.Period, str, int]

_NEWS_PERIODS = 12


def _only(settings: Settings, *topics: str) -> Settings:
    return {name: text for name, text in settings.items() if name in kinds(*topics)}


def _in_order_of(solution: Solution, mean: Any, covariance: Any) -> tuple[Any, Any]:
    states = solution.states
    if isinstance(covariance, pd.DataFrame):
        if not set(covariance.index) == set(covariance.columns) == set(states):
            raise DataError(f"the covariance must be labelled by the states: {', '.join(states)}")
        covariance = covariance.loc[states, states]
    return by_name(mean, states, "states"), covariance


def _is_labelled(*values: object) -> bool:
    return any(hasattr(value, "keys") for value in values)


class Filter(Stored):
    """The observables' columns of `data`, which is None for a sample that starts empty.

    Each method takes a `solution`, and by default solves `model` at the values that it has at the
    time. Options: topics `filter`, `solve`, `steady`, over those of the model's file.
    """

    def __init__(self, model: Model, data: DataLike | None, **options: Any) -> None:
        start = options.get("start_mean"), options.get("start_covariance")
        if _is_labelled(*start):
            solving = _only({**model.file_options, **options}, *SOLVING)
            options["start_mean"], options["start_covariance"] = _in_order_of(
                Solution(model, **solving), *start)
        self._restore({
            "model": model, "made_for": model.copy(), "changes": (),
            "data": None if data is None else as_data(data, model.observables),
            "options": {**_only(model.file_options, "filter", *SOLVING),
                        **settings_of(options, "filter", *SOLVING)}})

    def _state(self) -> State:
        return {"model": self._model, "made_for": self._made_for, "data": self._data,
                "options": self._settings, "changes": self._changes}

    def _restore(self, state: State) -> None:
        self._model: Model = state["model"]
        self._made_for: Model = state["made_for"]
        self._data = state["data"]
        self._settings: Settings = state["options"]
        self._changes: tuple[Change, ...] = ()
        self._latest: Solution | None = None
        self._lock = threading.Lock()
        table = None if self._data is None else self._data._handle
        self._handle = make("dsge_filter_create", self._made_for._handle, table,
                            handle_of(self._settings))
        for change in state["changes"]:
            self._change(*change)

    def _change(self, kind: str, *given: Any) -> Handle | None:
        """The kinds and their arguments are part of the stored format."""
        result = None
        with self._lock, gather_warnings() as messages:
            periods = len(self)
            try:
                if kind == "update":
                    values = unpack(given[1])
                    result = make("dsge_filter_update", self._handle, given[0]._handle, values,
                                  values.size)
                elif kind == "set_start":
                    mean, covariance = map(unpack, given)
                    call("dsge_filter_set_start", self._handle, mean, mean.size, covariance,
                         covariance.size)
                else:
                    call("dsge_filter_scale_shock", self._handle, *given)
            except BaseException:
                # Ctrl-C may come after the sample has grown.
                self._changes += ((kind, *given),) * (len(self) - periods)
                raise
            self._changes += ((kind, *given),)
        for message in messages:
            warn(message)
        return result

    def _for(self, model: Model, settings: Settings | None = None) -> Filter:
        """A copy that nothing else can change, with another model and more options for solving."""
        copy = Filter.__new__(Filter)
        with self._lock:
            vars(copy).update(vars(self), _model=model, _lock=threading.Lock())
            copy._handle = make("dsge_filter_clone", self._handle)
        if settings:
            copy._settings, copy._latest = {**self._settings, **settings}, None
        return copy

    def copy(self) -> Filter:
        """An independent sample, for another scenario or vintage. It follows the same model."""
        return self._for(self._model)

    __copy__ = copy

    @property
    def model(self) -> Model:
        """The model that the filter follows."""
        return self._model

    @property
    def _solving(self) -> Settings:
        return _only(self._settings, *SOLVING)

    @property
    def _first_row(self) -> int:
        """Without dates, results are numbered as the rows of the data were."""
        if self._data is None or c.dsge_data_date(self._data._handle, 0) is not None:
            return 0
        return int(self._data._first_row) + int(self._settings.get("first_obs", 1)) - 1

    def __len__(self) -> int:
        return int(c.dsge_filter_periods(self._handle))

    def __repr__(self) -> str:
        return f"<Filter: {len(self)} periods of {', '.join(self._made_for.observables)}>"

    def _solution(self, solution: Solution | None = None) -> Solution:
        if solution is not None:
            if not isinstance(solution, Solution):
                raise TypeError(f"expected a Solution, not a {type(solution).__name__}")
            return solution
        latest = self._latest
        if latest is None or latest._model._version is not self._model._version:
            latest = self._latest = Solution(self._model, **self._solving)
        return latest

    def set_start(self, mean: npt.ArrayLike, covariance: npt.ArrayLike) -> None:
        """Starts from this distribution of `Solution.states` in the period before the sample."""
        if _is_labelled(mean, covariance):
            mean, covariance = _in_order_of(self._solution(), mean, covariance)
        self._change("set_start", pack(doubles(mean)), pack(doubles(covariance)))

    def scale_shock(self, shock: str | None, first: Period, last: Period, scale: float) -> None:
        """Multiplies the standard deviation of a shock, or of all, from `first` to `last`.

        Each is a date, or a number that counts the sample's periods from 1."""
        self._change("scale_shock", shock, word(first), word(last), float(scale))

    def update(self, observation: Any, solution: Solution | None = None) -> Paths:
        """Adds one period and filters it. NaN is missing, as is a name left out of a dict.

        A Series whose name is a date must be of the next period."""
        solved, observables = self._solution(solution), self._made_for.observables
        if isinstance(observation, pd.Series):
            self._require_next(observation.name, solved)
            row = observation[observation.index.isin(observables)]
            observation = by_name(row, observables, "observables")
        values = by_name(observation, observables, "observables", missing=True)
        result = self._change("update", solved, pack(values))
        assert result is not None
        entries = count_from(read_entries(result), "period", self._first_row + len(self) - 1)
        return Paths(entries, **self._model._naming())

    def _require_next(self, label: object, solution: Solution) -> None:
        period = period_of(label) if isinstance(label, str) else label
        if isinstance(period, (pd.Period, datetime.date)):
            with gather_warnings():
                due = self.forecast(solution, periods=1, progress=False).array("mean").indexes[0][0]
            if isinstance(due, pd.Period) and due != (
                    period if isinstance(period, pd.Period) else pd.Period(period, due.freq)):
                raise DataError(f"the next period is {due}, not {label}")

    def loglik(self, solution: Solution | None = None) -> float:
        """The exact Gaussian log-likelihood."""
        solved, value = self._solution(solution), np.empty(1)
        with self._lock:
            call("dsge_filter_loglik", self._handle, solved._handle, value)
        return float(value[0])

    def gradient(self, solution: Solution | None = None) -> pd.Series:
        """The log-likelihood's exact gradient in the estimated parameters."""
        solved = self._solution(solution)
        names = solved._model.estimated
        workspace, gradient = make("dsge_solution_clone", solved._handle), np.empty(len(names))
        with self._lock:
            call("dsge_filter_gradient", self._handle, workspace, np.empty(1), gradient, len(names))
        return pd.Series(gradient, pd.Index(names, name="parameter"))

    def _history(self, name: str, solution: Solution | None, options: dict[str, Any],
                 *more: Handle | None) -> dict[str, Any]:
        handles = [self.copy()._handle, self._solution(solution)._handle, *more]
        return count_from(analyze(name, handles, options), "period", self._first_row)

    def run(self, solution: Solution | None = None, **options: Any) -> Paths:
        """Predicted and updated variables, and innovations. Options: topic `filter_run`."""
        return Paths(self._history("dsge_filter_run", solution, options), **self._model._naming())

    def smooth(self, solution: Solution | None = None, **options: Any) -> Paths:
        """Variables and shocks, given all the data. Options: topic `smooth`."""
        return Paths(self._history("dsge_smooth", solution, options), **self._model._naming())

    def simulation_smoother(self, solution: Solution | None = None, **options: Any) -> Result:
        """Draws of history, given all the data. Options: topic `simulation_smoother`."""
        return Result(self._history("dsge_simulation_smoother", solution, options))

    def shock_decomposition(self, solution: Solution | None = None,
                            **options: Any) -> ShockDecomposition:
        """History by its causes. Options: topic `shock_decomposition`; `groups` may be a dict."""
        entries = self._history("dsge_shock_decomposition", solution, options)
        return ShockDecomposition(entries, **self._model._naming())

    def counterfactual(self, other: Solution | None = None, solution: Solution | None = None,
                       **options: Any) -> Paths:
        """History with shocks off, or under an `other` policy. Options: topic `counterfactual`."""
        policy = None if other is None else self._solution(other)._handle
        entries = self._history("dsge_counterfactual", solution, options, policy)
        return Paths(entries, **self._model._naming())

    def _forecast(self, entries: dict[str, Any], solution: Solution | None) -> Forecast:
        """Takes a copy that nothing will change. Only a chart needs the history, so that waits."""
        history = functools.partial(self._recent, entries["mean"].axes[1].labels, solution)
        return Forecast(count_from(entries, "period", self._first_row + len(self)),
                        history=history if len(self) else None, **self._model._naming())

    def _recent(self, variables: tuple[str, ...], solution: Solution | None) -> Result:
        with gather_warnings():
            smoothed = self.smooth(solution, variables=variables, no_std=True, progress=False)
        return Result({"variables": smoothed.array("variables")})

    def forecast(self, solution: Solution | None = None, **options: Any) -> Forecast:
        """Forecasts from the end of the sample. Options: topic `forecast`."""
        sample, solved = self.copy(), self._solution(solution)
        entries = analyze("dsge_forecast", [sample._handle, solved._handle], options)
        return sample._forecast(entries, solved)

    def _paths(self, *tables: DataLike | None) -> list[Handle | None]:
        return [as_paths(table, first_row=self._first_row + len(self)) for table in tables]

    def conditional_forecast(self, conditions: DataLike, tolerances: DataLike | None = None,
                             solution: Solution | None = None, **options: Any) -> Forecast:
        """Forecasts given paths, such as `{"r": [0.01, 0.01]}`, in which NaN is free.

        Options: topic `conditional_forecast`."""
        sample, solved = self.copy(), self._solution(solution)
        handles = [sample._handle, solved._handle, *sample._paths(conditions, tolerances)]
        return sample._forecast(analyze("dsge_conditional_forecast", handles, options), solved)

    def forecast_draws(self, draws: DataLike, conditions: DataLike | None = None,
                       tolerances: DataLike | None = None, **options: Any) -> Forecast:
        """Forecasts over parameter points, one a row, freely or given paths.

        Options: topic `forecast_draws`, and with paths `conditional_forecast`."""
        sample = self._for(self._model.copy())
        model = sample._model
        handles: list[Handle | None] = [sample._handle, model._handle,
                                        as_points(draws, model.estimated)]
        function, topics = "dsge_forecast_draws", [*SOLVING]
        if conditions is not None or tolerances is not None:
            function = "dsge_conditional_forecast_draws"
            topics += ["conditional_forecast", "forecast_draws"]
            handles += sample._paths(conditions, tolerances)
        entries = analyze(function, handles, options, *topics, base=self._solving)
        return sample._forecast(entries, None)

    def bands(self, points: DataLike, analysis: str = "irf", **options: Any) -> Result:
        """The mean and the quantiles of an analysis over parameter points, one a row.

        It is "irf", "variance_decomposition", "smooth" or "forecast"; the first two need no data.
        Options: topic `posterior_bands`, and that of the analysis."""
        sample, model = self.copy(), self._model.copy()
        handles = [model._handle, sample._handle, as_points(points, model.estimated)]
        entries = analyze("dsge_posterior_bands", handles, options, analysis, *SOLVING,
                          base={**self._solving, "analysis": analysis})
        first = {"smooth": self._first_row, "forecast": self._first_row + len(sample)}
        report = {"irf": Responses, "variance_decomposition": VarianceDecomposition}
        return report.get(analysis, Paths)(count_from(entries, "period", first.get(analysis, 0)),
                                           **model._naming())

    def news(self, before: Filter, solution: Solution | None = None, **options: Any) -> Result:
        """What moved the forecast since an earlier vintage. Options: topic `news`."""
        if not isinstance(before, Filter):
            raise TypeError(f"expected a Filter, not a {type(before).__name__}")
        handles = [before.copy()._handle, self.copy()._handle, self._solution(solution)._handle]
        periods = _NEWS_PERIODS if options.get("periods") is None else options["periods"]
        entries = analyze("dsge_news", handles, {**options, "periods": periods})
        # The periods begin wherever the library finds the first news, so count from their end.
        end = self._first_row + max(len(before), len(self)) + int(periods)
        return Result(count_from(entries, "period", end - len(entries["current"].values)))
