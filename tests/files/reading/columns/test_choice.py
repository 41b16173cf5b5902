"""Which columns are used, and which rows are landings."""

import pytest

from runway_seq.files.reading import ColumnNeeded
from tests.files.reading.helpers import each, etas, names, read, refusal, warned


@pytest.mark.parametrize(
    "header",
    [
        "Callsign,Equipment,STA",
        "ARCID,ARCTYP,ELDT",
        "flightName,aircraftType,estimatedLandingTime",
        "Flight #,A/C,Est. Arr.",
        "FLIGHT NO.,A/C TYPE,E.T.A. (hh:mm)",
        "ident,typecode,scheduled_on",
        "Flug,Flugzeugtyp,Ankunft",
        "Vol,Type avion,Heure d'arrivée prévue",
        "flt,model,ARRIVALTIME",
        "id,Aircraft (ICAO),Time",
    ],
)
def test_usual_headers(header):
    arrivals = read(f"{header}\nSAS1,A320,10:00\n")
    assert list(arrivals.source.columns.items()) == list(
        zip(("flight", "type", "eta"), header.split(","), strict=True)
    )
    assert not warned(arrivals)


@pytest.mark.parametrize("header", ["STA,ETA", "Sched. Arr.,Est. Arr.", "scheduled,expected"])
def test_an_estimate_is_preferred_row_by_row(header):
    arrivals = read(f"type,{header}\nA320,10:00,10:07\nA320,10:10,N/A\n")
    assert etas(arrivals) == ["10:07:00", "10:10:00"]


def test_a_named_column_is_used_alone():
    arrivals = read("type,STA,ALDT\nA320,10:00,10:07\nA320,10:10,\n", columns={"eta": "aldt"})
    assert (etas(arrivals), arrivals.source.skipped) == (["10:07:00"], ((3, "no time"),))


def test_an_unreadable_estimate_does_not_fall_back():
    assert "column ETA: '10:7x'" in refusal("type,STA,ETA\nA320,10:00,10:7x\n")


@pytest.mark.parametrize(
    "header",
    each(
        "STD|ETD|EOBT|SIBT|AIBT|Departure time|Estimated departure|BLOCK_TIME|lastUpdatedAt"
        "|Flight time|estimated_in|expectedTimeOnBelt|Gate arrival|first_seen"
    ),
)
def test_other_events_are_never_taken_unasked(header):
    text = f"type,{header}\nA320,10:00\n"
    with pytest.raises(ColumnNeeded, match="--column eta=") as caught:
        read(text)
    assert (caught.value.field, caught.value.headers) == ("eta", ("type", header))
    assert etas(read(text, columns={"eta": header})) == ["10:00:00"]


def test_the_only_column_of_times_is_taken_with_a_warning():
    assert "when ('10:00') was taken for the ETA" in warned(
        read("type,STD,when\nA320,08:00,10:00\n")
    )


@pytest.mark.parametrize("header", ["eta,eta", "over fix,over field"])
def test_two_candidates_are_a_question(header):
    with pytest.raises(ColumnNeeded, match="several columns"):
        read(f"type,{header}\nA320,10:00,10:05\n")


def test_the_type_column_is_the_one_that_holds_types():
    text = "Type,Aircraft,iataMain,Equipment,eta\nCargo,LN-RKA,737,73H,10:00\n"
    assert read(text).flights[0].type == "73H"


def test_a_second_type_column_fills_gaps():
    arrivals = read("typecode,model,eta\nA320,Airbus A320,10:00\n,Boeing 747-400,10:05\n")
    assert [flight.type for flight in arrivals.flights] == ["A320", "Boeing 747-400"]


def test_rules_are_read_and_other_columns_kept():
    text = "type,eta,runways,RWY,fixed_time,early_cost,gate\nA320,10:00,09 27L,18,10:05,2,B4\n"
    arrivals = read(text)
    (flight,) = arrivals.flights
    assert (flight.runways, flight.fixed_s - flight.eta_s, flight.early_cost) == (
        ("09", "27L"),
        300,
        2,
    )
    assert dict(zip(arrivals.source.extra_headers, flight.extra, strict=True)) == {
        "RWY": "18",
        "gate": "B4",
    }


def test_a_window_that_ends_before_it_starts():
    assert "column latest: '10:02'" in refusal("type,eta,earliest,latest\nA320,10:00,10:05,10:02\n")


def test_column_faults():
    text = "type,eta,priority\nA320,10:00,high\n"
    assert "no field is called 'when'" in refusal(text, columns={"when": "eta"})
    assert "has no column 'ELDT'" in refusal(text, columns={"eta": "ELDT"})
    assert read(text, columns={"priority": ""}).flights[0].late_cost is None


@pytest.mark.parametrize(
    ("header", "kept", "skipped", "reason"),
    [
        ("status", "On time", "Canceled", "cancelled"),
        ("flight_status", "not cancelled", "['SCH' 'CNX']", "cancelled"),
        ("Remarks", "Diverted from ARN", "Diverted to ARN", "diverted"),
        ("CANCELLED", "0.00", "1.00", "cancelled"),
        ("diverted", "False", "True", "diverted"),
        ("A/D", "A", "D", "departure"),
        ("Movement", "Arrival", "Departure", "departure"),
        ("codeshare", "no", "yes", "codeshare"),
        ("mainFlight", "SAS1", "SAS1", "codeshare"),
        ("codeshares", "FIN2 THY9", "", "codeshare"),
        ("reg", "LN-RKA", "LNRKA", "codeshare"),
        ("class", "MJ", "HEL", "helicopter"),
    ],
)
def test_rows_that_are_no_landing(header, kept, skipped, reason):
    arrivals = read(
        f"flight,type,eta,{header}\nSAS1,A320,10:00,{kept}\nFIN2,A320,10:00,{skipped}\n"
    )
    assert (names(arrivals), arrivals.source.skipped) == (["SAS1"], ((3, reason),))


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("X,EC35,10:00", "helicopter"),
        ("X,Sikorsky S-92,10:00", "helicopter"),
        ("X,TRN,10:00", "train or bus"),
        ("X,Bus,10:00", "train or bus"),
        ("X,A320,null", "no time"),
        ("X", "no time"),
        ("X,A320,Cancelled", "cancelled"),
        ("sas 1,A320,10:00", "repeat of an earlier row"),
    ],
)
def test_skips_by_type_time_and_name(row, reason):
    assert read(f"flight,type,eta\nSAS1,A320,10:00\n{row}\n").source.skipped == ((3, reason),)


def test_rows_that_only_look_alike_all_land():
    """No name, a placeholder, one number at two airlines, or an airline under "operated by"."""
    rows = [",", ",", "*****,", "*****,", "N/A,", "N/A,", "12,SK", "12,AY", "A1,", "B2,"]
    text = "flight,airline,type,eta,operated by\n" + "".join(f"{r},A320,10:00,Jazz\n" for r in rows)
    assert len(read(text).flights) == len(rows)


def test_codeshares_without_their_main_flight_still_land_once():
    text = "flight,type,eta,mainFlight\nAY1,A320,10:00,SK9\nLH2,A320,10:00,SK9\n"
    assert names(read(text)) == ["AY1"]


def test_rows_under_a_departures_heading():
    text = "flight,type,time\nA,A320,10:00\nDepartures\nB,A320,10:05\nArrivals\nC,A320,10:10\n"
    assert names(read(text)) == ["A", "C"]


def test_a_skipped_row_may_be_unreadable():
    assert names(read("flight,type,eta,status\nA,A320,??,CNX\nB,A320,10:00,\n")) == ["B"]


def test_a_file_with_nothing_left_says_why():
    assert "cancelled: 1" in refusal("type,eta,status\nA320,10:00,Cancelled\n")


AIRPORTS = "flight,type,eta,ADES\nA,A320,10:00,ENGM\nB,A320,10:00,ESSA\nC,A320,junk,EKCH\n"


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        (["ades=engm"], "A"),
        (["ADES!=EKCH", "flight != A"], "B"),
        (["ADES=ENGM", "ADES=ESSA"], "AB"),
    ],
)
def test_where(where, kept):
    arrivals = read(AIRPORTS, where=where)
    assert (names(arrivals), arrivals.source.filtered) == (list(kept), 3 - len(kept))
    assert ("several airports (ENGM, ESSA)" in warned(arrivals)) == (len(kept) > 1)


@pytest.mark.parametrize(
    ("where", "told"),
    [("ADES=EFHK", "'ENGM'"), ("gate=1", "no column 'gate'"), ("ADES", "HEADER=")],
)
def test_where_faults(where, told):
    assert told in refusal(AIRPORTS, where=[where])
