"""Columns to DataFrames, and back."""

from fractions import Fraction

import pandas as pd

from runway_seq.domain.times.clock import Clock
from runway_seq.domain.wake.separation import Separation
from runway_seq.files.export.schedule import Column


def frame_of(columns: list[Column], clock: Clock) -> pd.DataFrame:
    return pd.DataFrame({column.header: _series(column, clock) for column in columns})


def matrix_frame(matrix: Separation) -> pd.DataFrame:
    leaders = pd.Index(matrix.classes, name="leader")
    return pd.DataFrame(list(matrix.seconds), index=leaders, columns=list(matrix.classes))


def columns_of(frame: pd.DataFrame) -> list[Column]:
    """A named index is a column too."""
    frame = frame.reset_index() if any(frame.index.names) else frame
    return [
        Column(str(header), series.astype(object).where(series.notna(), None).tolist())
        for header, series in frame.items()
    ]


def _series(column: Column, clock: Clock) -> pd.Series:
    cells = list(column.cells)
    if column.times_s is not None:
        seconds = pd.Series(list(column.times_s), dtype="float64")
        # Converting a blank, pandas 2 rounds whatever lay in memory, which now and then overflows.
        known, seconds = seconds.notna(), seconds.fillna(0)
        if clock.kind == "dated":
            moments = pd.to_datetime(seconds, unit="s", utc=clock.zone is not None).where(known)
            return moments.dt.tz_convert(clock.zone) if clock.zone else moments
        # A duration of under a day cannot say "on the first day", as the text +0 does.
        if not any(str(cell).endswith("+0") for cell in cells):
            return pd.to_timedelta(seconds, unit="s").where(known)
    kinds = set(map(type, cells))
    if Fraction in kinds:
        return pd.Series([None if cell is None else float(cell) for cell in cells], dtype="float64")
    if str not in kinds and type(None) in kinds:
        return pd.Series(cells, dtype="Int64")
    return pd.Series(cells)
