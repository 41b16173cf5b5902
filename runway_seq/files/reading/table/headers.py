"""The names that airports, EUROCONTROL, flight trackers and spreadsheets give their columns."""

import re
import unicodedata
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from runway_seq.domain.times.stamps import looks_like_a_time

HEADER_WITHIN = 120  # rows, not counting blank ones

# Each field's headers without spaces, case or punctuation, the likeliest first.
# After the bar come those that also mean other things, so their cells must bear them out.
_NAMES = {
    "flight": """flight callsign acid arcid fltid flightid aircraftid aircraftidentification ident
        flightname flightnumber flightno flightnr flightnum flightcode flightdesignator flt fltno
        fltnr fltnum flightiata flighticao identicao identiata opcarrierflnum flnum flightcallsign
        cs flug flugnummer flugnr rufzeichen vol numerodevol nvol novol indicatif vuelo
        numerodevuelo volo vlucht vluchtnummer voo | name id number no label""",
    "type": """type aircrafttype actype typecode icaotype typeicao arctyp atyp typ acfttype
        aircrafttypeicao icaoaircrafttype actypeicao aircrafticao typedesignator icaotypecode
        aircrafttypecode icaotypedesignator aircrafttypedesignator aircraftmodelcode aircraftcode
        typeofaircraft planetype airplanetype aircraftsubtype aircrafttypeiatasub actypeiata
        aircrafttypeiata iatatype iataaircrafttype aircraftiata aircrafttypeiatamain equipment
        equipmenttype equipmentcode equip eqp eqpt eqt aircraftmodel acmodel model
        aircraftmodeldescription flugzeugtyp muster typeavion typedavion typeappareil
        tipodeavion tipoaeronave tipodeaeronave vliegtuigtype
        | aircraft ac acft plane airplane airframe fleet subtype designator icao flugzeug avion
        appareil aeronave tipo toestel""",
    "category": """category wake wakecategory wakecat wtc wakeclass waketurbulence wtcat
        waketurbulencecategory waketurbulencecat waketurbcat waketurb wakevortex wakevortexcategory
        wakegroup wktrc icaowtc wtcicao icaowake icaowakecategory recat recateu recatcategory
        recateucategory cwt faacwt cwtcategory wtg icaowtg weightclass vortex vortexcategory
        wirbelschleppenkategorie | cat class aircraftcategory aircraftclass accategory acclass
        kategorie categorie categoria group size""",
    "count": """count counts quantity qty aircraftcount flightcount numberofaircraft numberofflights
        noofaircraft noofflights numaircraft numflights numberofarrivals numberoflandings anzahl
        cantidad aantal quantite | n flights movements arrivals landings aircraft total number num
        amount nombre frequency""",
    "earliest": """earliest earliesttime earliestlanding earliestlandingtime earliestarrival
        earliestarrivaltime earliesteta notbefore windowstart""",
    "latest": """latest latesttime latestlanding latestlandingtime latestarrival latestarrivaltime
        deadline notafter windowend""",
    "fixed_time": "fixedtime fixedlandingtime pinnedtime | fixed pinned",
    "late_cost": """latecost priority delaycost costlate latepenalty latenesscost costpersecond
        prio prioritat priorite prioridad""",
    "early_cost": "earlycost costearly earlypenalty earlinesscost",
    "runways": "runways allowedrunways runwaysallowed permittedrunways allowedrunway allowedrwys",
    "date": """date arrivaldate dateofarrival arrdate landingdate flightdate fldate dateofflight dof
        scheduledate scheduleddate scheddate operatingdate opsdate datum fecha data
        | day tag jour""",
    "direction": """direction flightdirection arrdep deparr ad da adi arrivaldeparture adindicator
        arrivalordeparture arrordep movementtype phase inout richtung isarrival isdeparture
        | movement mvt mode operation
        operationtype dir leg bound kind flighttype type sens""",
    "status": """status flightstatus state flightstate flightstates publicflightstateflightstates
        publicflightstate arrivalstatus statustext statuscode operationalstatus statut estado
        remark remarks bemerkung""",
    "cancelled": "cancelled canceled iscancelled iscanceled cnl cnx",
    "diverted": "diverted isdiverted",
    "codeshare": """codeshare iscodeshare codeshared iscodeshared codesharestatus codeshares
        codesharescodeshares codeshareflights codeshareflight""",
    "main_flight": """mainflight operatingflight operatingflightnumber masterflight operatedby
        operatedas codeshareof parentflight""",
    "registration": """registration reg aircraftregistration acregistration acreg aircraftreg regn
        tail tailnumber tailnum tailno icao24""",
    "airline": """airline carrier carriercode airlinecode airlineiata airlineicao operator
        opcarrier opuniquecarrier uniquecarrier reportingairline acoperator""",
    "origin": "adep origin from orig originairport departureairport herkunft",
    "airport": """ades destination dest destinationairport arrivalairport arrairport arricao arriata
        destinationicao destinationiata desticao destiata flightdestinationcodeicao
        flightdestinationcodeiata estarrivalairport airport airportcode apticao apt to""",
    "runway": "runway rwy landingrunway arrivalrunway assignedrunway arrrwy rwyid piste bahn pista",
    "time": """time landingtime tldt plannedtime plannedlandingtime assignedtime targetlandingtime
        slot slottime landing aldt actuallandingtime touchdown sta scheduledtime""",
}
FIELDS = ("eta", "scheduled", *_NAMES)


class Rank(IntEnum):
    """Kinds of arrival time, the best ETA first."""

    ESTIMATED = 0
    SCHEDULED = 1
    ARRIVAL = 2
    ACTUAL = 3
    PLAIN = 4


_ABBREVIATIONS = {
    **dict.fromkeys(["eta", "eldt", "elt", "eon"], Rank.ESTIMATED),
    **dict.fromkeys(["sta", "sldt"], Rank.SCHEDULED),
    **dict.fromkeys(["tldt"], Rank.ARRIVAL),
    **dict.fromkeys(["ata", "aldt"], Rank.ACTUAL),
}
_RANK_WORDS = {
    Rank.ESTIMATED: """estimated estimate est expected exp predicted revised forecast erwartet
        erwartete voraussichtlich estimee estime estimada verwacht""",
    Rank.SCHEDULED: """scheduled schedule sched sch planned plan filed crs timetable published
        geplant geplante planmassig prevue prevu programada gepland""",
    Rank.ACTUAL: "actual act real landed mvt movement",
    Rank.ARRIVAL: """arrival arrivals arr arrive arrives arriving landing ldg touchdown threshold
        target ankunft ankunftszeit landung landezeit arrivee llegada arrivo aankomst chegada""",
    Rank.PLAIN: "time datetime timestamp zeit uhrzeit heure hora ora tijd",
}
_RANK_OF = {word: rank for rank, words in _RANK_WORDS.items() for word in words.split()}
_RANK_OF |= _ABBREVIATIONS
_UTC = {"utc", "gmt", "z", "zulu"}
_UNITS = {"s": 1, "sec": 1, "secs": 1, "seconds": 1, "min": 60, "mins": 60, "minutes": 60}
_FORMAT = re.compile(
    r"[ymdhs]{2,}|\d+|iso|epoch|unix|ts|h|local|loc|lt|lcl|l|ce?s?t"
    r"|[ecmp][sd]t|bst"
)
_NEUTRAL = {"of", "at", "on", "the", "flight", "date", "runway", "rwy", "d", "de", "di", "wheels"}
_OTHER_EVENT = re.compile(
    r"\b(?:dep\w*|[sea]td|ctot|[a-z][oi]bt|[a-z]tot|tsat|\w*block\w*|off|out|in|take ?off|gate"
    r"|stand|chocks?|\w*updat\w*|modif\w*|chang\w*|creat\w*|generat\w*|export\w*|report\w*"
    r"|retriev\w*|board\w*|belt|bag\w*|check\w*|taxi\w*|push\w*|durat\w*|delay|elapsed|eet|ete"
    r"|air|flight time|abflug\w*|salida|partenza|vertrek|earliest|latest|fixed)\b"
)


class TimeHeader(NamedTuple):
    rank: Rank
    certain: bool  # an abbreviation that can mean nothing else
    at_runway: bool
    stem: frozenset[str]  # what it shares with its date column: "ETA date", "ETA time"


@lru_cache(maxsize=4096)
def words_of(header: str) -> tuple[str, ...]:
    plain = unicodedata.normalize("NFKD", header[:100].replace("ß", "ss"))
    plain = re.sub(r"[\u0300-\u036f]|(?<=\b[A-Za-z])\.(?=[A-Za-z]\b)", "", plain)
    plain = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", plain)
    return tuple(re.findall(r"[^\W_]+", plain.casefold()))


def header_key(header: str) -> str:
    return "".join(words_of(header))


def in_utc(header: str) -> bool:
    return bool(_UTC & set(words_of(header))) and not re.search(r"[+-]\s*0?[1-9]", header)


def in_local_time(header: str) -> bool:
    return not {"local", "loc", "lt", "lcl"}.isdisjoint(words_of(header))


def unit_s(header: str) -> int | None:
    """Seconds in the unit of a header such as `eta_s` or `ETA (min)`."""
    words = words_of(header)
    return _UNITS.get(words[-1]) if len(words) > 1 else None


def date_order(header: str) -> str | None:
    """`dmy` or `mdy`, if the header spells its format."""
    match = re.search(r"(dd\W?mm)|mm\W?dd\W?yy", header, re.IGNORECASE)
    return match and ("dmy" if match[1] else "mdy")


def is_another_event(header: str) -> bool:
    """A departure, block or "updated" time, which is never taken for the ETA unasked."""
    return bool(_OTHER_EVENT.search(" ".join(words_of(header))))


def _meaningful(header: str) -> list[str]:
    """Without zones, units and formats. Est is short for estimated, though it is also a zone."""
    words = [word for word in words_of(header) if word not in _UTC and word not in _UNITS]
    return [word for word in words if word in _RANK_OF or not _FORMAT.fullmatch(word)]


@lru_cache(maxsize=4096)
def time_header(header: str) -> TimeHeader | None:
    """Only a header made wholly of words that we know is an arrival time."""
    words = [part for word in _meaningful(header) for part in _run_together(word)]
    known = [word for word in words if word not in _NEUTRAL]
    if not known or not all(word in _RANK_OF for word in known) or words == ["flight", "time"]:
        return None
    ranks = {_RANK_OF[word] for word in known}
    rank = Rank.ACTUAL if Rank.ACTUAL in ranks else min(ranks)
    at_runway = {"eldt", "sldt", "aldt", "landing", "ldg", "touchdown", "threshold", "runway", "on"}
    stem = frozenset(word for word in known if _RANK_OF[word] != Rank.PLAIN)
    return TimeHeader(rank, bool(stem & set(_ABBREVIATIONS)), bool(at_runway & set(words)), stem)


def _run_together(word: str) -> list[str]:
    """`ARRIVALTIME` is two words."""
    if word not in _RANK_OF and word not in _NEUTRAL:
        for cut in range(len(word) - 2, 2, -1):
            if word[:cut] in _RANK_OF:
                return [word[:cut], *_run_together(word[cut:])]
    return [word]


class Match(NamedTuple):
    place: int  # among the field's names; lower is likelier
    needs_proof: bool


def _index() -> dict[str, dict[str, Match]]:
    index: dict[str, dict[str, Match]] = {}
    for field, names in _NAMES.items():
        sure, _, unsure = names.partition("|")
        for place, name in enumerate(sure.split() + unsure.split()):
            index.setdefault(name, {})[field] = Match(place, place >= len(sure.split()))
    return index


_FIELDS_BY_NAME = _index()


@lru_cache(maxsize=4096)
def fields_of(header: str) -> dict[str, Match]:
    """The fields that a header may stand for. A unit or a remark in brackets does not count."""
    bare = re.sub(r"[(\[].*", "", header[:100])
    keys = (header_key(header), header_key(bare), "".join(_meaningful(header)))
    return next((_FIELDS_BY_NAME[key] for key in keys if key in _FIELDS_BY_NAME), {})


def header_score(row: Sequence[str], named: frozenset[str]) -> int:
    """How many different fields a row names. A row that holds a time is data, whatever it says."""
    cells = [cell for cell in map(str.strip, row[:200]) if cell]
    if any(map(looks_like_a_time, cells)):
        return 0
    fields = set()
    for cell in cells:
        if header_key(cell) in named:
            fields.add(cell)
        elif time_header(cell):
            fields.add("eta")
        elif matches := fields_of(cell):
            fields.add(next(iter(matches)))
    return len(fields)
