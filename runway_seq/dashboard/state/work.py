"""A planner's work at one moment: what undo goes back to, and what a workspace stores."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from runway_seq.dashboard.state.flight_edits import FlightEdit
from runway_seq.domain.inputs.arrivals import Schedule
from runway_seq.domain.inputs.scenario import Pin, Scenario
from runway_seq.domain.settings import SETTINGS
from runway_seq.domain.times.moments import Moment
from runway_seq.domain.wording import listed
from runway_seq.files.reading import ReadOptions, Upload, read_schedule

_TABLES = {"runway": "Runways", "dependency": "Dependent runways", "pin": "Pins"}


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


def difference(before: Work, after: Work) -> str:
    """What a step changed, in a few words, none of which is the user's."""
    if before.traffic.file != after.traffic.file:
        return "Traffic file"
    return listed(dict.fromkeys(_changed(before, after)), 3) or "Entries on a page"


def _changed(before: Work, after: Work) -> Iterator[str]:
    for key, value in after.settings:
        if value != getattr(before.settings, key):
            setting = SETTINGS.get(key)
            plain = setting.label if setting else key.replace("_", " ").capitalize()
            yield "Own matrix" if key == "separation" else _TABLES.get(key, plain)
    parts = {"options": "How the file is read", "edits": "Flight edits", "replan": "Freeze"}
    for part, words in parts.items():
        if getattr(before.traffic, part) != getattr(after.traffic, part):
            yield words
    if before.versions != after.versions:
        yield "Versions"
    if before.files != after.files:
        yield "Other files"
