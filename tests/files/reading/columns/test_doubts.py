"""What the cells prove, what is asked, and that every answer settles its doubt."""

from dataclasses import replace

import pytest

from runway_seq.domain.errors import InputError
from runway_seq.files.reading import ReadOptions, read_arrivals
from tests.files.reading.helpers import etas, names, offsets_s, read, refusal, upload, warned


def table(header, *cells):
    rows = (f"ZZ{n},A320,07:{n}0,{cell}\n" for n, cell in enumerate(cells, 1))
    return f"flight,type,eta,{header}\n" + "".join(rows)


DOUBTFUL = {
    "Scrubbed": table("status", "Landed", "Scrubbed"),
    "გაუქმებულია": table("last_status", "Landed", "გაუქმებულია"),
    "Y2": table("A/D", "A", "Y2"),
    "tak": table("codeshare", "no", "tak"),
    "Lähtevä": "data.type,data.eta,data.mvmt\nA320,07:00,Saapuva\nA320,07:05,Lähtevä\n",
    "Törölt": table("Állapot", "Várható", "Törölt", "Várható"),
    "Kumottu": table("Info", "Kumottu", "", "Kumottu", "wheelchair", "Kumottu"),
    "Service": table("Service", "Flight", "Bus", "Flight"),
    "Neu": table("Neu", "07:15", "07:26"),
    "Penalty": table("Penalty", "5", "40"),
    "Priority": table("Priority", "1", "2"),
    "ALDT": table("ALDT", "07:12", ""),
    "Day": table("Day", "14", "18"),
    "ADES": table("ADES", "ENGM", "ESSA"),
    "Boarding": "flight,type,time,status\nZZ1,A320,07:30,Boarding\nZZ2,A320,07:40,\n",
    "Origin": "flight,type,eta,Origin\nZZ1,A320,07:30,OSL\nYY7,A320,07:30,OSL\n",
    "03/04/2026": "type,eta\nA320,03/04/2026 07:30\n",
    "model": "typecode,model,eta\nA320,Boeing 747-400,07:30\n",
    "ZZ1": "flight,type,eta\nZZ1,A320,07:30\nZZ1,A320,07:33\n",
    "due at once": "type,eta\n" + "A320,00:01\n" * 40,
    "STD": "type,Date,STD,STA\nA320,2026-04-17,22:30,06:00\nA320,2026-04-17,06:00,08:00\n",
}


@pytest.mark.parametrize("named", DOUBTFUL)
def test_a_doubt_names_its_cause_and_plans_every_row(named):
    arrivals = read(DOUBTFUL[named])
    (doubt,) = arrivals.source.doubts
    assert named in doubt
    assert len(arrivals.flights) == DOUBTFUL[named].count("\n") - 1
    assert doubt in refusal(DOUBTFUL[named], strict=True)


@pytest.mark.parametrize("named", DOUBTFUL)
def test_each_answer_closes_its_doubt(named):
    (doubt,) = read(DOUBTFUL[named]).source.doubts
    assert doubt.remedies
    for remedy in doubt.remedies:
        options = replace(ReadOptions(), **ReadOptions().answered(*remedy))
        try:
            left = read_arrivals(upload(DOUBTFUL[named]), options).source.doubts
        except InputError as fault:
            left = [str(fault)] * ("give --departures" not in str(fault))
        assert doubt not in left
        assert all("--" in each for each in left)


@pytest.mark.parametrize(
    "column",
    [
        ("A D/I", "D", "I"),
        ("Terminal", "A", "D"),
        ("Hub", "CAN", "DEL"),
        ("Airline", "CX", "SA"),
        ("Airport", "OSL", "ARN"),
        ("Gate", "135", "24"),
        ("ARR", "1", "1"),
        ("Notes", "VIP", "catering cancelled"),
        ("Last updated", "06:00", "06:10"),
        ("Priority", "120", "340"),
        ("Clase", "Doméstico", "Internacional", "Doméstico"),
        ("Status", "Landed 0712", "Delayed due to weather"),
    ],
)
def test_a_harmless_column_raises_nothing_and_skips_nothing(column):
    arrivals = read(table(*column))
    assert (len(arrivals.flights), warned(arrivals)) == (len(column) - 1, "")


@pytest.mark.parametrize(
    "column",
    [
        ("status", "ARR", "CAN"),
        ("x.y.latest_remark", "Arrived 07:08", "Cancelled"),
        ("anything", "", "Annulé"),
        ("状況", "定刻", "欠航"),
        ("Tipo", "Aterrizaje", "Despegue"),
        ("Arah", "IN", "OUT"),
        ("ARR", "1", "0"),
        ("feed_codeshareStatus", "IsOperator", "IsCodeshared"),
    ],
)
def test_the_cells_show_a_row_that_does_not_land(column):
    arrivals = read(table(*column))
    assert (names(arrivals), warned(arrivals)) == (["ZZ1"], "")


def test_a_prefix_changes_nothing():
    text = "q_flight,q_type,q_eta,q_latest,q_status\nA,A320,07:00,07:30,\nB,A320,07:05,,CNX\n"
    (flight,) = read(text).flights
    assert (flight.name, flight.latest_s - flight.eta_s) == ("A", 1800)


def test_a_word_for_a_status_leaves_the_same_letter_of_a_direction_alone():
    text = table("A/D,status", "A,D", "D,D", "A,C")
    assert names(read(text, words={"D": "operates", "C": "cancelled"})) == ["ZZ1"]
    assert "cannot mean 'gone'" in refusal(text, words={"D": "gone"})


def test_accepting_a_column_does_not_accept_next_weeks_new_word():
    assert read(DOUBTFUL["Scrubbed"], accept=["status"]).source.doubts


def test_ranks_put_the_first_first():
    arrivals = read(table("Priority", "1", "3", "2"), columns={"rank": "Priority"})
    assert [flight.late_cost for flight in arrivals.flights] == [3, 1, 2]


def test_codeshares_are_suspected_under_any_header_for_the_origin():
    places = ["Oslo", "Oslo", "Rome", "Riga", "Riga", "Faro", "Nice", "Bari"]
    rows = (
        f"F{n},A320,07:{'Oslo Rome Riga Faro Nice Bari'.find(p):02},{p}\n"
        for n, p in enumerate(places)
    )
    text = "flight,type,eta,Port of call\n" + "".join(rows)
    assert "same_aircraft=Port of call" in warned(read(text))
    assert len(read(text, columns={"same_aircraft": "Port of call"}).flights) == 6


def test_dates_serve_under_any_header():
    assert offsets_s(read(table("Ops day", "2026-04-17", "2026-04-18"))) == [0, 87_000]


def test_an_overnight_leg_lands_on_the_day_after_its_flight_date():
    rows = "A320,2026-04-17,2230,600\nA320,2026-04-17,1000,955\n"
    assert etas(read(f"type,FL_DATE,CRS_DEP_TIME,CRS_ARR_TIME\n{rows}")) == [
        "2026-04-18T06:00:00",
        "2026-04-17T09:55:00",
    ]


def test_an_estimate_takes_its_day_from_a_dated_timetable():
    rows = "A320,2026-04-18 00:05,23:20,17 APR\nA320,2026-04-18 00:05,00:23,\n"
    arrivals = read(f"type,scheduled,estimated time,estimated date\n{rows}")
    assert etas(arrivals) == ["2026-04-17T23:20:00", "2026-04-18T00:23:00"]


def test_the_repeat_that_knows_the_type_is_kept():
    arrivals = read("flight,type,eta\nZZ1,,08:00\nZZ1,B744,08:00\n")
    assert [(flight.row, flight.type) for flight in arrivals.flights] == [(3, "B744")]


def test_own_codes_become_types_or_categories():
    text = "type,eta\nQ1,07:00\nq2,07:05\n"
    flights = read(text, types={"Q1": "B738", "Q2": "H"}).flights
    assert [(f.type, f.category, f.extra) for f in flights] == [
        ("B738", "", ("Q1",)),
        ("H", "H", ("q2",)),
    ]


def test_bad_rows_can_be_skipped():
    text = table("late_cost", "1", "high", "1,5") + "ZZ4,A320,7:7x,1\n"
    assert "--skip-bad-rows" in refusal(text)
    arrivals = read(text, skip_bad_rows=True)
    assert (names(arrivals), [row for row, _ in arrivals.source.skipped]) == (["ZZ1"], [3, 4, 5])
    assert "skipped 3 rows as unreadable" in warned(arrivals)


@pytest.mark.parametrize("latest", ["9999-12-31T23:59:59Z", "31.12.9999 23:59", "9999-12-31"])
def test_a_latest_time_in_9999_is_no_limit(latest):
    assert read(f"type,eta,latest\nA320,2026-04-17 07:00,{latest}\n").flights[0].latest_s is None
