"""pandas objects go by their labels, as they do among themselves. pandas need not be installed."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ._errors import InputError, warn


def is_pandas(given: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(given, (pandas.Series, pandas.DataFrame))


def bare(given: Any) -> Any:
    return given.to_numpy() if is_pandas(given) else given


def has_order(given: Any) -> bool:
    """Whether it is more than None or a scalar."""
    return bool(getattr(given, "ndim", hasattr(given, "__len__")))


def only_counts(labels: Sequence[str]) -> bool:
    """As the default index does."""
    return all(label == str(k) for k, label in enumerate(labels))


def spell(index: Any) -> list[str]:
    return [str(label) for label in index]


@dataclass
class Axis:
    """The variables, or the rows. The first argument with labels gives them their order."""

    labels: list[str] | None = None
    source: str = ""
    moved: str = ""  # an argument that was put into that order
    unlabelled: str = ""  # one that has an order but no labels

    @property
    def names(self) -> list[str] | None:
        """The labels, if they can serve as names."""
        labels = self.labels
        if labels is None or only_counts(labels) or len(set(labels)) < len(labels):
            return None
        return labels if all(label and "\0" not in label for label in labels) else None

    def align(self, name: str, given: Any, side: int) -> Any:
        """`given` with that side, 0 for its index or 1 for its columns, in the axis's order."""
        order = self._find_order(name, spell(given.axes[side]))
        if order is None:
            return given
        self.moved = name
        self._require_one_order()
        return given.take(order, axis=side)

    def vector(self, name: str, given: Any) -> Any:
        if is_pandas(given):
            return self.align(name, given, int(given.ndim == 2 and given.shape[1] > 1))
        self.note_unlabelled(name, given)
        return given

    def note_unlabelled(self, name: str, given: object) -> None:
        if has_order(given):
            self.unlabelled = name
            self._require_one_order()

    def _require_one_order(self) -> None:
        if self.moved and self.unlabelled:
            raise InputError(f"the labels of {self.moved} and {self.source} are in different "
                             f"orders, so {self.unlabelled}, which has none, could follow either")

    def _find_order(self, name: str, labels: list[str]) -> list[int] | None:
        """None if they go as they are."""
        if self.labels is None:
            self.labels, self.source = labels, name
        if labels == self.labels:
            return None
        place = {label: k for k, label in enumerate(labels)}
        if place.keys().isdisjoint(self.labels) and only_counts(labels) != only_counts(self.labels):
            warn(f"{name} and {self.source} have no label in common, but one only numbers its "
                 "entries; they are paired in order")
            if only_counts(self.labels) and len(labels) == len(self.labels):
                self.labels, self.source = labels, name
            return None
        self._require_same_labels(name, labels)
        return [place[label] for label in self.labels]

    def _require_same_labels(self, name: str, labels: list[str]) -> None:
        sides = (name, labels), (self.source, self.labels or [])
        for (owner, own), (other, others) in sides, sides[::-1]:
            known = set(others)
            lone = next((label for label in own if label not in known), None)
            if lone is not None:
                raise InputError(f"{owner} has the label {lone!r}, which {other} lacks; "
                                 ".to_numpy() takes an argument in order")
            if len(set(own)) < len(own):
                raise InputError(f"{owner} repeats a label, and its labels differ from {other}'s")


def align_matrix(name: str, given: Any, rows: Axis, columns: Axis) -> Any:
    """A Series is one row."""
    if not is_pandas(given):
        rows.note_unlabelled(name, given)
        columns.note_unlabelled(name, given)
        return given
    given = columns.align(name, given, given.ndim - 1)
    return rows.align(name, given, 0) if given.ndim == 2 else given


def align_square(name: str, given: Any, axis: Axis) -> Any:
    """A side that is only numbered follows the other, if that has names."""
    if is_pandas(given) and given.ndim == 2 and given.shape[0] == given.shape[1]:
        index, columns = spell(given.index), spell(given.columns)
        if set(index).isdisjoint(columns) and only_counts(index) != only_counts(columns):
            named = given.columns if only_counts(index) else given.index
            given = given.set_axis(named, axis=0).set_axis(named, axis=1)
    return align_matrix(name, given, axis, axis)


def axis_named(source: str, names: Sequence[str], labelled: Sequence[Any]) -> Axis:
    """Stated names give the order if pandas objects have just those labels; else they rename."""
    sides = (set(spell(index)) for given in labelled if is_pandas(given) for index in given.axes)
    return Axis(list(names), source) if set(names) in sides else Axis()
