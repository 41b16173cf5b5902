"""The synthetic samples that ship with the package."""

from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the samples inside the package; a checkout keeps them beside it.
FOLDER = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"


class Sample(NamedTuple):
    title: str
    path: Path
    has_departures: bool = False


ARRIVALS = (
    Sample("Peak hour (synthetic)", FOLDER / "peak-hour.csv"),
    Sample("Hub day (synthetic)", FOLDER / "hub-day.csv"),
    Sample("Batch of counts (synthetic)", FOLDER / "batch.csv"),
    Sample("Mixed day with take-offs (synthetic)", FOLDER / "mixed-day.csv", has_departures=True),
)
LANDED = FOLDER / "landed.csv"
SCENARIOS = (
    Sample("One runway", FOLDER / "one-runway.toml"),
    Sample("Dependent parallels with a runway change", FOLDER / "dependent-parallels.toml"),
    Sample("Low visibility", FOLDER / "low-visibility.toml"),
    Sample("Mixed runway with fog at dawn", FOLDER / "mixed-runway.toml"),
)
