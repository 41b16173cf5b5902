"""A study's rows as a DataFrame."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd


def frame(rows: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    """Whole numbers stay whole beside a blank, and exact however large."""
    names = dict.fromkeys(name for row in rows for name in row)
    return pd.DataFrame({name: _column([row.get(name) for row in rows]) for name in names})


def _column(values: list[Any]) -> "pd.Series[Any]":
    given = [value for value in values if value is not None]
    if given and all(type(value) is int for value in given):
        fits = max(map(abs, given)) < 2**63
        return pd.Series(values, dtype="Int64" if fits else "object")
    return pd.Series(values)
