"""Aircraft types, and the many ways in which people write them."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from typing import NamedTuple

from runway_seq.domain.wake.schemes import SCHEMES, TABLES

_LONGEST_NAME = 80
_MAKERS = {
    "AIRBUS": "AIRBUS",
    "BOEING": "BOEING",
    "MCDONNELL": "BOEING",
    "DOUGLAS": "BOEING",
    "EMBRAER": "EMBRAER",
    "BOMBARDIER": "BOMBARDIER",
    "CANADAIR": "BOMBARDIER",
    "DEHAVILLAND": "BOMBARDIER",
    "HAVILLAND": "BOMBARDIER",
    "BEECH": "BEECH",
    "BEECHCRAFT": "BEECH",
    "RAYTHEON": "BEECH",
    "CESSNA": "CESSNA",
    "TEXTRON": "CESSNA",
    "DASSAULT": "DASSAULT",
    "PILATUS": "PILATUS",
    "PIPER": "PIPER",
}
_FILLER = re.compile(
    r"\b(?:AIRBUS|INDUSTRIE|BOEING|MC ?DONNELL|DOUGLAS|BOMBARDIER|CANADAIR|DE ?HAVILLAND|CANADA"
    r"|AEROSPATIALE|ALENIA|MITSUBISHI|SUKHOI|COMAC|AVRO|DASSAULT|CESSNA|BEECH(?:CRAFT)?|SERIES)\b"
)
_VAGUE_WORDS = {"AIRLINER", "REGIONAL", "SERIES", "TRANSPORTER", "TURBINE", "SPECIAL", "FLIGHT"}

_HELICOPTER_CODES = re.compile(
    r"A(?:109|119|129|139|149|169|189)|AS(?:3B|32|50|55|65)|ALO[23]|B(?:06T?|47G|105|212|214|222"
    r"|230|407|412|427|429|430|505|525)|BK17|EC(?:20|25|30|35|45|55|75)|EH10|EN(?:28|48)|EXPL|GAZL"
    r"|H(?:47|53S?|60|64|160|269|500)|KA32|LYNX|MD(?:52|60)|MI(?:2|8|17|24|26)|NH90|PUMA|R(?:22|44"
    r"|66)|S(?:58T?|61R?|64|65C|76|92)|UH1Y?|G2CA|AGH|APH|AWH|BH2|EC[35]|MBH|MD9|MIH|ND[EH]"
    r"|AW1[0-8]9|EC1[2-7][05]|EC225|H(?:12[05]|13[05]|145|155|175|215|225)|AS3(?:32|50|55|65)"
    r"|[UCAS]H(?:47|53|60|64)|HELI?|HELO"
)
_HELICOPTER_NAMES = re.compile(
    r"HELICOPT|HUBSCHRAUBER|ROTORCRAFT|EUROCOPTER|SIKORSKY|AGUSTA|ROBINSON|\bBELL[ -]?[2-5]\d"
)
_SURFACE = re.compile(
    r"TRN|TRS|BUS|LMO|LCH|HOV|RFS|ICE|TGV|THS|THT|MTL"
    r"|(?:.*\b)?(?:TRAIN|RAIL|(?<!AIR.)BUS|COACH|LIMOUSINE|FERRY|TRUCK|SURFACE EQUIPMENT)(?:\b.*)?"
)


class AircraftType(NamedTuple):
    designator: str
    iata: tuple[str, ...]
    name: str
    mass_kg: int | None
    seats: int | None
    categories: Mapping[str, str]  # by scheme; a scheme that does not place the type is absent


@cache
def aircraft_types() -> dict[str, AircraftType]:
    """The built-in types by ICAO designator."""
    return {
        row["icao"]: AircraftType(
            row["icao"],
            tuple(row["iata"].split()),
            row["name"],
            int(row["mtow_kg"]) if row["mtow_kg"] else None,
            int(row["typical_seats"]) if row["typical_seats"] else None,
            {name: row[scheme.column] for name, scheme in SCHEMES.items() if row[scheme.column]},
        )
        for row in _table("aircraft_types.csv")
    }


@lru_cache(maxsize=4096)
def types_named(text: str) -> tuple[AircraftType, ...]:
    """Every type that `text` may mean: one, the members of a family, or none if it is unknown."""
    if len(text) > _LONGEST_NAME:
        return ()
    text = " ".join(text.upper().split())
    found = _by_code(text) or _by_parts(text) or _by_model(text) or _by_name(text)
    return tuple(aircraft_types()[designator] for designator in sorted(found))


def not_an_aeroplane(text: str) -> str | None:
    """What `text` names instead, if it is a helicopter or surface transport."""
    text = " ".join(text.upper().split())[:_LONGEST_NAME]
    if _by_code(text):
        return None
    code = re.sub(r"[ -]", "", text.partition("/")[0])
    if _HELICOPTER_CODES.fullmatch(code) or _HELICOPTER_NAMES.search(text):
        return "helicopter"
    return "train or bus" if _SURFACE.fullmatch(text) and not types_named(text) else None


def _table(name: str) -> Iterator[dict[str, str]]:
    return csv.DictReader((TABLES / name).read_text("utf-8").splitlines())


@cache
def _codes() -> dict[str, set[str]]:
    codes = defaultdict(set)
    for aircraft in aircraft_types().values():
        for code in aircraft.iata:
            codes[code].add(aircraft.designator)
    # Where an ICAO designator is also an IATA code, it is the designator.
    return {**codes, **{designator: {designator} for designator in aircraft_types()}}


def _by_code(text: str) -> set[str]:
    # A spreadsheet takes the code 320 for a number, and may write it back as 320.0.
    return _codes().get(text.removesuffix(".0"), set())


def _by_parts(text: str) -> set[str]:
    """Flight-plan notation (`B77W/H`, `H/B744/L`), alternatives (`A320/A321`), `A320 (G-EUUA)`."""
    parts = [part.strip() for part in re.split(r"[/,]| OR ", text)]
    if len(parts) == 1:
        match = re.fullmatch(r"(\w{3,4}) ?\((?:\w{1,3}-\w{2,6}|\w{4,7})\)", text)
        return _by_code(match[1]) if match and "NEO" not in text else set()
    marks = re.compile(r"\d{0,2}[A-Z]?|[JHML]-\w+|[A-Z]\d")
    models = [part for part in parts if _by_code(part) or not marks.fullmatch(part)]
    found = [_by_code(part) or _by_model(part) for part in models]
    return set().union(*found) if all(found) else set()


@cache
def _models() -> list[tuple[re.Pattern[str], set[str]]]:
    rows = _table("aircraft_models.csv")
    return [(re.compile(row["pattern"]), set(row["types"].split())) for row in rows]


def _by_model(text: str) -> set[str]:
    """Model numbers: `Boeing 737-8K2`, `B777-300ER`, `A321neo`, `Dash 8 Q400`."""
    if ("AIRBUS" in text and re.search(r"\b7\d7", text)) or _HELICOPTER_NAMES.search(text):
        return set()
    if "AIRBUS" in text:
        text = re.sub(r"AIRBUS[ -]?(?=[23]\d\d)", "A", text)
    model = re.sub(r"[^A-Z0-9]", "", _FILLER.sub("", text))
    found: set[str] = set()
    for pattern, designators in _models():
        if pattern.fullmatch(model):
            found = designators
            break
    # `737-700/800` goes on to name other variants, so only the family is certain.
    if found and (match := re.match(r"(.*\d{3})-\w+ ?/ ?-?\d", text)):
        return _by_model(match[1]) or found
    # Without its maker, a bare number is no IATA code: a Cessna 310 is not an Airbus A310.
    if not found and (model[:1].isalpha() or "BOEING" in text or not _FILLER.search(text)):
        return _by_code(model)
    return found


def _tokens(name: str) -> list[str]:
    return [_MAKERS.get(token, token) for token in re.findall(r"[A-Z]+|\d+", name.upper())]


@cache
def _types_by_token() -> dict[str, set[str]]:
    index = defaultdict(set)
    for aircraft in aircraft_types().values():
        for token in _tokens(aircraft.name):
            index[token].add(aircraft.designator)
    return dict(index)


def _by_name(text: str) -> set[str]:
    """The types whose full name has every word of `text`, and its first number."""
    tokens = _tokens(text)
    numbers = [token for token in tokens if token.isdigit()][:1]
    words = {token for token in tokens if token.isalpha() and len(token) > 2} - _VAGUE_WORDS
    models = words - set(_MAKERS.values())
    telling = (words and numbers) or (models and len(words) > 1) or _is_nickname(models)
    if not telling:
        return set()
    index = _types_by_token()
    return set.intersection(*(index.get(token, set()) for token in [*words, *numbers]))


def _is_nickname(words: set[str]) -> bool:
    """One word, such as Hercules, names a type. A maker's name, which comes first, does not."""
    makers = {_tokens(aircraft.name)[0] for aircraft in aircraft_types().values()} if words else ()
    return any(len(word) > 5 and word not in makers for word in words)
