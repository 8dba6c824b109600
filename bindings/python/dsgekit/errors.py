"""Exceptions by kind of failure, and the category of the library's warnings."""
from __future__ import annotations

import builtins
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .result import Result


class DsgeWarning(UserWarning):
    """A warning from the library."""


class DsgeError(Exception):
    """Any failure that the library reports. `status` is its name in C, such as "indeterminate".

    From `sample` and `run`, `partial` holds whatever was done before it."""

    status: str | None = None
    partial: Result | None = None


class ArgumentError(DsgeError, ValueError):
    """An unknown name, a wrong length or a value that cannot be used."""


class OutOfMemoryError(DsgeError, builtins.MemoryError):
    """Memory or a thread could not be had."""


class FileError(DsgeError, OSError):
    """A file could not be read or written."""


class ModelError(DsgeError, ValueError):
    """The model is incomplete or contradicts itself."""


class ParseError(ModelError):
    """The model's text does not parse."""


class DataError(DsgeError, ValueError):
    """The data, a checkpoint or a pickle is damaged, ambiguous or unfit."""


class OptionError(DsgeError, TypeError, ValueError):
    """An option that the call has no use for, or a value that it does not take."""


class UnsupportedError(DsgeError, NotImplementedError):
    """A feature that dsgekit does not have."""


class LimitError(DsgeError, ValueError):
    """Input past a documented limit."""


class Cancelled(DsgeError):
    """The progress function asked to stop."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped `sample` or `run`. `partial` holds what was done so far."""

    partial: Result | None = None


class NumericalError(DsgeError, ArithmeticError):
    """The call was in order, and the model has no answer at these parameters."""


class NoUniqueSolutionError(NumericalError):
    """The model has no stable solution, or more than one."""


class IndeterminacyError(NoUniqueSolutionError):
    """Too few unstable roots: there are many stable solutions."""


class NoStableSolutionError(NoUniqueSolutionError):
    """Too many unstable roots."""


class RankError(NoUniqueSolutionError):
    """The count of roots fits, but the rank condition fails."""


class SingularModelError(NoUniqueSolutionError):
    """The equations are linearly dependent."""


class NotFiniteError(NumericalError):
    """NaN or infinity among the coefficients or results."""


class SteadyStateError(NumericalError):
    """No steady state was found, or the given one does not hold."""


class NonstationaryError(NumericalError):
    """A unit root where a stationary model is needed."""


class SingularForecastError(NumericalError):
    """The observed series have a singular forecast covariance."""


class CovarianceError(NumericalError):
    """A covariance matrix is not positive semidefinite."""


class ConvergenceError(NumericalError):
    """An iteration gave up."""


class InfeasibleError(NumericalError):
    """Conditions or bounds that cannot be met."""


BY_STATUS: dict[int, type[DsgeError]] = {
    1: ArgumentError, 2: OutOfMemoryError, 3: FileError, 4: ParseError, 5: ModelError,
    6: DataError, 7: OptionError, 8: UnsupportedError, 9: LimitError, 10: Cancelled,
    100: IndeterminacyError, 101: NoStableSolutionError, 102: RankError, 103: SingularModelError,
    104: NotFiniteError, 105: SteadyStateError, 106: NonstationaryError,
    107: SingularForecastError, 108: CovarianceError, 109: ConvergenceError, 110: InfeasibleError,
}
