"""Values from numpy and pandas as Python's own, without importing either."""

from typing import Any


def plain(value: Any) -> Any:
    """Numbers, lists, and for a DataFrame a mapping from each row's label to its cells."""
    if isinstance(value, dict):
        return {plain(key): plain(each) for key, each in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(plain, value))
    if type(value).__module__.partition(".")[0] not in ("numpy", "pandas"):
        return value
    if hasattr(value, "columns"):
        return plain((value.set_index("leader") if "leader" in value else value).to_dict("index"))
    if str(getattr(value, "dtype", "")) == "datetime64[ns]":  # which would become a bare number
        value = value.astype("datetime64[us]")
    return value.tolist() if hasattr(value, "tolist") else value
