"""Small plans to draw."""

from runway_seq import planning
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.files.reading import Upload, read_arrivals

# Under ICAO's categories, a medium needs 145 s behind a heavy, and 82 s behind a medium.
THREE = "flight,type,eta\nHEAVY,B77W,07:00\nMED1,A320,07:00:10\nMED2,A320,07:00:20\n"


def arrivals(text):
    return read_arrivals(Upload("arrivals.csv", text.encode()))


def planned(text=THREE, **settings):
    return planning.plan(arrivals(text), Scenario(**{"method": "fcfs"} | settings))


def flights_at(etas, kind="A320"):
    return "flight,type,eta\n" + "".join(f"F{n},{kind},{eta}\n" for n, eta in enumerate(etas))


def traces(figure):
    return {trace.meta or trace.name: trace for trace in figure.data}
