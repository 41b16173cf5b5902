"""The public functions: files or DataFrames in, DataFrames out.

What is here must keep working in every later release.
"""

import datetime
import warnings
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from os import PathLike
from pathlib import Path
from typing import IO, Any, TypeVar

import pandas as pd

from runway_seq import planning, studies
from runway_seq.api.results import Arrivals, Calibration, File, Plan, Source, Study
from runway_seq.domain.checking.audit import audit, slots_of
from runway_seq.domain.checking.checker import Violation
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs import arrivals as domain_arrivals
from runway_seq.domain.inputs.plain import plain
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.limits import MAX_FILE_BYTES
from runway_seq.domain.results.plan import Progress
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.domain.rules.tables import departure_wake_of
from runway_seq.domain.times.moments import parse_moment
from runway_seq.files import reading
from runway_seq.files import scenario as scenario_files
from runway_seq.files.export.frames import matrix_frame

Table = File | pd.DataFrame | IO[str] | IO[bytes]
_Read = TypeVar("_Read")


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


def _source(table: Table) -> Source:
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
    read: Callable[[Source, reading.ReadOptions], _Read],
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
