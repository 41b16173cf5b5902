"""The public functions: files or DataFrames in, DataFrames out.

What is here must keep working in every later release, so results wrap the internal types and
show little of them.
"""

import datetime
import warnings
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import IO, Any, TypeVar

import pandas as pd

from runway_seq import planning, studies
from runway_seq.domain.checking.audit import audit, slots_of
from runway_seq.domain.checking.checker import Violation
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs import arrivals as domain_arrivals
from runway_seq.domain.inputs.plain import plain
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.limits import MAX_FILE_BYTES
from runway_seq.domain.results import plan as domain_plan
from runway_seq.domain.results.plan import Progress
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.domain.rules.tables import departure_wake_of
from runway_seq.domain.times.moments import parse_moment
from runway_seq.files import export, reading
from runway_seq.files import scenario as scenario_files
from runway_seq.files.export.frames import matrix_frame

File = str | PathLike[str]
Table = File | pd.DataFrame | IO[str] | IO[bytes]
_Source = reading.Upload | pd.DataFrame
_Read = TypeVar("_Read")


class Arrivals:
    """A flight list or a batch, as `read_arrivals` understood it."""

    def __init__(self, source: _Source, asked: reading.ReadOptions, scenario: Scenario) -> None:
        # The source is kept, because another scenario may want its departures.
        self._source, self._asked, self._options = source, asked, asked.under(scenario)
        self._arrivals = reading.read_arrivals(source, self._options)

    def _under(self, *scenarios: Scenario) -> domain_arrivals.Arrivals:
        """Read again, if these scenarios ask for more than the first reading did."""
        first = self._options
        options = first.under(*scenarios)
        options = replace(options, timezone=first.timezone, unknown_type=first.unknown_type)
        options = replace(options, departures=options.departures or first.departures)
        return self._arrivals if options == first else reading.read_arrivals(self._source, options)

    @property
    def columns(self) -> dict[str, str]:
        """The header that was used for each field."""
        return dict(self._arrivals.source.columns)

    @property
    def skipped(self) -> pd.DataFrame:
        """The rows that are no landing: `row` and `reason`."""
        return pd.DataFrame(list(self._arrivals.source.skipped), columns=["row", "reason"])

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._arrivals.source.warnings

    @property
    def doubts(self) -> tuple[str, ...]:
        """The warnings that the file may have been misread. Each names what would settle it."""
        return self._arrivals.source.doubts

    def __repr__(self) -> str:
        return f"<Arrivals from {self._arrivals.source.name}>"


class Plan:
    """What `plan` found, and how good it is."""

    def __init__(self, result: domain_plan.Plan) -> None:
        self._plan = result

    @property
    def status(self) -> str:
        """`optimal`, `feasible`, `infeasible` or `unknown`."""
        return self._plan.status

    @property
    def objective(self) -> str:
        return self._plan.objective

    @property
    def value(self) -> float | None:
        """None if there is no plan. An exact int, unless costs are fractions."""
        return self._plan.value

    @property
    def bound(self) -> float | None:
        """No plan has a lower value."""
        return self._plan.bound

    @property
    def baseline(self) -> float | None:
        """The value of first come, first served, if that keeps the rules."""
        return self._plan.baseline

    @property
    def reason(self) -> str | None:
        """Why there is no plan."""
        return self._plan.reason

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._plan.warnings

    def to_frame(self) -> pd.DataFrame:
        """The schedule in landing order, with the columns of the CSV export."""
        return export.plan_frame(self._plan)

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return export.plan_json(self._plan)

    def write(self, path: File) -> None:
        """Export as `.csv`, `.xlsx`, `.json` or `.html`."""
        export.write_plan(self._plan, Path(path))

    def chart(self) -> Any:
        """The Gantt chart, as a Plotly figure."""
        from runway_seq.charts.gantt import gantt

        return gantt(self._plan)

    def __repr__(self) -> str:
        return f"<Plan {self.status}: {self.objective} {self.value}, bound {self.bound}>"


class Study:
    """What `compare`, `capacity` or `stress` found."""

    def __init__(self, result: studies.Comparison | studies.Capacity | studies.Stress) -> None:
        self._result = result

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._result.warnings

    def to_frame(self) -> pd.DataFrame:
        """The table that `-o` writes."""
        return self._result.table()

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return self._result.as_json()

    def chart(self) -> Any:
        """A Plotly figure. For a stress with a look-ahead, it is the gain against that."""
        from runway_seq.charts import studies as charts

        if isinstance(self._result, studies.Comparison):
            return charts.comparison(self._result)
        if isinstance(self._result, studies.Capacity):
            return charts.capacity(self._result)
        if self._result.gains:
            return charts.look_ahead(self._result)
        return charts.stress(self._result)

    def __repr__(self) -> str:
        return f"<Study: {type(self._result).__name__.lower()}>"


class Calibration:
    """What `calibrate` found."""

    def __init__(self, result: studies.Calibration, scenario: Scenario) -> None:
        self._result, self._scenario = result, scenario

    @property
    def scenario(self) -> Scenario:
        """The scenario that was given, with the learnt gaps."""
        return self._result.adopted(self._scenario)

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._result.warnings

    def to_frame(self) -> pd.DataFrame:
        """A row for each gap, with its count and its confidence interval."""
        return self._result.cells_table()

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return self._result.as_json()

    def chart(self) -> Any:
        """Observed against modelled gaps, as a Plotly figure."""
        from runway_seq.charts.calibration import observed_and_modelled

        return observed_and_modelled(self._result)

    def __repr__(self) -> str:
        return f"<Calibration from {self._result.landings} landings>"


def read_arrivals(
    source: Table,
    *,
    columns: Mapping[str, str] | None = None,
    where: str | Sequence[str] = (),
    date: datetime.date | str | None = None,
    timezone: str | None = None,
    sheet: str | None = None,
    departures_from: Table | None = None,
    operation: str | None = None,
    types: Mapping[str, str] | None = None,
    words: Mapping[str, str] | None = None,
    accept: str | Sequence[str] = (),
    encoding: str | None = None,
    date_order: str | None = None,
    skip_bad_rows: bool | None = None,
    strict: bool | None = None,
    scenario: Scenario | File | None = None,
) -> Arrivals:
    """Read with the command line's options. `plan` and the studies read a plain table as it is.

    A `scenario` lends its `[reading]`, its zone, its `unknown_type` and its `departures`.
    """
    is_sheet = isinstance(departures_from, str) and not Path(departures_from).is_file()
    options = reading.ReadOptions(
        columns=dict(columns or {}),
        where=(where,) if isinstance(where, str) else tuple(where),
        date=plain(date),
        timezone=timezone,
        sheet=None if sheet is None else str(sheet),
        departures_from=str(departures_from) if is_sheet else None,
        departures_file=None if is_sheet or departures_from is None else _source(departures_from),
        operation=operation,
        types={str(code): meant for code, meant in (types or {}).items()},
        words=dict(words or {}),
        accept=(accept,) if isinstance(accept, str) else tuple(accept),
        encoding=encoding,
        date_order=date_order,
        skip_bad_rows=skip_bad_rows,
        strict=strict,
    )
    return Arrivals(_source(source), options, _scenario(scenario, options))


def load_scenario(path: File) -> Scenario:
    return scenario_files.load_scenario(Path(path))


def save_scenario(scenario: Scenario, path: File) -> None:
    scenario_files.save_scenario(scenario, Path(path))


def plan(
    arrivals: Arrivals | Table,
    scenario: Scenario | File | None = None,
    *,
    previous: Plan | Table | None = None,
    freeze_until: datetime.datetime | datetime.time | str | int | None = None,
    keep_order: bool = False,
    release: str | Sequence[str] = (),
    on_progress: Callable[[Progress], bool | None] | None = None,
) -> Plan:
    """Give each arrival a runway and a time. The plan has passed the independent checker.

    Bad input raises `InputError`; rules that leave no plan give the status `infeasible`.
    If `on_progress` returns True, or on Ctrl-C, the result is the best plan so far.
    """
    try:
        frozen = None if freeze_until is None else parse_moment(plain(freeze_until))
    except ValueError as fault:
        raise InputError(f"freeze_until: {fault}") from None
    traffic, settings = _together(arrivals, scenario)
    before = None
    if previous is not None:
        before = _schedule(
            previous, reading.read_schedule, reading.ReadOptions(timezone=settings.timezone)
        )
    result = planning.plan(
        traffic,
        settings,
        previous=before,
        freeze_until=frozen,
        keep_order=keep_order,
        release=[release] if isinstance(release, str) else release,
        on_progress=on_progress,
    )
    return Plan(result)


def check(
    schedule: Plan | Table,
    scenario: Scenario | File | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    timezone: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """Every rule that a schedule breaks: `rule`, `rows` and `message`. Empty if it keeps all."""
    options = reading.ReadOptions(columns=dict(columns or {}), timezone=timezone, sheet=sheet)
    settings = _scenario(scenario, options)
    options = options.under(settings)
    findings = audit(_schedule(schedule, reading.read_plan, options), settings)
    for doubt in findings.warnings:
        warnings.warn(doubt, stacklevel=2)
    return pd.DataFrame(findings.violations, columns=list(Violation._fields))


def separation(
    scenario: Scenario | File | None = None, *, departures: bool = False
) -> pd.DataFrame:
    """The matrix in seconds: a row is the leader, a column the follower.

    With `departures`, it has the wake minima between take-offs, where 0 is none.
    """
    return matrix_frame((departure_wake_of if departures else separation_of)(_scenario(scenario)))


def compare(
    arrivals: Arrivals | Table,
    scenario: Scenario | File | Mapping[str, Scenario | File] | None = None,
    *,
    vary: Mapping[str, Sequence[Any]] | None = None,
    view: str | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    on_progress: Callable[[int, int], bool | None] | None = None,
) -> Study:
    """Plan the same traffic under each named scenario and each combination of `vary`.

    `view` is `gains` (one more runway, and each scheme) or `fairness` (the shift limit).
    """
    asked = arrivals._asked if isinstance(arrivals, Arrivals) else None
    if isinstance(scenario, Mapping):
        bases = [studies.Case({"scenario": n}, _scenario(s, asked)) for n, s in scenario.items()]
    else:
        bases = [studies.Case({}, _scenario(scenario, asked))]
    cases = studies.combine(bases, plain(dict(vary or {})), view)
    workers = studies.Workers(jobs=plain(jobs), executor=executor)
    traffic = _arrivals(arrivals, *(case.scenario for case in cases))
    return Study(studies.compare(traffic, cases, workers=workers, on_progress=on_progress))


def capacity(arrivals: Arrivals | Table, scenario: Scenario | File | None = None) -> Study:
    """Landings an hour for the arrivals' fleet mix, in random order and in the best order.

    If the scenario plans departures, also the envelope of arrivals against departures an hour.
    """
    return Study(studies.capacity(*_together(arrivals, scenario)))


def stress(
    arrivals: Arrivals | Table,
    scenario: Scenario | File | None = None,
    *,
    sigma_s: float = 60,
    runs: int = 100,
    seed: int = 0,
    look_ahead_s: int | None = None,
    freeze_s: int | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    on_progress: Callable[[int, int], bool | None] | None = None,
) -> Study:
    """The spread of delay when each ETA has a normal error of deviation `sigma_s`.

    `look_ahead_s` adds the policy `rolling`, whose flights freeze `freeze_s` (300) ahead.
    """
    result = studies.stress(
        *_together(arrivals, scenario),
        sigma_s=plain(sigma_s),
        runs=plain(runs),
        seed=plain(seed),
        look_ahead_s=plain(look_ahead_s),
        freeze_s=plain(freeze_s),
        workers=studies.Workers(jobs=plain(jobs), executor=executor),
        on_progress=on_progress,
    )
    return Study(result)


def calibrate(
    landed: Table,
    scenario: Scenario | File | None = None,
    *,
    runway: str | None = None,
    columns: Mapping[str, str] | None = None,
    where: str | Sequence[str] = (),
    sheet: str | None = None,
) -> Calibration:
    """The mean gaps in actual movements when the follower was waiting, on one runway or all."""
    settings = _scenario(scenario)
    options = reading.ReadOptions(columns=dict(columns or {}), where=where, sheet=sheet)
    movements = reading.read_landed(_source(landed), options.under(settings))
    return Calibration(studies.calibrate(movements, settings, runway=runway), settings)


def _source(table: Table) -> _Source:
    """What the table holds now, whatever becomes of it later."""
    if isinstance(table, pd.DataFrame):
        return table.copy()
    if isinstance(table, str | PathLike):
        return reading.load(Path(table))
    if not hasattr(table, "read"):
        kinds = "a path, an open file or a DataFrame"
        raise InputError(f"cannot read a {type(table).__name__}; give {kinds}")
    known = getattr(table, "name", None)
    path = Path(known).absolute() if isinstance(known, str) else None
    name = path.name if path else "the open file"
    try:
        data = table.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as fault:
        raise InputError(f"cannot read {name}: {fault}; open it again, or give its path") from None
    # Text is already decoded, and the mark in front says so.
    data = data if isinstance(data, bytes) else data.encode("utf-8-sig", "replace")
    return reading.Upload(name, data, path)


def _arrivals(given: Arrivals | Table, *scenarios: Scenario) -> domain_arrivals.Arrivals:
    if isinstance(given, Arrivals):
        return given._under(*scenarios)
    return reading.read_arrivals(_source(given), reading.ReadOptions().under(*scenarios))


def _scenario(given: Scenario | File | None, asked: reading.ReadOptions | None = None) -> Scenario:
    """A zone, or a file of departures, that was `asked` for wins over the scenario."""
    if not isinstance(given, Scenario):
        given = Scenario() if given is None else load_scenario(given)
    if asked and (asked.departures_from is not None or asked.departures_file is not None):
        given = given.replace(departures=True)
    return given.replace(timezone=asked.timezone) if asked and asked.timezone else given


def _together(
    arrivals: Arrivals | Table, scenario: Scenario | File | None
) -> tuple[domain_arrivals.Arrivals, Scenario]:
    settings = _scenario(scenario, arrivals._asked if isinstance(arrivals, Arrivals) else None)
    return _arrivals(arrivals, settings), settings


def _schedule(
    given: Plan | Table,
    read: Callable[[_Source, reading.ReadOptions], _Read],
    options: reading.ReadOptions,
) -> _Read | domain_arrivals.Schedule:
    if not isinstance(given, Plan):
        return read(_source(given), options)
    result = given._plan
    if result.value is None:
        raise InputError(f"that plan is {result.status} and has no landings; give another")
    if isinstance(result.arrivals, domain_arrivals.Batch):
        return read(given.to_frame(), options)
    return domain_arrivals.Schedule(result.arrivals, slots_of(result.arrivals, result.landings))
