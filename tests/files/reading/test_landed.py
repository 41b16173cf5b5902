import pytest

from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.files.reading import ReadOptions, Upload, read_landed


def moved(text, options=None):
    landed = read_landed(Upload("landed.csv", text.encode()), options or ReadOptions())
    pairs = zip(landed.arrivals.flights, landed.slots, strict=True)
    rows = [(f.operation[0], slot.runway, slot.time_s % 3600) for f, slot in pairs]
    return rows, landed.arrivals.source


@pytest.mark.parametrize("header", ["ALDT", "ata", "landing_time", "MVT_TIME", "time"])
def test_takes_the_actual_time_at_the_runway(header):
    text = f"type,RWY,eta,sta,AIBT,{header}\nA320,27L,07:01,07:02,07:09:09,07:00:05\n"
    rows, source = moved(text)
    assert (rows, source.columns["time"]) == ([("a", "27L", 5)], header)


def test_a_named_column_wins_but_not_a_scenarios_eta():
    text = "type,runway,due,aldt\nA320,27,07:00:09,07:00:05\n"
    assert moved(text, ReadOptions(columns={"time": "due"}))[0] == [("a", "27", 9)]
    standing = ReadOptions().under(Scenario(reading={"column": {"eta": "due"}}))
    assert moved(text, standing)[0] == [("a", "27", 5)]


@pytest.mark.parametrize(
    "text",
    [
        "type,runway,operation,time\nA320,27,arrival,07:00:05\nB738,27,departure,07:01:07\n",
        "type,runway,aldt,atot,aobt\nA320,27,07:00:05,,\nB738,27,,07:01:07,06:50:00\n",
        "type,runway,PHASE,ALDT,ETOT,ATOT\nA320,27,ARR,07:00:05,,\nB738,27,DEP,,07:00,07:01:07\n",
    ],
)
def test_reads_takeoffs(text):
    assert moved(text)[0] == [("a", "27", 5), ("d", "27", 67)]


def test_reads_takeoffs_alone():
    assert moved("type,runway,atot\nB738,27,07:01:07\n")[0] == [("d", "27", 67)]


def test_lists_the_rows_that_cannot_be_placed():
    rows, source = moved("type,runway,aldt\nA320,27,07:00:05\nA321,,07:02:05\nB738,27,\n")
    assert rows == [("a", "27", 5)]
    assert [row.row for row in source.skipped] == [3, 4]
    assert "skipped 1 movement with no runway" in source.warnings


def test_says_when_there_is_no_runway_column():
    rows, source = moved("type,aldt\nA320,07:00:05\n")
    assert (rows, "no runway column" in source.warnings[0]) == ([("a", "1", 5)], True)
