"""Everything a planner sets: runways, rules, separation and objective."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    AliasChoices,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    ValidationError,
    model_validator,
)

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.plain import plain
from runway_seq.domain.limits import MAX_CLASSES, MAX_PERIODS, MAX_RUNWAYS
from runway_seq.domain.settings import SETTINGS
from runway_seq.domain.times.moments import Moment, parse_moment, spell_moment
from runway_seq.domain.times.spans import runs_forward
from runway_seq.domain.times.zones import zone_named
from runway_seq.domain.wake.schemes import SCHEMES
from runway_seq.domain.wake.separation import Minima, Separation
from runway_seq.domain.wording import MAX_ROW

if TYPE_CHECKING:
    SchemeName = str
else:
    SchemeName = Literal[tuple(SCHEMES)]
Objective = Literal["delay", "makespan", "max-delay", "total", "cycle"]
Method = Literal["optimal", "fcfs", "approx"]
Mode = Literal["mixed", "arrivals", "departures"]
# What a period may change of how a scheme becomes seconds.
FORMULA_KEYS = ("radar_minimum_nm", "headwind_kt", "buffer_s", "occupancy_s")


def _own_matrix(value: object, kind: type[Separation] = Separation) -> Separation:
    value = (
        value.to_mapping() if isinstance(value, Separation) and type(value) is not kind else value
    )
    matrix = kind.from_mapping(value) if isinstance(value, Mapping) else value
    if not isinstance(matrix, Separation):
        raise ValueError("give the matrix as {leader: {follower: seconds}}")
    if len(matrix.classes) > MAX_CLASSES:
        raise ValueError(f"{len(matrix.classes)} classes are over the limit of {MAX_CLASSES}")
    return matrix


def _not_a_truth_value(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("give a number")
    return value


def _known_zone(name: str) -> str:
    zone_named(name)
    return name


def _texts(value: object) -> object:
    return [value] if isinstance(value, str) else value


def _pairs(value: object) -> object:
    """A table, or its entries as the command line writes them."""
    texts = _texts(value)
    if isinstance(texts, list | tuple) and all("=" in str(text) for text in texts):
        pairs = (str(text).partition("=") for text in texts)
        return {left.strip(): right.strip() for left, _, right in pairs}
    return value


Texts = Annotated[tuple[str, ...], BeforeValidator(_texts)]
Pairs = Annotated[dict[str, str], BeforeValidator(_pairs)]
When = Annotated[Moment, PlainValidator(parse_moment), PlainSerializer(spell_moment)]
Matrix = Annotated[Separation, PlainValidator(_own_matrix), PlainSerializer(Separation.to_mapping)]
MinimaTable = Annotated[
    Separation,
    PlainValidator(lambda value: _own_matrix(value, Minima)),
    PlainSerializer(Separation.to_mapping),
]
Whole = Annotated[int, BeforeValidator(_not_a_truth_value)]
Number = Annotated[float, BeforeValidator(_not_a_truth_value)]


def declared(key: str, *, optional: bool = False) -> Any:
    """A field with the default and limits of this setting; if `optional`, with None for default."""
    setting = SETTINGS[key]
    default = None if optional else setting.default
    return Field(default=default, ge=setting.least, gt=setting.above, le=setting.most)


class _Settings(BaseModel):
    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True
    )


class LastLanded(_Settings):
    """The aircraft that landed before the plan starts."""

    category: str
    time: When


class Runway(_Settings):
    name: str = Field(min_length=1)
    categories: tuple[str, ...] | None = None  # None: all
    min_spacing_s: Whole = declared("runway.min_spacing_s")
    rate_per_hour: Number | None = declared("runway.rate_per_hour")
    mode: Mode = declared("runway.mode")
    closed: tuple[tuple[When, When], ...] = ()
    last_landed: LastLanded | None = None

    @model_validator(mode="after")
    def _closures_run_forward(self) -> Self:
        for start, end in self.closed:
            if not runs_forward(start, end):
                raise ValueError(
                    f"runway {self.name} is closed from {spell_moment(start)} to "
                    f"{spell_moment(end)}, which ends before it starts; swap the two, or give "
                    "their dates"
                )
        return self


class Dependency(_Settings):
    """Two runways whose movements must also be spaced from each other."""

    runways: tuple[str, str]
    stagger_s: Whole = declared("dependency.stagger_s")
    wake: bool = declared("dependency.wake")
    arrival_departure_s: Whole = declared("dependency.arrival_departure_s")
    departure_arrival_s: Whole = declared("dependency.departure_arrival_s")
    departure_stagger_s: Whole = declared("dependency.departure_stagger_s")
    one_way: bool = declared("dependency.one_way")

    @property
    def binds(self) -> bool:
        return self.wake or any(value for key, value in self if key.endswith("_s"))

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.runways[0] == self.runways[1]:
            raise ValueError(f"runway {self.runways[0]} cannot depend on itself")
        if not self.model_fields_set - {"runways", "one_way"}:
            raise ValueError("a dependency needs a gap such as stagger_s, or wake = true")
        return self


class Period(_Settings):
    """Other rules for a while. A movement keeps the gaps in force on its runway at its time."""

    start: When
    end: When
    name: str | None = None
    runways: tuple[str, ...] | None = Field(default=None, min_length=1)  # None: all

    mode: Mode | None = None
    min_spacing_s: Whole | None = declared("runway.min_spacing_s", optional=True)
    rate_per_hour: Number | None = declared("runway.rate_per_hour")
    radar_minimum_nm: Number | None = declared("radar_minimum_nm", optional=True)
    headwind_kt: Number | None = declared("headwind_kt", optional=True)
    buffer_s: Number | None = declared("buffer_s", optional=True)
    occupancy_s: Number | None = declared("occupancy_s", optional=True)
    separation: Matrix | None = None
    departure_interval_s: Whole | None = declared("departure_interval_s", optional=True)
    same_route_s: Whole | None = declared("same_route_s", optional=True)
    arrival_departure_s: Whole | None = declared("arrival_departure_s", optional=True)
    departure_arrival_s: Whole | None = declared("departure_arrival_s", optional=True)

    @property
    def changes(self) -> dict[str, Any]:
        """The rules that it sets."""
        where = ("start", "end", "name", "runways")
        return {key: value for key, value in self if value is not None and key not in where}

    def covers(self, runway: str) -> bool:
        return self.runways is None or runway in self.runways

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if not runs_forward(self.start, self.end):
            raise ValueError(
                f"from {spell_moment(self.start)} to {spell_moment(self.end)} ends before it "
                "starts; swap the two, or give their dates"
            )
        if not self.changes:
            raise ValueError("it changes no rule; give one, such as radar_minimum_nm or mode")
        return self


class Pin(_Settings):
    """Holds one flight, known by name or by row, to a time, a runway or both."""

    flight: str | None = None
    row: Whole | None = Field(default=None, ge=0, le=MAX_ROW)
    time: When | None = None
    runway: str | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.flight is None and self.row is None:
            raise ValueError("a pin needs a flight or a row")
        if self.time is None and self.runway is None:
            raise ValueError("a pin needs a time or a runway")
        return self


class Reading(_Settings):
    """How to read the input: the answers to the reader's doubts, kept for next week's file."""

    column: Pairs = Field(default_factory=dict, validation_alias=AliasChoices("column", "columns"))
    where: Texts = ()
    date: Annotated[str | None, BeforeValidator(lambda day: day and str(day))] = None
    sheet: str | None = None
    encoding: str | None = None
    date_order: str | None = None
    type: Pairs = Field(default_factory=dict, validation_alias=AliasChoices("type", "types"))
    word: Pairs = Field(default_factory=dict, validation_alias=AliasChoices("word", "words"))
    accept: Texts = ()
    operation: str | None = None
    departures_from: str | None = None
    skip_bad_rows: bool | None = None
    strict: bool | None = None


class Scenario(_Settings):
    """The settings of one plan. Its fields are the keys of a scenario file.

    `runways=2` or `runways=["27L", "27R"]` is short for a `runway` list with no rules.
    """

    scheme: SchemeName = declared("scheme")
    separation: Matrix | None = None  # replaces the scheme
    radar_minimum_nm: Number = declared("radar_minimum_nm")
    common_path_nm: Number = declared("common_path_nm")
    occupancy_s: Number = declared("occupancy_s")
    buffer_s: Number = declared("buffer_s")
    headwind_kt: Number = declared("headwind_kt")
    speeds_kt: dict[str, Annotated[Number, Field(gt=0, le=500)]] = Field(default_factory=dict)
    unknown_type: str | None = declared("unknown_type")

    objective: Objective | None = declared("objective")
    method: Method = declared("method")
    priority: Literal["seats", "fuel"] | None = declared("priority")
    time_limit_s: Number | None = declared("time_limit_s")

    max_shift: Whole | None = declared("max_shift")
    max_delay_s: Whole | None = declared("max_delay_s")
    max_advance_s: Whole = declared("max_advance_s")
    requeue_pins: bool = declared("requeue_pins")
    use_all_runways: bool = declared("use_all_runways")
    segregate: bool = declared("segregate")

    departures: bool = declared("departures")
    departure_separation: MinimaTable | None = None  # replaces the scheme's
    route_separation: MinimaTable | None = None
    departure_interval_s: Whole = declared("departure_interval_s")
    same_route_s: Whole = declared("same_route_s")
    arrival_departure_s: Whole = declared("arrival_departure_s")
    departure_arrival_s: Whole = declared("departure_arrival_s")
    taxi_out_s: Whole = declared("taxi_out_s")

    timezone: Annotated[str, AfterValidator(_known_zone)] | None = declared("timezone")
    reading: Reading = Reading()

    runway: tuple[Runway, ...] = (Runway(name="1"),)
    dependency: tuple[Dependency, ...] = ()
    period: tuple[Period, ...] = ()
    pin: tuple[Pin, ...] = ()

    def __init__(self, /, **settings: Any) -> None:
        settings = plain(settings)
        if isinstance(reading := settings.get("reading"), dict):
            # These two serve reading as well as planning, so they may stand in either place.
            settings = {
                k: reading.pop(k) for k in ("timezone", "unknown_type") if k in reading
            } | settings
        if "runways" in settings:
            if "runway" in settings:
                raise InputError("give runways or runway, not both")
            settings["runway"] = [{"name": name} for name in runway_names(settings.pop("runways"))]
        try:
            super().__init__(**settings)
        except ValidationError as faults:
            raise InputError(_explain(faults)) from None

    @property
    def runway_names(self) -> tuple[str, ...]:
        return tuple(runway.name for runway in self.runway)

    def runway_named(self, text: str) -> str | None:
        """The runway that a file means, though a spreadsheet may have turned 09 into 9."""
        if text in self.runway_names:
            return text
        bare = text.lstrip("0").casefold()
        alike = [name for name in self.runway_names if name.lstrip("0").casefold() == bare]
        return alike[0] if len(alike) == 1 else None

    def replace(self, **changes: Any) -> "Scenario":
        """A validated copy with some settings changed. Choosing a scheme drops an own matrix."""
        settings, changes = dict(self), plain(changes)
        if "runways" in changes:
            # A runway that stays keeps its rules.
            known = {runway.name: runway for runway in self.runway}
            names = runway_names(changes.pop("runways"), self.runway_names)
            settings["runway"] = [known.get(name, {"name": name}) for name in names]
            settings["dependency"] = [d for d in self.dependency if set(d.runways) <= set(names)]
            settings["period"] = [
                dict(period) | {"runways": period.runways and tuple(filter(period.covers, names))}
                for period in self.period
                if any(map(period.covers, names))
            ]
        if "scheme" in changes:
            settings["separation"] = None
            # A table in the old scheme's letters would mean other aircraft in the new one.
            table, letters = self.departure_separation, set(SCHEMES[self.scheme].categories)
            if changes["scheme"] != self.scheme and table and set(table.classes) == letters:
                settings["departure_separation"] = None
        return Scenario(**settings | changes)

    def time_limit_for(self, flights: int) -> float:
        return 20 + flights / 100 if self.time_limit_s is None else self.time_limit_s

    @model_validator(mode="after")
    def _runways_agree(self) -> Self:
        names = self.runway_names
        _check_runway_count(len(names))
        for name in names:
            if names.count(name) > 1:
                raise ValueError(f"runway {name} is listed twice")
        if len(self.period) > MAX_PERIODS:
            raise ValueError(f"{len(self.period)} periods are too many; the limit is {MAX_PERIODS}")
        used = [name for link in self.dependency for name in link.runways]
        used += [name for period in self.period for name in period.runways or ()]
        for name in used + [pin.runway for pin in self.pin if pin.runway is not None]:
            if name not in names:
                raise ValueError(f"unknown runway {name}; the runways are {', '.join(names)}")
        return self


def _check_runway_count(count: int) -> None:
    if count < 1:
        raise InputError(f"{count} runways: give at least 1")
    if count > MAX_RUNWAYS:
        raise InputError(f"{count} runways are too many; the limit is {MAX_RUNWAYS}")


def runway_names(runways: object, existing: tuple[str, ...] = ()) -> list[str]:
    """Names as given, or for a count: the existing names first, then numbers."""
    if isinstance(runways, list | tuple):
        return [str(name) for name in runways]
    if type(runways) is not int:
        raise InputError(f"runways is {runways!r}; give a number or a list of names")
    _check_runway_count(runways)
    numbers = [str(number) for number in range(len(existing) + 1, 3 * MAX_RUNWAYS)]
    return [*existing, *(name for name in numbers if name not in existing)][:runways]


def _explain(faults: ValidationError) -> str:
    lines = []
    for fault in faults.errors():
        key = " ".join(str(p + 1) if isinstance(p, int) else p for p in fault["loc"])
        if fault["type"] == "extra_forbidden":
            suggest = _period_suggestion if fault["loc"][0] == "period" else _suggestion
            lines.append(f"unknown key {key}{suggest(str(fault['loc'][-1]))}")
        elif fault["type"] == "value_error":
            message = fault["msg"].removeprefix("Value error, ")
            is_named = not key or message.startswith("runway ")
            lines.append(message if is_named else f"{key}: {message}")
        elif fault["type"] == "missing":
            lines.append(f"{key} is missing")
        else:
            message = fault["msg"]
            lines.append(f"{key} is {fault['input']!r}: {message[0].lower()}{message[1:]}")
    return "\n".join(lines)


def _period_suggestion(key: str) -> str:
    keys = list(Period.model_fields)
    if close := get_close_matches(key, keys, n=1, cutoff=0.7):
        return f"; did you mean {close[0]}?"
    return f"; a period may have {', '.join(keys)}"


def _suggestion(key: str) -> str:
    models = (Scenario, Runway, Dependency, Period, Pin, LastLanded, Reading)
    keys = {name for model in models for name in model.model_fields} - {key}
    close = get_close_matches(key, sorted(keys), n=1)
    return f"; did you mean {close[0]}?" if close else "; remove it"
