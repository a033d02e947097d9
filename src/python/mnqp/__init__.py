"""The minimum-norm optimum of a convex quadratic or linear program, with a certificate.

mnqp.cobra and mnqp.pulp connect those packages.
"""

from importlib import import_module
from types import ModuleType

from ._core import VERSION as __version__
from ._errors import Error, FileError, InputError, NonconvexError, SolverWarning
from ._functions import lstsq, solve, solve_qp
from ._problem import Problem, Solver, read
from ._result import Limit, Result

__all__ = [
    "Error",
    "FileError",
    "InputError",
    "Limit",
    "NonconvexError",
    "Problem",
    "Result",
    "Solver",
    "SolverWarning",
    "__version__",
    "lstsq",
    "read",
    "solve",
    "solve_qp",
]


def __getattr__(name: str) -> ModuleType:
    """cobra and PuLP are optional and slow to import, so they wait until they are used."""
    if name in ("cobra", "pulp"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
