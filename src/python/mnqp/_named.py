"""A linear model whose parts have names, as modelling packages hold it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from . import _arrays
from ._errors import InputError
from ._problem import Problem


@dataclass
class Column:
    """None is no bound. `entries` are by the names of rows."""

    lb: float | None
    ub: float | None
    cost: float = 0.0
    entries: dict[str, float] = field(default_factory=dict)
    auxiliary: bool = False


@dataclass
class NamedModel:
    maximize: bool
    constant: float
    columns: dict[str, Column] = field(default_factory=dict)
    rows: dict[str, tuple[float | None, float | None]] = field(default_factory=dict)

    def problem(self, near: Mapping[str, float] | None = None,
                weights: Mapping[str, float] | None = None) -> Problem:
        """Sorted by name, so that not even the rounding follows the order of the model."""
        row_names, names = sorted(self.rows), sorted(self.columns)
        row_number = {name: i for i, name in enumerate(row_names)}
        columns = [self.columns[name] for name in names]
        matrix = _arrays.from_entries(
            (len(row_names), len(names)),
            [row_number[name] for column in columns for name in column.entries],
            [j for j, column in enumerate(columns) for _ in column.entries],
            [value for column in columns for value in column.entries.values()])
        return Problem(
            [column.cost for column in columns],
            A=matrix,
            row_lb=np.array([self.rows[name][0] for name in row_names]),
            row_ub=np.array([self.rows[name][1] for name in row_names]),
            lb=np.array([column.lb for column in columns]),
            ub=np.array([column.ub for column in columns]),
            maximize=self.maximize,
            constant=self.constant,
            near=self._by_name("near", near, 0.0),
            weights=self._by_name("weights", weights, 1.0),
            auxiliary=[j for j, column in enumerate(columns) if column.auxiliary],
            column_names=names,
            row_names=row_names)

    def _by_name(self, what: str, given: Mapping[str, float] | None,
                 default: float) -> list[float] | None:
        if given is None:
            return None
        values = dict(given.items())
        for name in values:
            if name not in self.columns or self.columns[name].auxiliary:
                raise InputError(f"{what} has the key {name!r}, which names nothing in the norm")
        return [values.get(name, default) for name in sorted(self.columns)]
