"""Exceptions and warnings. An infeasible or unbounded problem is a status, not an error."""

import inspect
import warnings


class Error(Exception):
    """A call of mnqp failed."""


class InputError(Error, ValueError):
    """The data, a file's content or an option is malformed or not supported."""


class NonconvexError(InputError):
    """The objective is not convex, or not concave if it is maximised."""


class FileError(Error, OSError):
    """A file cannot be read."""


class SolverWarning(UserWarning):
    """Something was assumed about the input, or an answer has no certificate."""


def warn(message: str) -> None:
    """Warn at the first caller outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, SolverWarning, stacklevel=level)
