"""Small inputs of every kind, and their first-come-first-served plans."""

from runway_seq import planning
from runway_seq.domain.inputs.scenario import Scenario
from tests.files.reading.helpers import read

FLIGHTS = {
    "rules": """flight,type,eta,earliest,latest,fixed_time,late_cost,early_cost,runways,gate,runway
=1+1,A388,2026-04-17T10:00:00+02:00,09:58,10:30,,2.5,1/3,,007,27
<b>x</b>,737,2026-04-17T10:00:00+02:00,,,,,,1,-5,27
,ZZZZ,2026-04-17T10:00:00+02:00,,,10:40,0,,,@home,09
<r>y</r>,B744,2026-04-17T09:59:00+02:00,,,,,,,'=1,09
""",
    "bare dates": "type,eta\nA320,2026-04-18 00:00\n",
    "clock change": "type,eta\nB744,2026-10-25T02:59:30+02:00\nA320,2026-10-25T02:00:00+01:00\n",
    "days of clock times": """type,eta,earliest,fixed_time
B744,00:01,23:58,23:30+0
A320,12:00,,
B744,23:59,,
A320,23:59:30,,
A320,00:30,,
A320,11:00,,
""",
}
BATCH = "type,count\nB744,2\nE190,3\n"
ORLIB = "3 0\n0 1 5 90 1.5 2 99 4 9\n0 2 5 90 1 1 4 99 9\n0 0 3 90 1 1 6 6 99\n"


def planned(text, **settings):
    return planning.plan(
        read(text), Scenario(**{"method": "fcfs", "scheme": "recat-eu"} | settings)
    )
