import pytest

from runway_seq.domain.wake.aircraft import aircraft_types, not_an_aeroplane, types_named
from runway_seq.domain.wake.schemes import SCHEMES


def designators(text):
    return " ".join(aircraft.designator for aircraft in types_named(text))


def test_every_designator_is_itself_and_has_real_categories():
    assert len(aircraft_types()) == 533
    for designator, aircraft in aircraft_types().items():
        assert (designators(designator.lower()), not_an_aeroplane(designator)) == (designator, None)
        assert all(each in SCHEMES[name].categories for name, each in aircraft.categories.items())


def test_a_types_full_name_never_means_a_type_of_another_weight():
    for aircraft in aircraft_types().values():
        found = {each.categories["icao"] for each in types_named(aircraft.name)}
        assert not found or aircraft.categories["icao"] in found, aircraft.name


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Boeing 737-8K2(WL)", "B738"),
        ("B737-800", "B738"),
        ("B-738", "B738"),
        ("737 MAX 8", "B38M"),
        ("Boeing 737-8", "B38M B738"),
        ("Boeing 777-36N(ER)", "B77W"),
        ("Boeing 777-FZN", "B77L"),
        ("B787", "B788 B789 B78X"),
        ("A380", "A388"),
        ("Airbus 321", "A321"),
        ("A321-271NX", "A21N"),
        ("Airbus A350-1041", "A35K"),
        ("A220-300", "BCS3"),
        ("Embraer E195-E2", "E295"),
        ("ERJ 190-200 LR", "E195"),
        ("E175", "E75L E75S"),
        ("CRJ-1000", "CRJX"),
        ("De Havilland Canada DHC-8-402 Dash 8", "DH8D"),
        ("ATR 72-600", "AT76"),
        ("McDonnell Douglas MD-83", "MD83"),
        ("Cessna 310", "C310"),
        ("Fokker 100", "F100"),
        ("Pilatus PC-12/47E", "PC12"),
        ("Antonov An-124", "A124"),
        ("320.0", "A320"),
        ("H/B744/L", "B744"),
        ("A320/M-SDFG/S", "A320"),
        ("A320/A388", "A320 A388"),
        ("A320 (D-AIZQ)", "A320"),
    ],
)
def test_spellings(text, expected):
    assert designators(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "",
        "ZZZZ",
        "Boeing",
        "Airbus",
        "Antonov",
        "Heavy",
        "Cargo",
        "Airbus 737",
        "A3200",
    ],
)
def test_what_names_no_type_is_unknown(text):
    assert types_named(text) == ()


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("AW139", "helicopter"),
        ("Airbus Helicopters H145", "helicopter"),
        ("Bell 206", "helicopter"),
        ("TRS", "train or bus"),
        ("High-speed train", "train or bus"),
        ("Airbus A320", None),
        ("Air Bus A320", None),
        ("Bellanca Viking", None),
    ],
)
def test_what_is_no_aeroplane(text, kind):
    assert not_an_aeroplane(text) == kind
