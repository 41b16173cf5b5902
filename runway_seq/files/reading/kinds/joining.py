"""One list of the arrivals, and the departures from a second file or sheet."""

from collections.abc import Sequence
from dataclasses import replace

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Arrivals, Batch, Flight, FlightList, Source
from runway_seq.domain.limits import MAX_FLIGHTS
from runway_seq.domain.messages import Doubt, Mention, Message
from runway_seq.domain.times.clock import DAY_S
from runway_seq.domain.times.zones import offset_at
from runway_seq.domain.wording import SECOND_FILE_ROWS
from runway_seq.files.reading.doubts import doubt
from runway_seq.files.reading.table.grid import too_large

_TIMES = ("eta_s", "earliest_s", "latest_s", "fixed_s", "ctot_s")


def joined_traffic(first: Arrivals, second: Arrivals) -> Arrivals:
    source = _source(first.source, second.source)
    if isinstance(first, Batch) and isinstance(second, Batch):
        rows = (row._replace(row=row.row + SECOND_FILE_ROWS) for row in second.rows)
        return Batch((*first.rows, *rows), source)
    if isinstance(first, Batch) or isinstance(second, Batch):
        raise _mismatch(source, "only one of them is a batch of counts; make both the same kind")
    if len(first.flights) + len(second.flights) > MAX_FLIGHTS:
        raise too_large(source.name)
    ahead_s = _ahead_s(first, second, source)
    others = [_moved(flight, ahead_s) for flight in _with_extras(second, source.extra_headers)]
    flights = (*_with_extras(first, source.extra_headers), *others)
    if first.clock.kind != "seconds" and _apart_s(first.flights, others) > DAY_S // 2:
        told = f"no departure of {second.source.name} is within half a day of an arrival"
        note = doubt("departures", told, answers=[(Mention("date"), "to pick the day")])
        source = replace(source, warnings=(*source.warnings, note))
    return replace(first, flights=flights, source=source)


def _source(first: Source, second: Source) -> Source:
    skipped = (row._replace(row=row.row + SECOND_FILE_ROWS) for row in second.skipped)
    return replace(
        first,
        extra_headers=tuple(dict.fromkeys((*first.extra_headers, *second.extra_headers))),
        skipped=(*first.skipped, *skipped),
        filtered=first.filtered + second.filtered,
        warnings=(*first.warnings, *(_of_the_second(w, second.name) for w in second.warnings)),
        departures=second,
    )


def _of_the_second(warning: str, name: str) -> Message:
    is_doubt = isinstance(warning, Doubt)
    named = (Doubt if is_doubt else Message)(f"{name}: ", warning)
    named.rows = tuple(row + SECOND_FILE_ROWS for row in named.rows)
    if isinstance(named, Doubt) and isinstance(warning, Doubt):
        named.topic, named.question = warning.topic, Message(f"{name}: ", warning.question)
        named.remedies = warning.remedies
    return named


def _with_extras(traffic: FlightList, headers: Sequence[str]) -> list[Flight]:
    own = traffic.source.extra_headers
    places = [own.index(header) if header in own else None for header in headers]
    return [
        flight._replace(extra=tuple("" if at is None else flight.extra[at] for at in places))
        for flight in traffic.flights
    ]


def _moved(flight: Flight, ahead_s: int) -> Flight:
    times = {name: s + ahead_s for name in _TIMES if (s := getattr(flight, name)) is not None}
    return flight._replace(row=flight.row + SECOND_FILE_ROWS, **times)


def _ahead_s(first: FlightList, second: FlightList, source: Source) -> int:
    """What puts the second list on the first one's clock."""
    ours, theirs = first.clock, second.clock
    if "seconds" in (ours.kind, theirs.kind) and ours.kind != theirs.kind:
        raise _mismatch(source, "only one of them counts plain seconds; write both alike")
    if ours.kind != theirs.kind:
        raise _mismatch(source, Message("only one of them has dates; give ", Mention("date")))
    if (ours.zone is None) != (theirs.zone is None):
        told = Message("only one of them has a time zone; give ", Mention("timezone"))
        raise _mismatch(source, told)
    if ours.kind != "clock":
        return 0
    # Each list counts from its own first midnight, and a night may start before it or after.
    ahead_s = offset_at(ours.zone, 0) - offset_at(theirs.zone, 0)
    same_day_s = _apart_s(first.flights, second.flights, ahead_s)
    for days in (1, -1):
        if (
            _apart_s(first.flights, second.flights, ahead_s + days * DAY_S) + DAY_S // 2
            < same_day_s
        ):
            return ahead_s + days * DAY_S
    return ahead_s


def _apart_s(ones: Sequence[Flight], others: Sequence[Flight], ahead_s: int = 0) -> int:
    ones_s, others_s = [f.eta_s for f in ones], [f.eta_s + ahead_s for f in others]
    return max(min(others_s) - max(ones_s), min(ones_s) - max(others_s), 0)


def _mismatch(source: Source, told: str) -> InputError:
    other = source.departures.name if source.departures else ""
    return InputError(Message(f"{source.name} and {other} cannot be planned together: ", told))
