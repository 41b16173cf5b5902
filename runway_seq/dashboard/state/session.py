"""All that one browser tab knows. Nothing is cached across tabs, so no two share data."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from runway_seq import planning
from runway_seq.dashboard.state.edits import pins_that_carry_over, without_foreign_settings
from runway_seq.dashboard.state.jobs import Job, Jobs
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Arrivals, Batch, FlightList, Schedule
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.results.plan import Plan
from runway_seq.domain.rules.classes import classify
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.domain.times.clock import Clock
from runway_seq.domain.times.moments import Moment
from runway_seq.domain.wake.separation import Separation
from runway_seq.files import samples
from runway_seq.files.reading import Preview, ReadOptions, Upload, preview, read_arrivals

# Least total delay alone can park one heavy aircraft for an hour.
FIRST_SCENARIO = Scenario(max_shift=3, requeue_pins=True)
COUNTS_FILE = "counts.csv"


class Replan(NamedTuple):
    previous: Schedule
    file: Upload  # the previous plan, as `--previous` reads it
    freeze_until: Moment
    keep_order: bool = False
    release: tuple[str, ...] = ()


class Request(NamedTuple):
    """Everything that a plan depends on."""

    arrivals: Arrivals
    scenario: Scenario
    replan: Replan | None = None


@dataclass
class View:
    """Which part of the plan is on screen. Changing it never solves again."""

    start_s: int | None = None  # None: the busiest stretch
    length_s: int | None = None  # None: what suits the traffic
    baseline: bool = False
    row: int | None = None  # the selected flight
    follow: bool = False  # bring the selected flight into view


class Reading:
    """A file under some options, read once."""

    def __init__(self, file: Upload, options: ReadOptions) -> None:
        self.file, self.options = file, options
        self.arrivals: Arrivals | None = None
        self.fault: InputError | None = None
        self._preview: Preview | None = None
        try:
            self.arrivals = read_arrivals(file, options)
        except InputError as fault:
            self.fault = fault

    def preview(self) -> Preview:
        self._preview = self._preview or preview(self.file, self.options)
        return self._preview


@dataclass
class Session:
    reading: Reading
    sample: str | None = None  # its title, if the file is a sample
    own: Reading | None = None  # the user's last file, to come back to
    settings: Scenario = FIRST_SCENARIO  # for either kind of arrivals; see `scenario`
    replan: Replan | None = None
    view: View = field(default_factory=View)
    last_good: tuple[Request, Plan] | None = None
    refusal: str = ""  # why the last change was not made
    pins_lost: int = 0  # with the last change of file, and not yet announced
    page: str = ""
    next_page: str | None = None
    uploads: int = 0
    on_screen: set[str] = field(default_factory=set)  # keys of the widgets that the last run left
    drawn: set[str] = field(default_factory=set)  # and of those in this run
    finished: bool = False  # whether the last run reached its end
    asked: dict[str, Any] = field(default_factory=dict)  # the studies' own settings
    plans: Jobs = field(default_factory=lambda: Jobs(keep=8))
    side_plans: Jobs = field(default_factory=lambda: Jobs(keep=4))
    studies: Jobs = field(default_factory=lambda: Jobs(keep=6))

    @classmethod
    def start(cls, path: Path | None) -> "Session":
        if path is not None:
            reading = Reading(file_at(path), ReadOptions())
            return cls(reading, own=reading, next_page="arrivals" if reading.fault else None)
        first = samples.ARRIVALS[0]
        return cls(Reading(file_at(first.path), ReadOptions()), sample=first.title)

    @property
    def arrivals(self) -> Arrivals | None:
        return self.reading.arrivals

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
        self.settings = scenario
        if scenario.timezone != self.reading.options.timezone:
            self._turn_to(self.reading, self.sample)

    def change(self, **changes: object) -> None:
        self.adopt(self.settings.replace(**changes))

    def open(self, reading: Reading, sample: str | None = None) -> None:
        """Turn to other traffic. The airport's rules stay; a replan was the old traffic's."""
        self.replan = None
        self._turn_to(reading, sample)

    def update(self, file: Upload | None = None, **options: Any) -> None:
        """The same traffic, from a newer file or read in another way."""
        if "timezone" in options:
            self.settings = self.settings.replace(timezone=options["timezone"])
        reading = Reading(file or self.reading.file, replace(self.reading.options, **options))
        self._turn_to(reading, None if file else self.sample)

    def _turn_to(self, reading: Reading, sample: str | None) -> None:
        if (zone := self.settings.timezone) != reading.options.timezone:
            reading = Reading(reading.file, replace(reading.options, timezone=zone))
        if reading.file != self.reading.file and isinstance(reading.arrivals, FlightList):
            kept = pins_that_carry_over(self.settings, reading.arrivals)
            self.pins_lost = len(self.settings.pin) - len(kept)
            self.settings = self.settings.replace(pin=kept)
        self.reading, self.sample, self.last_good = reading, sample, None
        self.own = self.own if sample else reading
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


def file_at(path: Path) -> Upload:
    return Upload(path.name, path.read_bytes())


def solve(jobs: Jobs, request: Request) -> Job[Plan]:
    """The job that plans this request, started if need be, and the only one left running."""
    jobs.abandon_running(but=request)
    replan = request.replan
    return jobs.get(
        request,
        lambda report: planning.plan(
            request.arrivals,
            request.scenario,
            previous=replan.previous if replan else None,
            freeze_until=replan.freeze_until if replan else None,
            keep_order=bool(replan and replan.keep_order),
            release=replan.release if replan else (),
            on_progress=report,
        ),
    )
