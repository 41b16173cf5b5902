"""A table of flights with runways and landing times: an export, or a schedule made by hand."""

from dataclasses import replace

from runway_seq.domain.inputs.arrivals import Schedule, Slot
from runway_seq.files.reading.columns.fields import Columns
from runway_seq.files.reading.kinds.flights import FlightReader
from runway_seq.files.reading.table.cells import plain_name


def schedule_in(columns: Columns, filtered: int) -> Schedule:
    used, table = columns.used, columns.table
    is_batch = table.is_export and "count" in table.columns
    has_etas = "eta" in used
    used.setdefault("eta", used["time"])
    if not has_etas and not is_batch:
        columns.warnings.append("there is no eta column, so each landing time stands for its ETA")
    if "runway" not in used:
        columns.warnings.append("there is no runway column, so every flight is on runway 1")
    reader = FlightReader(columns, as_scheduled=True)
    timeline = reader.timeline
    times_s = timeline.column(used["time"], "after") if has_etas else timeline.etas_s
    runways = columns.table.columns[used["runway"]] if "runway" in used else ["1"] * len(times_s)
    runways = list(map(plain_name, runways))
    for index in reader.order:
        if times_s[index] is None:
            reader.faults.add(index, used["time"], "is blank; give the landing time")
        if not runways[index]:
            reader.faults.add(index, used["runway"], "is blank; give the runway")
    arrivals = reader.flight_list(filtered)
    if is_batch:
        flights = tuple(flight._replace(eta_s=0) for flight in arrivals.flights)
        arrivals = replace(arrivals, flights=flights)
    return Schedule(arrivals, tuple(Slot(runways[i], times_s[i] or 0) for i in reader.order))
