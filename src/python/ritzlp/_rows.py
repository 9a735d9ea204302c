"""Collects a model row by row, for the tools that hold theirs as expressions."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np


class Rows:
    def __init__(self) -> None:
        self.start, self.index, self.value = [0], list[int](), list[float]()
        self.lower, self.upper = list[float](), list[float]()

    def add(self, entries: Iterable[tuple[int, float]], lower: float | None,
            upper: float | None) -> None:
        """`entries` are pairs of a column and its coefficient. None is an absent side."""
        for column, coefficient in entries:
            self.index.append(column)
            self.value.append(coefficient)
        self.start.append(len(self.index))
        self.lower.append(or_else(lower, -np.inf))
        self.upper.append(or_else(upper, np.inf))

    def matrix(self, columns: int) -> Any:
        import scipy.sparse

        return scipy.sparse.csr_array((self.value, self.index, self.start),
                                      shape=(len(self.lower), columns), dtype=np.float64)


def or_else(bound: float | None, absent: float) -> float:
    return absent if bound is None else bound
