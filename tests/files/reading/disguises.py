"""Known traffic, written as other people might write it.

Many of these headers and words are in no vocabulary on purpose; do not add them to one.
"""

import csv
import io
import json
import random
from collections import Counter
from datetime import datetime, timedelta
from xml.sax.saxutils import escape

from runway_seq.domain.errors import InputError
from runway_seq.files.reading import ReadOptions, Upload, read_arrivals

TYPES = ["A320", "B738", "A21N", "E190", "B77W", "A359", "B789", "AT76", "DH8D", "B763"]
PLACES = [
    "CAN",
    "DEL",
    "OSL",
    "MAD",
    "LIS",
    "FCO",
    "WAW",
    "ATH",
    "DUB",
    "KEF",
    "HEL",
    "VIE",
    "ZRH",
    "IST",
    "DOH",
    "JFK",
    "YYZ",
    "GRU",
    "SIN",
    "NRT",
]
FIRST_DAY = datetime(2026, 4, 17)

# Each has the usual spellings, and then the unusual ones.
HEADERS = {
    "flight": ("Flight|Callsign|Flight no.|flight_number", "Lot|Járat|Service ref|Uçuş|leg_code"),
    "type": ("Type|Aircraft type|Equipment|aircraft", "Samolot|Géptípus|Metal|Kalusto|frame_code"),
    "time": (
        "ETA|STA|Scheduled arrival|arrival_time",
        "Godzina|Due|la_time|A TIME|Érkezés|Saat|when",
    ),
    "date": ("Date|Arrival date", "Dzień|Ops day|Tarih|Päivä|dt|Nap"),
    "origin": ("Origin|From|ADEP", "Skąd|Port of call|Honnan|Nereden|prev_stn"),
    "status": (
        "Status|flight_status|Remarks",
        "last_status|Uwagi|Állapot|Tila|Outcome|Keterangan|fs|Progress",
    ),
    "way": ("Direction|A/D|Movement", "Kierunek|Irány|Yön|Suunta|Arah|ad_ind|Flow|mvmt"),
    "share": ("Codeshare|is_codeshare", "cs_flag|Marketing only|codeshare_ind|Wspólny"),
    "main": ("Main flight|Operated as", "Operating leg|Master|codeshare_parent|Główny"),
    "tail": ("Registration|Reg", "Rejestracja|Lajstrom|ship"),
}
# On time, delayed and cancelled.
STATUSES = (
    ["Expected|Delayed|Cancelled", "SCH|DLY|CNX", "Scheduled|Estimated 12:40|Canceled"],
    [
        "Oczekiwany|Opóźniony|Odwołany",
        "Várható|Késik|Törölt",
        "Aikataulussa|Myöhässä|Peruutettu",
        "Expected|Delayed|Scrubbed",
        "ARR|DEL|CAN",
        "S|D|C",
        "Bekleniyor|Gecikmeli|İptal",
        "Очікується|Затримується|Відмінено",
        "მოსალოდნელია|იგვიანებს|გაუქმებულია",
        "定刻|遅延|欠航",
        "Áætluð|Seinkað|Aflýst",
        "On time|Late|Withdrawn",
        "Tepat|Tertunda|Ditiadakan",
    ],
)
WAYS = (
    ["A|D", "Arrival|Departure", "ARR|DEP"],
    [
        "P|O",
        "Érkező|Induló",
        "Saapuva|Lähtevä",
        "L|S",
        "IN|OUT",
        "Datang|Berangkat",
        "Aterrizaje|Despegue",
        "Приліт|Виліт",
    ],
)
PREFIXES = ["fids_", "flight.", "row_", "ns1_", "data.attributes.", "export_"]


class Disguise:
    """One file, and the flights in it that land. A `clean` one is as a tidy airport writes it."""

    def __init__(self, seed, *, clean):
        self.draw, self.clean = random.Random(seed), clean
        self.rows = self._traffic()
        self.truth = Counter((row["type"], row["at"]) for row in self.rows)
        self.columns = {}
        for add in (self._cancellations, self._departures, self._codeshares):
            if self.draw.random() < 0.45:
                add()
        self.rows.sort(key=lambda row: row["at"])
        self._essentials()
        self._decoys()

    def _pick(self, usual, unusual):
        return self.draw.choice(usual if self.clean or self.draw.random() < 0.5 else unusual)

    def _put(self, field, cell):
        self.columns[self._pick(*(names.split("|") for names in HEADERS[field]))] = cell

    def _flight(self, at, **more):
        draw = self.draw
        name = f"{draw.choice(['ZZ', 'CX', 'QY'])}{next(self._numbers)}"
        own = {"flight": name, "type": draw.choice(TYPES), "origin": draw.choice(PLACES)}
        return own | {"at": at, "main": name, "tail": f"ZZ-{name[2:]}"} | more

    def _traffic(self):
        self._numbers = iter(self.draw.sample(range(100, 9000), 400))
        self.days = self.draw.choice([1, 1, 1, 3])
        minutes = self.draw.sample(range(360, 1320), self.draw.randint(12, 60))
        starts = (FIRST_DAY + timedelta(self.draw.randrange(self.days)) for _ in minutes)
        return [
            self._flight(day + timedelta(minutes=m)) for day, m in zip(starts, minutes, strict=True)
        ]

    def _some(self):
        return self.draw.sample(self.rows[: self.truth.total()], self.draw.randint(1, 8))

    def _beside(self, **more):
        self.rows += [
            self._flight(row["at"] + timedelta(minutes=1), **more) for row in self._some()
        ]

    def _cancellations(self):
        self._beside(cancelled=True)
        fine, late, gone = self._pick(*STATUSES).split("|")
        late_ones = {row["flight"] for row in self._some()}
        self._put(
            "status",
            lambda row: (
                gone if "cancelled" in row else late if row["flight"] in late_ones else fine
            ),
        )

    def _departures(self):
        for _ in range(3):
            self._beside(leaves=True)
        ways = self._pick(*WAYS).split("|")
        self._put("way", lambda row: ways["leaves" in row])

    def _codeshares(self):
        self.rows += [row | {"flight": f"YY{next(self._numbers)}"} for row in self._some()]
        sign = self._pick(["share", "main", "tail"], ["share", "main", "tail", None])
        marks = self._pick(
            [("No", "Yes"), ("false", "true")], [("0", "1"), ("", "CS"), ("nie", "tak")]
        )
        if sign == "share":
            self._put(sign, lambda row: marks[row["main"] != row["flight"]])
        elif sign:
            self._put(sign, lambda row: row[sign])

    def _essentials(self):
        for field in ("flight", "type", "origin"):
            self._put(field, lambda row, field=field: row[field])
        apart = self.draw.random() < 0.6
        clock = self.draw.choice(["%H:%M", "%H:%M:%S", "%H%M"] if apart else ["%Y-%m-%d %H:%M"])
        self._spell = lambda at: at.strftime(clock)
        self._put("time", lambda row: self._spell(row["at"]))
        if apart and (self.days > 1 or self.draw.random() < 0.5):
            day = self.draw.choice(["%Y-%m-%d", "%d.%m.%Y", "%d %b %Y"])
            self._put("date", lambda row: row["at"].strftime(day))

    def _decoys(self):
        draw = self.draw

        def before(minutes):
            return lambda row: self._spell(row["at"] - timedelta(minutes=minutes))

        def one_of(*cells):
            return lambda _: draw.choice(cells)

        usual = {
            "Terminal": one_of("A", "D"),
            "Gate": one_of("135", "24", "B7"),
            "Airline": one_of("CX", "SA", "Zeta Air"),
            "Pax": one_of("120", "145", "230"),
            "D/I": one_of("D", "I"),
            "STD": before(95),
            "Last updated": before(30),
            "Handler": one_of("North Ramp", "Skyserve"),
            "Service type": one_of("J", "F", "C"),
            "Notes": one_of("", "", "VIP", "two wheelchairs"),
            "Traffic": one_of("Domestic", "International"),
            "Sector": one_of("Schengen", "Non-Schengen"),
        }
        unusual = {
            "de_time": before(95),
            "Wylot": before(120),
            "ARR": one_of("1"),
            "A D/I": one_of("D", "I"),
            "Kapu": one_of("1020", "1130"),
            "Delivered": one_of("2011-05-04", "2019-11-23"),
            "Hub": one_of("CAN", "DEL", "DOH"),
        }
        decoys = usual if self.clean else usual | unusual
        self.columns |= dict(draw.sample(sorted(decoys.items()), draw.randint(0, 5)))

    def file(self):
        draw = self.draw
        headers = draw.sample(list(self.columns), len(self.columns))
        prefix = self._pick([""], PREFIXES)
        records = [{prefix + h: self.columns[h](row) for h in headers} for row in self.rows]
        kind = self._pick([",", ";", "json"], [",", "\t", "json", "xml"])
        if kind == "json":
            return Upload("feed.json", json.dumps({"meta": {"page": 1}, "items": records}).encode())
        if kind == "xml":
            return Upload("feed.xml", _xml(records).encode())
        text = io.StringIO()
        csv.writer(text, delimiter=kind).writerows([records[0], *(r.values() for r in records)])
        return Upload("list.csv", text.getvalue().encode())

    def outcome(self):
        """`right`, `asks` (a doubt or a refusal), or `wrong`: other traffic in silence."""
        try:
            arrivals = read_arrivals(self.file(), ReadOptions())
        except InputError:
            return "asks"
        if arrivals.source.doubts:
            return "asks"
        flights = getattr(arrivals, "flights", ())
        first_s = min((flight.eta_s for flight in flights), default=0)
        first = min(at for _, at in self.truth)
        read = Counter((f.type, first + timedelta(seconds=f.eta_s - first_s)) for f in flights)
        return "right" if read == self.truth else "wrong"


def _xml(records):
    def element(header, cell):
        tag = "".join(mark if mark.isalnum() else "_" for mark in header)
        return f"<{tag}>{escape(cell)}</{tag}>"

    flights = ("".join(element(*pair) for pair in record.items()) for record in records)
    return f"<board>{''.join(f'<entry>{flight}</entry>' for flight in flights)}</board>"


def outcomes(seeds, *, clean):
    return {seed: Disguise(seed, clean=clean).outcome() for seed in seeds}
