"""What the forms for a flight do to the session. Each raises InputError if it cannot."""

from dataclasses import replace

from runway_seq.dashboard.state.parts import edits
from runway_seq.dashboard.state.parts.flight_edits import FlightEdit, index_of
from runway_seq.dashboard.state.session import Session
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Operation
from runway_seq.domain.rules.classes import classify
from runway_seq.domain.rules.pins import flights_named, held_by, named_in, naming
from runway_seq.domain.times.moments import Moment


def flight_in(session: Session, row: int) -> Flight | None:
    """With its edits, but without what planning adds, such as its taxi time."""
    arrivals = session.arrivals
    flights = arrivals.flights if isinstance(arrivals, FlightList) else ()
    return next((flight for flight in flights if flight.row == row), None)


def change(session: Session, flight: Flight, time: str, kind: str) -> None:
    """What is typed back to the file's own value is no edit any more."""
    eta_s = session.clock.seconds(edits.read_moment(time, session.clock), flight.eta_s)
    if not (kind := kind.strip()) and flight.type:
        raise InputError("give the aircraft's type, such as A320")
    earlier, read = _edit_on(session, flight)
    if read is None:
        new = {"eta": _exact(session, eta_s), "type": kind}
        _set(session, earlier, earlier and earlier.model_copy(update=new))
        return
    name, row = naming(read, _as_read(session))
    eta = None if eta_s == read.eta_s else _exact(session, eta_s)
    edit = FlightEdit(
        action="change", flight=name, row=row, eta=eta, type=None if kind == read.type else kind
    )
    _set(session, earlier, None if edit.eta is None and edit.type is None else edit)


def cancel(session: Session, flight: Flight) -> None:
    earlier, read = _edit_on(session, flight)
    edit = None
    if read:
        name, row = naming(read, _as_read(session))
        edit = FlightEdit(action="cancel", flight=name, row=row)
    _set(session, earlier, edit)


def add(
    session: Session, name: str, kind: str, time: str, operation: Operation, route: str, near_s: int
) -> int:
    """Returns its row. A time of day is the one nearest to `near_s`."""
    if not (name.strip() and kind.strip() and time.strip()):
        raise InputError("give the new flight a name, a type and a time")
    arrivals = session.arrivals
    assert isinstance(arrivals, FlightList)
    if any(flights_named(each, name.strip(), None) for each in (arrivals, _as_read(session))):
        raise InputError(f"there is already a flight {name.strip()}; choose another name")
    eta_s = session.clock.seconds(edits.read_moment(time, session.clock), near_s)
    edit = FlightEdit(
        action="add",
        flight=name.strip(),
        type=kind.strip(),
        eta=_exact(session, eta_s),
        operation=operation,
        route=route.strip() if operation == "departure" else "",
    )
    return _set(session, None, edit).flights[-1].row


def take_back(session: Session, edit: FlightEdit) -> None:
    _set(session, edit, None)


def described(session: Session, edit: FlightEdit) -> str:
    clock, read = session.clock, _as_read(session)
    if edit.action == "add":
        at = "" if edit.eta is None else edits.moment_text(edit.eta)
        return f"added: {edit.type} {edit.operation} at {at}"
    if (index := index_of(edit, read)) is None:
        return "is not among these flights"
    if edit.action == "cancel":
        return "cancelled"
    was, parts = read.flights[index], []
    if edit.eta is not None:
        now = clock.short(clock.seconds(edit.eta, was.eta_s))
        parts.append(f"{time_name(was)} {now}, was {clock.short(was.eta_s)}")
    if edit.type is not None:
        parts.append(f"{edit.type}, was {was.type or was.category or 'blank'}")
    return " · ".join(parts)


def time_name(flight: Flight) -> str:
    return "Off-block" if flight.is_off_block else "ETD" if flight.departs else "ETA"


def _as_read(session: Session) -> FlightList:
    if not isinstance(read := session.as_read, FlightList):
        raise InputError("only a list of flights can be edited")
    return read


def _exact(session: Session, time_s: int) -> Moment:
    return edits.read_moment(session.clock.text(time_s), session.clock)


def _edit_on(session: Session, flight: Flight) -> tuple[FlightEdit | None, Flight | None]:
    """Its edit so far, and the flight as the file has it, unless it was added."""
    read = _as_read(session)
    index = next((i for i, each in enumerate(read.flights) if each.row == flight.row), None)
    for edit in session.edits:
        if index is None and edit.action == "add" and edit.flight == flight.name:
            return edit, None
        if index is not None and edit.action != "add" and index_of(edit, read) == index:
            return edit, read.flights[index]
    return None, None if index is None else read.flights[index]


def _set(session: Session, old: FlightEdit | None, new: FlightEdit | None) -> FlightList:
    """A flight that leaves takes its pin and its release with it."""
    before = session.arrivals
    listed = [new if edit == old else edit for edit in session.edits] + [new] * (old is None)
    session.edits = tuple(filter(None, listed))
    after = session.arrivals
    assert isinstance(before, FlightList)
    assert isinstance(after, FlightList)
    classify(after, session.scenario)
    pins = session.settings.pin
    kept = [p for p in pins if held_by(p, after) is not None or held_by(p, before) is None]
    if len(kept) < len(pins):
        session.change(pin=kept)
        session.news.append("The flight's pin was released with it.")
    if replan := session.replan:
        released = (text for text in replan.release if flights_named(after, *named_in(text)))
        session.replan = replace(replan, release=tuple(released))
    return after
