"""All that one browser tab knows. Nothing is cached across tabs, so no two share data."""

import json
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from runway_seq.dashboard.state.parts.edits import pins_that_carry_over, without_foreign_settings
from runway_seq.dashboard.state.parts.flight_edits import FlightEdit, edited, still_standing
from runway_seq.dashboard.state.parts.jobs import Job, Jobs
from runway_seq.dashboard.state.parts.offers import Offers
from runway_seq.dashboard.state.parts.reading import Reading, Refused, file_at, may_be_mended
from runway_seq.dashboard.state.parts.request import Request
from runway_seq.dashboard.state.parts.view import View
from runway_seq.dashboard.state.parts.wording import settings_in_words
from runway_seq.dashboard.state.parts.work import Replan, Traffic, Work
from runway_seq.dashboard.state.saving import plans as saved_plans
from runway_seq.dashboard.state.saving.layout import Contents
from runway_seq.dashboard.state.saving.store import Store
from runway_seq.dashboard.state.saving.workspace import Workspace
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Arrivals, Batch, FlightList
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.results.plan import Plan
from runway_seq.domain.rules.classes import classify
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.domain.times.clock import Clock
from runway_seq.domain.wake.separation import Separation
from runway_seq.domain.wording import counted
from runway_seq.files import samples
from runway_seq.files.reading import ReadOptions, Upload

# Least total delay alone can park one heavy aircraft for an hour.
FIRST_SCENARIO = Scenario(max_shift=3, requeue_pins=True)
OWN_MATRIX = "own_matrix"  # the key under which it is kept while a scheme is in use
OWN_MATRIX_SCHEME = "own_matrix_scheme"  # which gave the types their classes in that matrix
_MOST_ASIDE = 5
_Kept = TypeVar("_Kept")


@dataclass
class Session:
    # The work. `step` records any change to these, for undo and on the disk.
    reading: Reading
    sample: str | None = None  # its title, if the file is a sample
    edits: tuple[FlightEdit, ...] = ()
    replan: Replan | None = None
    settings: Scenario = FIRST_SCENARIO  # for either kind of arrivals; see `scenario`
    aside: tuple[Traffic, ...] = ()  # the user's earlier files, to come back to
    files: dict[str, Upload] = field(default_factory=dict)  # that pages keep, by a key of theirs
    data: dict[str, Any] = field(default_factory=dict)  # see `keep`
    versions: dict[str, Work] = field(default_factory=dict)

    # The tab.
    view: View = field(default_factory=View)
    last_good: tuple[Request, Plan] | None = None
    good_before: Plan | None = None  # the plan that the last change replaced
    saved_plan: bytes | None = None  # which may spare a search: see `keeping`
    taken_up: Job[Plan] | None = None  # the job that it spared one
    carried: tuple[str, ...] = ()  # the rules that a new file has just inherited, in words
    refusal: str = ""  # why the last change was not made
    refused: Refused | None = None
    not_opened: str = ""  # why the workspace in the address is not on show
    news: list[str] = field(default_factory=list)  # not yet announced; never users' text
    page: str = ""
    next_page: str | None = None
    token: str = ""  # the launcher's, if the address had it: it opens the list of workspaces
    uploads: int = 0
    on_screen: set[str] = field(default_factory=set)  # keys of the widgets that the last run left
    drawn: set[str] = field(default_factory=set)  # and of those in this run
    is_touched: bool = False  # whether a control has been used since this page opened
    finished: bool = False  # whether the last run reached its end
    offers: Offers = field(default_factory=Offers)
    asked: dict[str, Any] = field(default_factory=dict)  # the studies' own settings
    plans: Jobs = field(default_factory=lambda: Jobs(keep=8))
    side_plans: Jobs = field(default_factory=lambda: Jobs(keep=4))
    studies: Jobs = field(default_factory=lambda: Jobs(keep=6))

    def __post_init__(self) -> None:
        self.workspace = Workspace(Contents(self.work))
        self._lock = threading.RLock()  # a new run of the page may start before the last has ended
        self._edited: tuple[object, FlightList] | None = None

    @classmethod
    def start(cls, path: Path | None, store: Store | None = None) -> "Session":
        first = samples.ARRIVALS[0]
        reading = Reading(file_at(path or first.path), ReadOptions())
        session = cls(reading, None if path else first.title)
        session.workspace.store = store
        session.next_page = "arrivals" if reading.fault else None
        return session

    @classmethod
    def on(cls, work: Work, reading: Reading | None = None) -> "Session":
        """A session that saves nothing. `reading` is used if it is the work's."""
        session = cls(reading or Reading(work.traffic.file, work.traffic.options))
        session.restore(work)
        return session

    @property
    def work(self) -> Work:
        kept = (dict(self.files), dict(self.data), dict(self.versions))
        return Work(self._traffic, self.settings, self.aside, *kept)

    @property
    def _traffic(self) -> Traffic:
        reading = self.reading
        return Traffic(reading.file, reading.options, self.sample, self.edits, self.replan)

    def restore(self, work: Work) -> None:
        file, options, self.sample, self.edits, self.replan, _ = work.traffic
        if (file, options) != (self.reading.file, self.reading.options):
            self.reading, self.last_good = Reading(file, options), None
            self.view = View(baseline=self.view.baseline)
            self.uploads += 1
        self.settings, self.aside = work.settings, work.aside
        self.files, self.data = dict(work.files), dict(work.data)
        self.versions, self.carried = dict(work.versions), ()
        self.saved_plan = work.plan or self.saved_plan

    @contextmanager
    def step(self) -> Iterator[None]:
        """What is changed within is one step to undo, and is saved. A fault takes it all back."""
        with self._lock:
            self.workspace.record(self.work)
            try:
                yield
            except Exception:
                self.restore(self.workspace.work)
                self.news.clear()
                raise
            self.workspace.record(self.work)

    def undo(self) -> None:
        self.workspace.undo()
        self.restore(self.workspace.work)

    def redo(self) -> None:
        self.workspace.redo()
        self.restore(self.workspace.work)

    def enter(self, workspace: Workspace) -> None:
        self.last_good, self.saved_plan, self.not_opened, self.refused = None, None, "", None
        for jobs in (self.plans, self.side_plans, self.studies):
            jobs.clear()
        self.restore(workspace.work)
        self.workspace = workspace
        if workspace.store and workspace.id:
            self.saved_plan = workspace.store.note(workspace.id, saved_plans.NOTE)

    def leave(self) -> None:
        """The tab has gone, so nobody waits for what is still being worked out."""
        for jobs in (self.plans, self.side_plans, self.studies):
            jobs.abandon_running()
        self.offers.complete()

    def keep(self, key: str, value: object) -> None:
        """Keep a page's own small data in the workspace. It must be JSON; None removes it."""
        if value is None:
            self.data.pop(key, None)
        else:
            self.data[key] = json.loads(json.dumps(value))

    def kept(self, key: str, default: _Kept) -> _Kept:
        """A copy of what was kept, if that is of the default's type. Tuples come back as lists."""
        value = json.loads(json.dumps(self.data.get(key)))
        return value if isinstance(value, type(default)) else default

    @property
    def as_read(self) -> Arrivals | None:
        """The traffic before any edit."""
        return self.reading.arrivals

    @property
    def arrivals(self) -> Arrivals | None:
        read = self.as_read
        if not self.edits or not isinstance(read, FlightList):
            return read
        if self._edited is None or self._edited[0] != (read, self.edits):
            self._edited = (read, self.edits), edited(read, self.edits)
        return self._edited[1]

    @property
    def is_batch(self) -> bool:
        return isinstance(self.arrivals, Batch)

    @property
    def clock(self) -> Clock:
        if isinstance(self.arrivals, FlightList):
            return self.arrivals.clock
        return Clock("seconds" if self.is_batch else "clock")

    @property
    def scenario(self) -> Scenario:
        """The settings that apply to the present arrivals: what is planned, and what is saved."""
        return (
            without_foreign_settings(self.settings, self.arrivals)
            if self.arrivals
            else self.settings
        )

    @property
    def own_separation(self) -> Separation | None:
        """The matrix that came with the arrivals, and outranks the scenario's."""
        return self.arrivals.separation if isinstance(self.arrivals, FlightList) else None

    @property
    def categories(self) -> tuple[str, ...]:
        return (self.own_separation or separation_of(self.settings)).classes

    @property
    def name(self) -> str:
        return self.sample or self.reading.file.name

    def adopt(self, scenario: Scenario) -> None:
        separation_of(scenario)  # refuses, say, a headwind that would stop an aircraft
        if (matrix := self.settings.separation) and not scenario.separation:
            self.keep(OWN_MATRIX, matrix.to_mapping())
            self.keep(OWN_MATRIX_SCHEME, self.settings.scheme)
        self.settings = scenario
        if self._options_for(self.reading, self.sample) != self.reading.options:
            self._turn_to(self.reading, self.sample)

    def change(self, **changes: object) -> None:
        self.adopt(self.settings.replace(**changes))

    def offer(self, file: Upload, options: ReadOptions, take: Callable[[Reading], None]) -> None:
        """An upload goes to `take`, unless it is unreadable and would oust the user's good file.

        It is the traffic itself, or else the second file that the options hold.
        """
        first = self.reading.file if file is options.departures_file else file
        reading = Reading(first, options.under(self.settings))
        if (fault := reading.fault) and self.as_read and not self.sample:
            may_mend = may_be_mended(file, reading.options, fault)
            self.refused = Refused(file.name, fault, partial(take, reading) if may_mend else None)
        else:
            take(reading)

    def open(self, reading: Reading, sample: str | None = None) -> None:
        """Turn to other traffic. The airport's rules stay; the old file is set aside."""
        self.set_aside(reading.file)
        self.replan, self.edits = None, ()
        self._turn_to(reading, sample)
        if isinstance(self.arrivals, FlightList):
            usual, ours = map(settings_in_words, (FIRST_SCENARIO, self.scenario))
            self.carried = tuple(f"{k}: {text}" for k, text in ours.items() if usual.get(k) != text)

    def come_back_to(self, traffic: Traffic) -> None:
        """A file that was set aside, with its edits, its freeze and its pins."""
        self.set_aside(traffic.file)
        names = (None, *self.settings.runway_names)
        pins = [pin for pin in traffic.pins if pin.runway in names]
        self.replan, self.edits, self.settings = None, (), self.settings.replace(pin=())
        self._turn_to(Reading(traffic.file, traffic.options), None)
        self.replan, self.edits = traffic.replan, traffic.edits
        self.settings = self.settings.replace(pin=pins)
        if lost := len(traffic.pins) - len(pins):
            self.news.append(f"Released {counted(lost, 'pin')} on runways that are gone.")

    def set_aside(self, coming: Upload) -> None:
        """A file that could not be read never takes the place of one that could."""
        leaving = [self._traffic._replace(pins=self.settings.pin)]
        earlier = leaving * (not self.sample and not self.reading.fault) + list(self.aside)
        self.aside = tuple(each for each in earlier if each.file != coming)[:_MOST_ASIDE]

    def renew(self, reading: Reading) -> None:
        """The same traffic from a newer file, so the edits, the freeze and the view stay."""
        if reading.fault:  # it may yet be sorted out, but the good one is not lost
            self.set_aside(reading.file)
        view = self.view
        self._turn_to(reading, None)
        self.view.start_s, self.view.length_s = view.start_s, view.length_s

    def update(self, **options: Any) -> None:
        """The same file, read in another way."""
        if "timezone" in options:
            self.settings = self.settings.replace(timezone=options["timezone"])
        changed = replace(self.reading.options, **options)
        if self.settings.reading != FIRST_SCENARIO.reading and not self.sample:
            self.settings = changed.saved_in(self.settings)  # or it would undo what is taken back
        self._turn_to(Reading(self.reading.file, changed), self.sample)

    def _options_for(self, reading: Reading, sample: str | None) -> ReadOptions:
        """A scenario's `[reading]` is for the user's files, not for the samples."""
        return reading.options.under(self.settings.replace(reading={}) if sample else self.settings)

    def _turn_to(self, reading: Reading, sample: str | None) -> None:
        if (options := self._options_for(reading, sample)) != reading.options:
            reading = Reading(reading.file, options)
        old, is_same_file = self.as_read, reading.file == self.reading.file
        self.reading, self.sample, self.last_good = reading, sample, None
        if self.edits and isinstance(new := self.as_read, FlightList):
            old = old if isinstance(old, FlightList) else None
            edits, self.edits = self.edits, still_standing(self.edits, old, new, is_same_file)
            if lost := len(set(edits) - set(self.edits)):
                self.news.append(f"{counted(lost, 'edit')} gave way to what the file now says.")
        is_new = not is_same_file or old is None  # a mended file shows its flights only now
        if is_new and isinstance(arrivals := self.arrivals, FlightList):
            kept = pins_that_carry_over(self.settings, arrivals)
            if lost := len(self.settings.pin) - len(kept):
                told = f"Released {counted(lost, 'pin')} on flights that are not in this file."
                self.news.append(told)
            self.settings = self.settings.replace(pin=kept)
        self.view = View(baseline=self.view.baseline)

    def needs_review(self) -> bool:
        """Whether the reader left anything out, or had a doubt, or the types cannot be classed."""
        if self.arrivals is None or self.arrivals.source.skipped or self.arrivals.source.warnings:
            return True
        try:
            return bool(classify(self.arrivals, self.scenario).unknown_types)
        except InputError:
            return True

    def request(self) -> Request | None:
        replan = None if self.is_batch else self.replan
        return Request(self.arrivals, self.scenario, replan) if self.arrivals else None
