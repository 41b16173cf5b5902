"""A workspace as data, format 1: one JSON document, and the files that it names by digest.

Every later release must read this. Add keys with defaults; never change or drop one.
"""

import hashlib
import json
from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from functools import cache
from typing import Annotated, Any, NamedTuple

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt, TypeAdapter

from runway_seq.dashboard.state.parts.flight_edits import FlightEdit
from runway_seq.dashboard.state.parts.work import Replan, Traffic, Work
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Pin, When
from runway_seq.files.reading import ReadOptions, Upload
from runway_seq.files.scenario import parse_scenario, scenario_text

FORMAT = 1
DOCUMENT = "workspace.json"
FILES = "files"
DAMAGED = "it is damaged, or is no workspace of runway-seq"
_OPTIONS = TypeAdapter(ReadOptions)


class Contents(NamedTuple):
    work: Work
    name: str = ""  # if none was given, the traffic's will do
    undo: tuple[Work, ...] = ()  # the next to come back is the last, in both
    redo: tuple[Work, ...] = ()

    @property
    def title(self) -> str:
        return self.name or self.work.traffic.sample or self.work.traffic.file.name


class Packed(NamedTuple):
    document: bytes
    files: dict[str, bytes]  # by digest


class _Entry(BaseModel):
    model_config = ConfigDict(extra="forbid")


class _File(_Entry):
    name: str
    sha256: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]


class _Freeze(_Entry):
    previous: _File
    until: When
    keep_order: bool = False
    release: tuple[str, ...] = ()
    timezone: str | None = None


class _Traffic(_Entry):
    file: _File
    reading: dict[str, Any] = {}
    sample: str | None = None
    edits: tuple[FlightEdit, ...] = ()
    freeze: _Freeze | None = None
    pins: tuple[Pin, ...] = ()
    departures: _File | None = None


class _State(_Entry):
    traffic: _Traffic
    scenario: str  # the text of a scenario file
    aside: tuple[_Traffic, ...] = ()
    files: dict[str, _File] = {}
    data: dict[str, Any] = {}
    versions: dict[str, NonNegativeInt] = {}  # places of earlier states
    plan: _File | None = None


class _Document(_Entry):
    format: int
    name: str = ""
    states: list[_State]
    present: NonNegativeInt
    undo: tuple[NonNegativeInt, ...] = ()
    redo: tuple[NonNegativeInt, ...] = ()


class Packer:
    """Remembers what it packed last, so that a change costs one state and not the whole history."""

    def __init__(self) -> None:
        self._digests: dict[bytes, str] = {}
        self._texts: dict[int, tuple[Work, str]] = {}

    def pack(self, contents: Contents) -> Packed:
        digests, texts = self._digests, self._texts
        self._digests, self._texts = {}, {}
        states: list[_State] = []
        places: dict[int, int] = {}

        def file(upload: Upload) -> _File:
            known = self._digests.get(upload.data) or digests.get(upload.data)
            digest = self._digests[upload.data] = known or _digest(upload.data)
            return _File(name=upload.name, sha256=digest)

        def place(work: Work) -> int:
            if (key := id(work)) not in places:
                self._texts[key] = texts.get(key) or (work, scenario_text(work.settings))
                state = _State(
                    traffic=_traffic_entry(work.traffic, file),
                    scenario=self._texts[key][1],
                    aside=tuple(_traffic_entry(each, file) for each in work.aside),
                    files={name: file(upload) for name, upload in work.files.items()},
                    data=dict(work.data),
                    versions={name: place(each) for name, each in work.versions.items()},
                    plan=file(Upload("plan.json", work.plan)) if work.plan else None,
                )
                places[key] = len(states)
                states.append(state)
            return places[key]

        undo, redo = (tuple(map(place, works)) for works in (contents.undo, contents.redo))
        present = place(contents.work)
        document = _Document(
            format=FORMAT, name=contents.name, states=states, present=present, undo=undo, redo=redo
        )
        text = json.dumps(document.model_dump(mode="json", exclude_defaults=True), indent=1)
        return Packed(text.encode(), {digest: data for data, digest in self._digests.items()})


def _traffic_entry(traffic: Traffic, file: Callable[[Upload], _File]) -> _Traffic:
    replan = traffic.replan
    freeze = replan and _Freeze(
        previous=file(replan.file),
        until=replan.freeze_until,
        keep_order=replan.keep_order,
        release=replan.release,
        timezone=replan.timezone,
    )
    options, second = traffic.options, traffic.options.departures_file
    return _Traffic(
        departures=file(second) if second else None,
        file=file(traffic.file),
        reading=_options_entry(options),
        sample=traffic.sample,
        edits=traffic.edits,
        freeze=freeze,
        pins=traffic.pins,
    )


def _options_entry(options: ReadOptions) -> dict[str, Any]:
    """A set is sorted, so that the same work is the same document in every run."""
    entry: dict[str, Any] = _OPTIONS.dump_python(
        options, mode="json", exclude_defaults=True, exclude={"departures_file"}
    )
    is_set = {key for key, value in vars(options).items() if isinstance(value, frozenset)}
    return {key: sorted(value) if key in is_set else value for key, value in entry.items()}


def unpack(document: bytes, read: Callable[[str], bytes]) -> Contents:
    """`read` gives a file's bytes for its digest. Whatever is wrong is an InputError."""

    @cache
    def whole(digest: str) -> bytes:
        if _digest(data := read(digest)) != digest:
            raise InputError(DAMAGED)
        return data

    try:
        given = json.loads(document)
        if type(given["format"]) is int and given["format"] > FORMAT:
            raise InputError("it is from a later release of runway-seq; upgrade to open it")
        found = _Document.model_validate(given)
        works: list[Work] = []
        for state in found.states:
            works.append(_work(state, works, lambda f: Upload(f.name, whole(f.sha256))))
        undo, redo = (tuple(works[at] for at in places) for places in (found.undo, found.redo))
        return Contents(works[found.present], found.name, undo, redo)
    except InputError:
        raise
    except (ValueError, TypeError, LookupError, RecursionError, OSError):
        raise InputError(DAMAGED) from None


def _work(state: _State, earlier: list[Work], file: Callable[[_File], Upload]) -> Work:
    versions = {name: earlier[place] for name, place in state.versions.items()}
    if any(version.versions for version in versions.values()):
        raise InputError(DAMAGED)
    return Work(
        _traffic(state.traffic, file),
        parse_scenario(state.scenario, None),
        tuple(_traffic(each, file) for each in state.aside),
        {name: file(each) for name, each in state.files.items()},
        state.data,
        versions,
        file(state.plan).data if state.plan else None,
    )


def _traffic(entry: _Traffic, file: Callable[[_File], Upload]) -> Traffic:
    replan = None
    if held := entry.freeze:
        replan = Replan(
            file(held.previous), held.until, held.keep_order, held.release, held.timezone
        )
    second = file(entry.departures) if entry.departures else None
    options = replace(_options(entry.reading), departures_file=second)
    return Traffic(file(entry.file), options, entry.sample, entry.edits, replan, entry.pins)


def _options(given: Mapping[str, Any]) -> ReadOptions:
    if unknown := sorted(given.keys() - {each.name for each in fields(ReadOptions)}):
        raise InputError(f"its reading option {unknown[0]} is unknown here; upgrade runway-seq")
    return _OPTIONS.validate_python(
        {key: tuple(value) if isinstance(value, list) else value for key, value in given.items()}
    )


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
