"""A planner's work at one moment: what undo goes back to, and what a workspace stores."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from runway_seq.dashboard.state.parts.flight_edits import FlightEdit
from runway_seq.domain.inputs.arrivals import Schedule
from runway_seq.domain.inputs.scenario import Pin, Scenario
from runway_seq.domain.settings import SETTINGS
from runway_seq.domain.times.moments import Moment
from runway_seq.domain.wording import listed
from runway_seq.files.reading import ReadOptions, Upload, read_schedule

_TABLES = {
    "runway": "Runways",
    "dependency": "Dependent runways",
    "period": "Periods",
    "pin": "Pins",
    "separation": "Own matrix",
}


@dataclass(frozen=True)
class Replan:
    file: Upload  # the previous plan, as `--previous` reads it
    freeze_until: Moment
    keep_order: bool = False
    release: tuple[str, ...] = ()
    timezone: str | None = None  # in which the file is read

    @cached_property
    def previous(self) -> Schedule:
        return read_schedule(self.file, ReadOptions(timezone=self.timezone))


class Traffic(NamedTuple):
    """A file as it was uploaded, and all that belongs to it and not to the airport."""

    file: Upload
    options: ReadOptions
    sample: str | None = None  # its title, if the file is a sample
    edits: tuple[FlightEdit, ...] = ()
    replan: Replan | None = None
    pins: tuple[Pin, ...] = ()  # only while it is set aside; otherwise they are in the scenario


@dataclass(frozen=True)
class Work:
    traffic: Traffic
    settings: Scenario
    aside: tuple[Traffic, ...] = ()  # earlier files to come back to, the latest first
    files: Mapping[str, Upload] = field(default_factory=dict)  # that pages keep
    data: Mapping[str, Any] = field(default_factory=dict)  # that pages keep, as JSON
    versions: Mapping[str, "Work"] = field(default_factory=dict)  # which have none of their own
    # Of a version, or in a workspace file: see `saving.plans`.
    plan: bytes | None = field(default=None, compare=False)


def difference(before: Work, after: Work, *, of_versions: bool = True) -> str:
    """In a few words, none of which is the user's. Empty if there is none."""
    if before.traffic.file != after.traffic.file:
        return "Traffic file"
    parts = [*_changed(before, after)]
    parts += ["Versions"] * (of_versions and before.versions != after.versions)
    parts = parts or ["Entries on a page"] * (before.data != after.data)
    return listed(dict.fromkeys(parts), 3)


def label_of(key: str) -> str:
    """A scenario's key in the page's words."""
    setting = SETTINGS.get(key)
    return _TABLES.get(key, setting.label if setting else key.replace("_", " ").capitalize())


def _changed(before: Work, after: Work) -> Iterator[str]:
    for key, value in after.settings:
        if value != getattr(before.settings, key):
            yield label_of(key)
    parts = {"options": "How the file is read", "edits": "Flight edits", "replan": "Freeze"}
    for part, words in parts.items():
        if getattr(before.traffic, part) != getattr(after.traffic, part):
            yield words
    if before.files != after.files:
        yield "Other files"
