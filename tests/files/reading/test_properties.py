"""Many spellings of one list read back the same; any bytes give a result or a refusal."""

import csv
import io
import random
import zipfile
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.classes import classify
from runway_seq.files.export import render
from runway_seq.files.reading import (
    ReadOptions,
    preview,
    read_arrivals,
    read_plan,
    read_separation,
)
from tests.files.plans import BATCH, FLIGHTS, ORLIB, planned
from tests.files.reading.helpers import offsets_s, read, upload, workbook

AIRCRAFT = {
    "A": ["A388", "388", "Airbus A380-861", "a380"],
    "B": ["B789", "789", "Boeing 787-9 Dreamliner", "H/B789/L"],
    "D": ["B738", "73H", "737-800", "B738/M"],
    "E": ["DH8D", "DH4", "Dash 8 Q400"],
}
FORMATS = [
    *(
        "%Y-%m-%dT%H:%M:%SZ",
        "%Y-%m-%d %H:%M",
        "%d/%m/%Y %H:%M",
        "%m/%d/%Y %I:%M %p",
        "%d.%m.%y %H.%M",
    ),
    *(
        "%d %b %Y %H:%M",
        "%d%b%y %H%M",
        "%B %d, %Y %I:%M:%S %p",
        "%Y%m%d%H%M",
        "%a %b %d %H:%M:%S %Y",
    ),
    *("%H:%M", "%H%M", "%H%MZ", "%H:%M:%S", "%I:%M%p", "%Hh%M", "%H.%M", "%H%M%S", "%d/%H%M"),
]
SPELLINGS = [lambda moment, spec=spec: moment.strftime(spec) for spec in FORMATS] + [
    lambda moment: str(moment.timestamp()),
    lambda moment: str(int(moment.timestamp() * 1000)),
    lambda moment: moment.astimezone(timezone(timedelta(minutes=-210))).isoformat(),
    lambda moment: str(moment.hour * 100 + moment.minute),
    lambda moment: f"{moment.timestamp() / 86400 + 25569:.8f}",
]
HEADERS = [
    ("flight", "type", "eta", "late_cost"),
    (" CALLSIGN ", "Aircraft Type", "STA", "Priority"),
    ("ACID", "equipment", "Estimated arrival", "delay cost"),
]
FLIGHT = st.tuples(st.sampled_from(list(AIRCRAFT)), st.integers(0, 90), st.integers(1, 40))


@settings(max_examples=250)
@given(
    flights=st.lists(FLIGHT, min_size=1, max_size=6),
    start=st.datetimes(datetime(2021, 1, 1), datetime(2030, 12, 31)),
    spell=st.sampled_from(SPELLINGS),
    header=st.sampled_from(HEADERS),
    delimiter=st.sampled_from(",;\t|"),
    encoding=st.sampled_from(
        ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "xlsx"]
    ),
    draw=st.randoms(use_true_random=True),
)
def test_any_spelling_reads_back_the_same(flights, start, spell, header, delimiter, encoding, draw):
    moment, rows, times_s = start.replace(second=0, microsecond=0, tzinfo=UTC), [], []
    mark = draw.choice(".,")
    for number, (category, gap_min, quarters) in enumerate(flights):
        moment += timedelta(minutes=gap_min)
        times_s.append(moment.timestamp())
        cost = str(quarters / 4).replace(".", mark)
        rows.append([f"Zü {number}", draw.choice(AIRCRAFT[category]), spell(moment), cost])
    order = draw.sample(range(4), 4)
    table = [[row[place] for place in order] for row in [header, *rows]]
    table.insert(draw.randint(1, len(table)), [])
    table = (
        draw.choice([[], [["Arrivals, north"], []]]) + table + draw.choice([[], [["Total", "9"]]])
    )
    if encoding == "xlsx":
        data = workbook(Sheet=table)
    else:
        out = io.StringIO()
        style = {"lineterminator": draw.choice(["\n", "\r\n"]), "quoting": draw.randint(0, 1)}
        csv.writer(out, delimiter=delimiter, **style).writerows(table)
        data = out.getvalue().encode(encoding)

    arrivals = read(data)
    assert offsets_s(arrivals) == [time_s - times_s[0] for time_s in times_s]
    assert [(f.name, f.late_cost) for f in arrivals.flights] == [
        (f"Zü {number}", Fraction(quarters, 4)) for number, (*_, quarters) in enumerate(flights)
    ]
    assert classify(arrivals, Scenario(scheme="recat-eu")).classes == tuple(f[0] for f in flights)


def survives(data, options=None):
    """Anything but a result or an InputError fails the test."""
    options = options or ReadOptions()
    with suppress(InputError):
        arrivals = read_arrivals(upload(data), options)
        assert len(classify(arrivals, Scenario()).classes) > 0
        for flight in getattr(arrivals, "flights", ()):
            assert arrivals.clock.text(flight.eta_s)
    for reader in (read_plan, preview):
        with suppress(InputError):
            reader(upload(data), options)
    with suppress(InputError):
        assert read_separation(upload(data)).classes


@given(st.binary(max_size=200) | st.text(max_size=200).map(str.encode))
def test_any_bytes(data):
    survives(data)


SPLINTERS = [
    *(bytes([byte]) for byte in b"\"',;\t|\n\r :-+./#=0129TZeE{}[]\0\xff"),
    *(text.encode() for text in ["²", "٣", "24:00", "+9", "9" * 30, "null", "1e400", "[]", "{}"]),
    *(text.encode() for text in ["eta", "count", "date", "Mar", "PM", "\ufeff", "\\ud800", "true"]),
]
OPTIONS = [
    ReadOptions(),
    ReadOptions(),
    ReadOptions(timezone="Europe/Oslo"),
    ReadOptions(date="2026-04-17"),
    ReadOptions(columns={"eta": "flight"}, where=["type!=A320"]),
]


def damaged(data, draw):
    for _ in range(draw.randint(1, 4)):
        start = draw.randrange(len(data) + 1)
        splinter = draw.choice(
            [b"", draw.choice(SPLINTERS), data[draw.randrange(len(data) + 1) :][:9]]
        )
        data = data[:start] + splinter + data[start + draw.choice([0, 1, 1, 3, 12]) :]
    return data


def damaged_workbook(data, draw):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out, "w") as new:
        victim = draw.choice(
            [n for n in old.namelist() if "heet" in n or "shared" in n or "book" in n]
        )
        for name in old.namelist():
            new.writestr(name, damaged(old.read(name), draw) if name == victim else old.read(name))
    return out.getvalue()


def healthy_files():
    yield b"leader,H,M\nH,96,157\nM,60,69\n"
    yield b"Flight;Typ;Date;STA;ETA;Status\nA1;320;17.04.26;2350;0010;CNX\nB2;738;18 Apr;7.30;;\n"
    yield b"flight,wtc,eta,mainFlight\nA1,H,171905Z,A1\nB2,M,17/1906,A1\nC3,L,Fri 7:05PM,\n"
    for text in (*FLIGHTS.values(), BATCH, ORLIB, BATCH.replace("3", "3000000")):
        yield text.encode()
        yield from (render(planned(text), suffix) for suffix in (".csv", ".json", ".xlsx"))


@pytest.mark.parametrize("seed", range(2))
def test_damaged_files(seed):
    draw = random.Random(seed)
    for data in healthy_files():
        for _ in range(12):
            damage = damaged_workbook if data.startswith(b"PK") and draw.random() < 0.8 else damaged
            survives(damage(data, draw), draw.choice(OPTIONS))
