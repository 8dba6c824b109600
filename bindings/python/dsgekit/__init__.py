"""dsgekit solves, filters and estimates DSGE models.

    fit = dsgekit.Model("model.mod").fit(frame)
    print(fit.summary())
    fit.irf().plot()

Keyword arguments are the library's options, which `options(topic)` lists.
"""
from ._library import c as _c
from ._options import options
from .array import Array, Axis
from .commands import Run, run, run_files
from .data import Data
from .density import Density
from .errors import (ArgumentError, Cancelled, ConvergenceError, CovarianceError, DataError,
                     DsgeError, DsgeWarning, FileError, IndeterminacyError, InfeasibleError,
                     Interrupted, LimitError, ModelError, NonstationaryError,
                     NoStableSolutionError, NotFiniteError, NoUniqueSolutionError, NumericalError,
                     OptionError, OutOfMemoryError, ParseError, RankError, SingularForecastError,
                     SingularModelError, SteadyStateError, UnsupportedError)
from .estimates import Estimates, MatchedResponses
from .filter import Filter
from .model import Model, catalog
from .objective import Objective
from .posterior import Posterior
from .reports import (Evaluation, Forecast, Paths, Priors, Responses, ShockDecomposition,
                      VarianceDecomposition)
from .result import Result
from .series import data_moments, var
from .solution import Solution
from .summary import Summary

__version__: str = _c.dsge_version()

__all__ = [
    "Array", "Axis", "Data", "Density", "Estimates", "Evaluation", "Filter", "Forecast",
    "MatchedResponses", "Model", "Objective", "Paths", "Posterior", "Priors", "Responses", "Result",
    "Run", "ShockDecomposition", "Solution", "Summary", "VarianceDecomposition",
    "catalog", "data_moments", "options", "run", "run_files", "var",
    "ArgumentError", "Cancelled", "ConvergenceError", "CovarianceError", "DataError", "DsgeError",
    "DsgeWarning", "FileError", "IndeterminacyError", "InfeasibleError", "Interrupted",
    "LimitError", "ModelError", "NonstationaryError", "NoStableSolutionError", "NotFiniteError",
    "NoUniqueSolutionError", "NumericalError", "OptionError", "OutOfMemoryError", "ParseError",
    "RankError", "SingularForecastError", "SingularModelError", "SteadyStateError",
    "UnsupportedError",
]
