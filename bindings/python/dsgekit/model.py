"""Models: loading, parameters and priors, and the ways in to all else."""
from __future__ import annotations

import functools
import os
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._calls import call, gather_warnings, make
from ._library import Doubles, FilePath, Handle, c, doubles, encode
from ._options import (SOLVING, Settings, analyze, handle_of, settings_in, settings_of, split,
                       table)
from ._parallel import repeat_warnings, results_of, search, share_out
from ._progress import Progress
from ._source import (DETERMINISTIC, ESTIMATED, OBSERVABLES, PARAMETERS, SHOCKS, VARIABLES, Change,
                      Source, SteadyStateFunction, Version, names_in)
from ._stored import State, Stored, pack
from ._transfer import count_from, read_entries, write_entries
from .data import Data, DataLike, as_data, as_points, by_name
from .errors import DataError
from .estimates import Estimates, MatchedResponses
from .filter import Filter
from .matrices import MatricesFunction, model_from_matrices, recipe_of
from .objective import Objective
from .posterior import Posterior
from .reports import Evaluation, Priors
from .result import Result
from .series import as_target
from .solution import Solution, roots_of
from .summary import Summary

_SAMPLE = ("filter", *SOLVING)
_PARTS = "16"


def _or_nan(*values: float | None) -> list[float]:
    return [np.nan if value is None else float(value) for value in values]


def catalog() -> pd.Series:
    """What each of the built-in models is, by the name that `Model` takes."""
    names = [c.dsge_catalog_name(at) for at in range(c.dsge_catalog_count())]
    lines = [c.dsge_catalog_text(name).partition("\n")[0].lstrip("/ ") for name in names]
    return pd.Series(lines, pd.Index(names, name="model"))


class Model(Stored):
    """A .mod file or a catalog model, as it stands at its first computing command.

    `model["beta"]` reads and sets a parameter, `stderr(e)` or `corr(e,u)`. Options: topic `model`;
    `defines` may be a dict.
    """

    def __init__(self, path: FilePath, **options: Any) -> None:
        name, settings = os.fspath(path), settings_of(options, "model")
        self._begin(Source.of_text(make("dsge_model_load", name, handle_of(settings)), name,
                                   settings))

    def _begin(self, source: Source) -> None:
        self._version = Version(source, (), source._handle)

    @classmethod
    def _of(cls, source: Source) -> Model:
        model = cls.__new__(cls)
        model._begin(source)
        return model

    @classmethod
    def from_text(cls, text: str | bytes, source: str = "<text>", **options: Any) -> Model:
        """Reads the content of a .mod file. `source` stands for its path."""
        content = encode(text) if isinstance(text, str) else text
        settings = settings_of(options, "model")
        handle = make("dsge_model_parse", content, len(content), source, handle_of(settings))
        return cls._of(Source.of_text(handle, source, settings))

    @classmethod
    def from_matrices(cls, form: str, names: Mapping[str, Sequence[str]],
                      matrices: Mapping[str, npt.ArrayLike] | None = None,
                      function: MatricesFunction | None = None) -> Model:
        """A model in the form "klein", "static_block", "second_order" or "state_space".

        `names` has the form's lists, and `matrices` those that are fixed but for any NaN in them.
        `function(parameters)` takes a dict, and returns the other matrices in a dict, or None where
        there is no model."""
        recipe = recipe_of(form, names, matrices or {}, function)
        return cls._of(Source(model_from_matrices(**recipe), {"name": form, "matrices": recipe}))

    def _state(self) -> State:
        return {"source": self._version.source, "changes": self._version.changes}

    def _restore(self, state: State) -> None:
        self._begin(state["source"])
        self._change(*state["changes"])

    def _change(self, *changes: Change) -> None:
        self._version = self._version.after(*changes)

    @property
    def _handle(self) -> Handle:
        return self._version.handle

    def copy(self) -> Model:
        """A model with its own values. This is cheap: the equations are shared."""
        copy = type(self).__new__(type(self))
        vars(copy).update(vars(self))
        return copy

    __copy__ = copy

    def __repr__(self) -> str:
        return (f"<Model {self.name}: {len(self.variables)} variables, {len(self.shocks)} shocks, "
                f"{len(self.parameters)} parameters>")

    # Names

    @property
    def name(self) -> str:
        """The path, the catalog name or the form that the model came from."""
        return str(self._version.source._recipe["name"])

    @property
    def text(self) -> str | None:
        """The file's text after macro expansion, or None for a model from matrices."""
        return self._version.source._recipe.get("text")

    @property
    def variables(self) -> list[str]:
        """In the order of declaration, as are the other lists."""
        return names_in(self._handle, VARIABLES)

    @property
    def shocks(self) -> list[str]:
        """`varexo`."""
        return names_in(self._handle, SHOCKS)

    @property
    def deterministic(self) -> list[str]:
        """`varexo_det`."""
        return names_in(self._handle, DETERMINISTIC)

    @property
    def parameters(self) -> list[str]:
        """The declared parameters."""
        return names_in(self._handle, PARAMETERS)

    @property
    def estimated(self) -> list[str]:
        """The estimated parameters, which may include `stderr(e)` and `corr(e,u)`."""
        return names_in(self._handle, ESTIMATED)

    @property
    def observables(self) -> list[str]:
        """`varobs`. Assign to it before making solutions and filters."""
        return names_in(self._handle, OBSERVABLES)

    @observables.setter
    def observables(self, names: Sequence[str]) -> None:
        listed = names.replace(",", " ").split() if isinstance(names, str) else map(str, names)
        self._change(("set_observables", tuple(listed)))

    @property
    def long_names(self) -> dict[str, str]:
        """The `long_name` of each variable, shock and parameter, or its name if it has none."""
        return dict(self._version.source._long_names)

    def _naming(self) -> dict[str, Any]:
        """What a chart needs to know of the model."""
        return {"long_names": self._version.source._long_names, "observables": self.observables}

    @property
    def file_options(self) -> dict[str, str]:
        """What the file's first `estimation` command says of the data and the filter."""
        handle = self._handle
        return settings_in(Handle("options", c.dsge_model_file_options(handle)), *table())

    # Values

    def __getitem__(self, name: str) -> float:
        value = np.empty(1)
        call("dsge_model_get_parameter", self._handle, name, value)
        return float(value[0])

    # Python would otherwise iterate by asking for model[0].
    __iter__ = None

    def __setitem__(self, name: str, value: float) -> None:
        self.update({name: value})

    def update(self, values: Mapping[str, float] | pd.Series | None = None, /,
               **more: float) -> None:
        """Sets several parameters, or none of them if one is refused."""
        given = [*(() if values is None else values.items()), *more.items()]
        self._change(*(("set_parameter", str(name), float(value)) for name, value in given))

    def get_values(self, estimated: bool = False) -> pd.Series:
        """A read-only copy of the values of all `parameters`, or of the `estimated` ones."""
        handle, which = self._handle, ESTIMATED if estimated else PARAMETERS
        names = names_in(handle, which)
        values = np.empty(len(names))
        call("dsge_model_get_values", handle, which, values, len(names))
        values.flags.writeable = False
        return pd.Series(values, pd.Index(names, dtype=object, name="parameter"), copy=False)

    @property
    def params(self) -> pd.Series:
        """The values of the parameters, as `get_values` gives them."""
        return self.get_values()

    def set_values(self, values: npt.ArrayLike, estimated: bool = False) -> None:
        """Sets all `parameters`, or all the `estimated` ones, with no warnings."""
        which = ESTIMATED if estimated else PARAMETERS
        vector = by_name(values, names_in(self._handle, which), "parameters")
        self._change(("set_values", which, pack(vector)))

    def set_estimates(self, result: Result) -> None:
        """Sets the parameters to the `estimates` of a result."""
        estimates = result.array("estimates")
        self._change(("set_estimates", estimates.axes[0].labels, pack(estimates.values)))

    def describe(self) -> Result:
        """The model's sizes, values, covariances and estimated parameters."""
        return Result(read_entries(make("dsge_model_describe", self._handle)))

    def summary(self) -> Summary:
        """The model's lists and values as tables."""
        names, long_names = self.parameters, self.long_names
        values = pd.DataFrame({"value": self.get_values()})
        if any(long_names[name] != name for name in names):
            values["meaning"] = ["" if long_names[n] == n else long_names[n] for n in names]
        facts = {"Variables": self.variables, "Shocks": self.shocks, "Observed": self.observables}
        tables = {"Parameters": values,
                  "Estimated": self.estimated_params.dropna(axis=1, how="all")}
        return Summary(self.name, {title: " ".join(listed) for title, listed in facts.items()},
                       {title: frame for title, frame in tables.items() if len(frame)})

    # The steady state and the solution

    def set_steady_guess(self, values: npt.ArrayLike | Mapping[str, float]) -> None:
        """Replaces the starting guess for the steady state, with a value for each variable."""
        self._change(("set_steady_guess", pack(by_name(values, self.variables, "variables"))))

    def set_steady_state_function(self, function: SteadyStateFunction | None) -> None:
        """Has `function(parameters, guess)` supply the steady state. None undoes this.

        It takes two dicts, and may change the first. It returns the values that differ from the
        guess in a dict, or all of them in order, or None where there is no steady state."""
        self._change(("set_steady_state_function", function))

    def steady_state(self, **options: Any) -> Result:
        """The steady state, without solving the dynamics. Options: topic `steady`."""
        settings = handle_of(settings_of(options, "steady"))
        return Result(read_entries(make("dsge_steady_state", self._handle, settings)))

    def residuals(self) -> Result:
        """The residuals of the static equations, at the closed form or the starting guess."""
        return Result(read_entries(make("dsge_residuals", self._handle)))

    def solve(self, **options: Any) -> Solution:
        """The first-order solution. Options: topics `solve`, `steady`."""
        return Solution(self, **options)

    def roots(self, **options: Any) -> Result:
        """The roots and the verdict, even with no unique solution. Options: those of `solve`."""
        return roots_of(self.copy(), settings_of(options, *SOLVING))

    def determinacy_map(self, points: DataLike | None = None, **options: Any) -> Result:
        """The solver's verdict at each row of `points`, or on `grid={"a": (first, step, last)}`.

        Options: topics `determinacy_map`, `solve`, `steady`."""
        handles = [self._handle, None if points is None else as_points(points, self.estimated)]
        return Result(analyze("dsge_determinacy_map", handles, options, *SOLVING))

    # Estimated parameters and priors

    @property
    def estimated_params(self) -> pd.DataFrame:
        """The initial value, bounds and prior of each estimated parameter."""
        described = self.describe()
        fields = ["initial", "lower", "upper", "prior_mean", "prior_sd", "prior_p3", "prior_p4"]
        frame = pd.DataFrame({name: described.get(name, []) for name in fields})
        shapes = [described["prior_shape"][name] for name in frame.index]
        frame.insert(3, "prior", [shape if shape.endswith("_pdf") else None for shape in shapes])
        return frame

    @property
    def has_priors(self) -> bool:
        """Whether any estimated parameter has a prior."""
        return bool(self.estimated_params["prior"].notna().any())

    def estimate_parameter(self, name: str, initial: float | None = None,
                           lower: float | None = None, upper: float | None = None) -> None:
        """Adds a parameter to the estimated ones, or changes it. None keeps what is there."""
        self._change(("estimate_parameter", str(name), *_or_nan(initial, lower, upper)))

    def fix_parameter(self, name: str, value: float | None = None) -> None:
        """Takes a parameter off the estimated ones, at `value` or at the value that it has."""
        self._change(("fix_parameter", str(name), self[name] if value is None else float(value)))

    def set_prior(self, name: str, shape: str | None, mean: float | None = None,
                  sd: float | None = None, p3: float | None = None,
                  p4: float | None = None) -> None:
        """Gives an estimated parameter a prior such as "beta", as `estimated_params` does."""
        if shape is not None and not shape.lower().endswith("_pdf"):
            shape += "_pdf"
        self._change(("set_prior", str(name), shape, *_or_nan(mean, sd, p3, p4)))

    def _prior(self, function: str, name: str, values: npt.ArrayLike) -> Doubles:
        answers = doubles(values)
        call(function, self._handle, name, answers, answers, answers.size)
        return answers[()]

    def prior_density(self, name: str, values: npt.ArrayLike) -> Doubles:
        """The density of a parameter's prior, truncated by its bounds."""
        return self._prior("dsge_prior_density", name, values)

    def prior_cdf(self, name: str, values: npt.ArrayLike) -> Doubles:
        """Likewise the probability of a value no greater."""
        return self._prior("dsge_prior_cdf", name, values)

    def prior_quantile(self, name: str, probabilities: npt.ArrayLike) -> Doubles:
        """Likewise its inverse."""
        return self._prior("dsge_prior_quantile", name, probabilities)

    def priors(self, **options: Any) -> Priors:
        """The priors' ends, quantiles and densities. Options: topic `prior_summary`."""
        return Priors(analyze("dsge_prior_summary", [self._handle], options))

    def prior_draws(self, **options: Any) -> pd.DataFrame:
        """Independent draws, one a row. Options: topic `prior_draws`."""
        return analyze("dsge_prior_draws", [self._handle], options)["draws"].to_pandas()

    def prior_determinacy(self, **options: Any) -> Result:
        """How much of the prior has a unique solution. Options: topic `prior_determinacy`."""
        return Result(analyze("dsge_prior_determinacy", [self._handle], options, *SOLVING))

    # With data. Where `data` may be left out, it is the file's own `datafile`.

    def _data(self, data: DataLike | None) -> Data:
        if data is None:
            data = self.file_options.get("datafile")
            if data is None:
                raise DataError("the model names no data file, so data must be given")
            if not os.path.splitext(data)[1] and os.path.exists(data + ".csv"):
                data += ".csv"
        return as_data(data, self.observables)

    def filter(self, data: DataLike | None = None, **options: Any) -> Filter:
        """The sample, to smooth and forecast. Options: topics `filter`, `solve`, `steady`."""
        return Filter(self, self._data(data), **options)

    def loglik(self, data: DataLike | None = None, **options: Any) -> float:
        """The log-likelihood at the model's values. Options: those of `filter`."""
        return self.filter(data, **options).loglik()

    def objective(self, data: DataLike | None = None, **options: Any) -> Objective:
        """The likelihood and the posterior as functions. Options: those of `filter`."""
        return Objective(self.filter(data, **options))

    def fit(self, data: DataLike | None = None, method: str | None = None,
            **options: Any) -> Estimates:
        """Estimates the parameters. Options: those of `filter` and of `Objective.fit`."""
        of_sample, others = split(options, *_SAMPLE)
        return self.objective(data, **of_sample).fit(method, **others)

    def sample(self, data: DataLike | None = None, method: str | None = None,
               **options: Any) -> Posterior:
        """Draws from the posterior. Options: those of `filter` and of `Objective.sample`."""
        of_sample, others = split(options, *_SAMPLE)
        return self.objective(data, **of_sample).sample(method, **others)

    def identification(self, **options: Any) -> Result:
        """Local identification, which needs no data. Options: topic `identification`."""
        solving, others = split(options, *SOLVING)
        return Objective(Filter(self, None, **solving)).identification(**others)

    def _evaluate(self, data: Data, settings: Settings, progress: Progress) -> dict[str, Any]:
        return analyze("dsge_evaluate_forecasts", [self._handle, data._handle],
                       {"progress": progress}, base=settings)

    def evaluate_forecasts(self, data: DataLike | None = None, *, executor: Executor | None = None,
                           progress: Progress = None, **options: Any) -> Evaluation:
        """Out-of-sample forecasts beside a VAR's. An executor shares out `parts`, by default 16.

        Options: topics `evaluate_forecasts`, `filter`, `solve`, `steady` and the estimation's."""
        method = options.get("reestimate") or "none"
        settings = settings_of(options, "evaluate_forecasts", *_SAMPLE, f"estimate_{method}")
        series = self._data(data)
        task = functools.partial(self.copy()._evaluate, series)
        if executor is None:
            entries = task(settings, progress)
        else:
            parts = share_out(executor, task, {"parts": _PARTS, **settings}, "part", "parts",
                              progress)
            repeat_warnings(parts)
            entries = Evaluation.merge(results_of(parts))._entries
        origins = entries["done"]
        if origins.axes[0].labels is None:
            with gather_warnings():
                sample = Filter(self, series, **split(settings, "filter")[0])
            last = (series._first_row + int(settings["last_origin"]) - 1
                    if "last_origin" in settings else sample._first_row + len(sample) - 2)
            entries = count_from(entries, "origin", last + 1 - origins.values.size)
        return Evaluation(entries, **self._naming())

    def _match(self, target: Result, settings: Settings, progress: Progress) -> dict[str, Any]:
        return analyze("dsge_match_responses", [self._handle, write_entries(target._entries)],
                       {"progress": progress}, base=settings)

    def match_responses(self, target: Result | pd.DataFrame, std: pd.DataFrame | None = None, *,
                        executor: Executor | None = None, progress: Progress = None,
                        **options: Any) -> MatchedResponses:
        """Estimates the parameters by matching the responses of `var(..., keep_draws=True)`.

        The target may also be a frame shaped as `Responses.irf`, with its `std`. An executor
        shares out the `starts`. Options: topics `match_responses`, `solve`, `steady`."""
        settings = settings_of(options, "match_responses", *SOLVING)
        model = self.copy()
        task = functools.partial(model._match, as_target(target, std))
        return MatchedResponses(search(task, settings, executor, progress), model=model,
                                solving=split(settings, *SOLVING)[0])
