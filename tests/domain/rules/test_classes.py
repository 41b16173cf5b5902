import pytest

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Source
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.classes import classify
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.domain.rules.seats import weigh_by_seats
from runway_seq.domain.times.clock import Clock

OWN = {"Wide": {"Wide": 90, "A320": 150}, "A320": {"Wide": 60, "A320": 70}}


def flights(*written):
    """Each is `type` or `type:category`."""
    return [Flight(n, f"F{n}", *text.partition(":")[::2], 0) for n, text in enumerate(written, 2)]


def wake_of(*written, header="category", **settings):
    source = Source("in.csv", {"type": "type", "category": header})
    return classify(FlightList(tuple(flights(*written)), source=source), Scenario(**settings))


@pytest.mark.parametrize(
    ("scheme", "written", "classes"),
    [
        ("icao", ["A388", ":heavy", ":MJ", ":L (Light)", "737", "Super"], "J H M L M J"),
        ("recat-eu", ["B752", ":Upper Heavy", ":CAT-E", "737:E", ":A320"], "C B E E D"),
        ("faa-cwt", ["B752", ":H", ":F"], "E H F"),
        ("uk", ["B752", ":lower medium", ":S"], "UM LM S"),
        ("icao-wtg", ["B752", ":Group G"], "D G"),
    ],
)
def test_types_letters_and_words(scheme, written, classes):
    wake = wake_of(*written, scheme=scheme)
    assert (wake.classes, wake.warnings) == (tuple(classes.split()), ())


def test_a_family_and_an_unknown_get_the_worst_case_both_ways():
    wake = wake_of("737", "QQQQ", "A320", scheme="recat-eu")
    assert (wake.classes, wake.unknown_types) == (("D/E", "?", "D"), ("QQQQ",))
    gap_s = wake.separation.gap_s
    assert (gap_s("B", "D/E"), gap_s("D/E", "F")) == (gap_s("B", "E"), gap_s("D", "F"))
    assert (gap_s("D", "?"), gap_s("?", "D")) == (gap_s("D", "F"), gap_s("A", "D"))
    assert wake.members["D/E"] == {"D", "E"}
    assert "737 as the worst of D/E (row 2)" in wake.warnings[0]
    assert "QQQQ (row 3)" in wake.warnings[1]


def test_an_assumed_category_never_takes_a_family_out_of_its_members():
    assert wake_of("QQQQ", "737", scheme="recat-eu", unknown_type="e").classes == ("E", "E")
    assert wake_of("QQQQ", "737", scheme="recat-eu", unknown_type="F").classes == ("F", "D/E")


def test_a_type_that_the_scheme_does_not_place_is_the_worst_case():
    wake = wake_of("A310", scheme="uk")
    assert wake.classes == ("?",)
    assert "no category in uk" in wake.warnings[0]


@pytest.mark.parametrize(
    ("written", "category", "told"),
    [
        ("B744:M", "H", "B744 is H, not M"),
        ("B744:big", "H", "big for B744"),
        ("QQQQ:L", "L", "QQQQ"),
    ],
)
def test_a_doubtful_row_warns(written, category, told):
    wake = wake_of(written, "A320:M")
    assert wake.classes[0] == category
    assert told in wake.warnings[0]


@pytest.mark.parametrize(
    ("written", "header"),
    [
        ([":H", ":M"], "category"),
        ([":Heavy"], "wake"),
        ([":H"], "WTC"),
        (["B744:H", ":H"], "category"),
    ],
)
def test_icaos_heavy_is_never_the_faas_small(written, header):
    with pytest.raises(InputError, match="use --scheme icao"):
        wake_of(*written, header=header, scheme="faa-cwt")


def test_another_schemes_letters_are_set_aside_where_types_decide():
    wake = wake_of("A320:D", "E190:E", "QQQQ:F", scheme="faa-cwt")
    assert wake.classes == ("F", "F", "?")
    assert "not of faa-cwt" in wake.warnings[0]


@pytest.mark.parametrize(
    ("written", "settings", "told"),
    [
        (["QQQQ", "", "A320"], {}, "most aircraft types are unknown .2 of 3"),
        ([":M", ":big"], {}, "in.csv row 3, column category: 'big'"),
        (["A320"], {"unknown_type": "D"}, "--unknown-type: 'D'"),
        ([":Narrow"], {"separation": OWN}, "'Narrow' is no category of the separation matrix"),
        (["B744"], {"separation": OWN}, "row 2, column type: 'B744'"),
    ],
)
def test_refusals(written, settings, told):
    with pytest.raises(InputError, match=told):
        wake_of(*written, **settings)


def test_with_an_own_matrix_the_category_decides_and_else_the_type():
    wake = wake_of("A320:wide", "A320", "Airbus A320-214", "", separation=OWN)
    assert wake.classes == ("Wide", "A320", "A320", "?")
    assert wake.category_named("WIDE") == "Wide"


def test_an_edited_matrix_of_a_scheme_still_knows_the_types():
    edited = separation_of(Scenario(scheme="recat-eu", buffer_s=5))
    assert wake_of(
        "B744", "A320:E", ":Light", scheme="recat-eu", separation=edited
    ).classes == tuple("BEF")


def test_seats_multiply_costs_and_fallbacks_are_named():
    written = ("A320", "C172", ":H")
    given = flights(*written)
    given[0] = given[0]._replace(late_cost=2, early_cost=3)
    weighed, (warning,) = weigh_by_seats(given, wake_of(*written))
    assert (weighed[0].late_cost, weighed[0].early_cost) == (360, 540)
    assert weighed[1].late_cost == 3
    assert 200 < weighed[2].late_cost < 400
    assert warning.endswith(f"F3 (3), F4 ({weighed[2].late_cost})")


def test_a_header_tells_recat_eu_from_the_faas_letters():
    with pytest.raises(InputError, match="use --scheme recat-eu"):
        wake_of(":B", ":D", header="RECAT", scheme="faa-cwt")
    assert wake_of(":B", ":D", header="FAA RECAT", scheme="faa-cwt").classes == ("B", "D")


def test_a_matrix_that_looks_like_miles_warns_beside_real_times():
    miles = Scenario(separation={"Wide": {"Wide": 4}})
    for kind, warnings in ("clock", 1), ("seconds", 0):
        arrivals = FlightList(tuple(flights(":Wide")), Clock(kind))
        assert len(classify(arrivals, miles).warnings) == warnings
