"""A DataFrame as a grid of cells."""

from typing import TYPE_CHECKING

from runway_seq.domain.times.zones import zone_named
from runway_seq.files.reading.table.cells import cell_text
from runway_seq.files.reading.table.grid import Grid

if TYPE_CHECKING:
    import pandas as pd


def frame_grid(frame: "pd.DataFrame") -> Grid:
    """Rows are numbered as in the frame's CSV: the header is row 1."""
    # The leaders of a matrix may be an index with no name.
    if any(frame.index.names) or frame.index.inferred_type in ("string", "datetime64"):
        frame = frame.reset_index(allow_duplicates=True)
    columns = []
    for _, series in frame.items():
        pairs = zip(series.tolist(), series.isna().tolist(), strict=True)
        columns.append(["" if missing else cell_text(value) for value, missing in pairs])
    zones = (getattr(dtype, "tz", None) for dtype in frame.dtypes)
    keys = (getattr(zone, "key", None) or getattr(zone, "zone", None) for zone in zones)
    key = next(filter(None, keys), None)
    rows = [list(map(cell_text, frame.columns)), *map(list, zip(*columns, strict=True))]
    return Grid("the DataFrame", rows, typed=True, zone=zone_named(key) if key else None)
