"""Flags, codes, dates and free text under headers that say little."""

import io

import pytest
import xlsxwriter

from tests.files.reading.helpers import names, read, warned

ALL = ["SK0", "SK1", "SK2", "SK3"]


def board(header, cells):
    rows = (f"SK{n},A320,07:{n}5,{cell}\n" for n, cell in enumerate(cells.split("|")))
    return f"flight,type,sta,{header}\n" + "".join(rows)


@pytest.mark.parametrize(
    ("header", "cells", "answer"),
    [
        ("Zrus", "0|1|0|0", "Zrus!=1"),
        ("Voimassa", "1|0|1|1", "Voimassa!=0"),
        ("XX_FLAG", "N|Y|N|N", "XX_FLAG!=Y"),
        ("Pois", "|x||", "Pois!=x"),
        ("status,Diverted to", "ok,|ok,HAM|ok,|ok,", "Diverted to!=HAM"),
        ("Lentaa", "x||x|x", "Lentaa!="),
        ("status,is_deleted", "ok,false|ok,true|ok,false|ok,false", "is_deleted!=true"),
    ],
)
def test_a_flag_under_an_unknown_header_is_a_doubt_that_its_answer_settles(header, cells, answer):
    (doubt,) = read(board(header, cells)).source.warnings
    assert ("where", answer) in [(remedy.key, remedy.value) for remedy in doubt.remedies]
    answered = read(board(header, cells), where=[answer])
    assert (names(answered), warned(answered)) == (["SK0", "SK2", "SK3"], "")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Schengen", "Y|N|Y|Y"),
        ("Stops", "0|1|0|0"),
        ("Towing", "Y|N|N|N"),
        ("Special", "|VIP||"),
        ("status,CancellationCode", "ok,|cancelled,B|ok,|ok,"),
        ("Zrus", "0|0|0|0"),
        ("Domestic/International", "D|I|D|I|D|I"),
        ("Remarks", "2 WCHR|VIP on board||tow to stand 14"),
        ("Notes", "may be cancelled|||ask Kim"),
    ],
)
def test_a_harmless_column_raises_no_doubt(header, cells):
    assert warned(read(board(header, cells))) == ""


@pytest.mark.parametrize("remark", ["no crew", "crew sick so scrubbed", "requested"])
def test_a_remark_that_is_not_all_about_handling_is_a_doubt(remark):
    assert repr(remark) in warned(read(board("Remarks", f"VIP|{remark}||")))


def test_every_number_in_a_column_of_statuses_is_asked_about():
    text = board("status_id", "1|0|1|1")
    assert "'0'" in warned(read(text, words={"1": "operates"}))
    answered = read(text, words={"1": "operates", "0": "cancelled"})
    assert (names(answered), warned(answered)) == (["SK0", "SK2", "SK3"], "")


def test_a_cancellation_within_a_comment_is_a_doubt():
    text = board("Notes", "VIP|cancelled due wx||")
    assert names(read(text)) == ALL
    assert "'cancelled due wx'" in warned(read(text))
    answered = read(text, columns={"status": "Notes"})
    assert (names(answered), warned(answered)) == (["SK0", "SK2", "SK3"], "")


@pytest.mark.parametrize("cells", ["46083|46083|46084|46084", "22.03.|22.03.|23.03.|23.03."])
def test_short_dates_under_an_unknown_header_keep_their_days_apart(cells):
    arrivals = read(board("Nap", cells))
    assert arrivals.flights[2].eta_s - arrivals.flights[0].eta_s == 86400 + 1200
    assert "column Nap" in warned(arrivals)


def test_two_dates_beside_days_of_operation_are_the_period():
    series = "1234567,2026-03-01,2026-03-28|1234567,2026-03-10,2026-03-28"
    arrivals = read(board("Days,Alkaen,Asti", series), date="2026-03-02")
    assert names(arrivals) == ["SK0"]
    assert "was taken for valid_from" in warned(arrivals)


def test_a_cancelled_service_drops_no_flight():
    arrivals = read(board("Remarks", "|catering cancelled||"))
    assert names(arrivals) == ALL
    assert "'catering cancelled'" in warned(arrivals)


@pytest.mark.parametrize("mark", ["struck out", "hidden row"])
def test_a_row_that_a_workbook_strikes_out_or_hides_is_a_doubt(mark):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        book.add_worksheet("Cover")
        sheet, struck = book.add_worksheet("R&D"), book.add_format({"font_strikeout": True})
        for row, line in enumerate(board("Gate", "A1|A2|A3|A4").splitlines()):
            is_struck = row == 2 and mark == "struck out"
            sheet.write_row(row, 0, line.split(","), struck if is_struck else None)
        sheet.write(1, 3, "A9", struck)
        sheet.set_row(2, options={"hidden": mark == "hidden row"})
    assert names(read(out.getvalue())) == ALL
    assert f"column {mark}" in warned(read(out.getvalue()))
    answered = read(out.getvalue(), where=[f"{mark}!=yes"])
    assert (names(answered), warned(answered)) == (["SK0", "SK2", "SK3"], "")


@pytest.mark.parametrize(
    ("header", "cells"), [("Outcome", "|Scrubbed||"), ("op_code", "O|X|O|O|O|O")]
)
def test_a_lone_word_or_a_letter_under_an_unknown_header_is_a_doubt(header, cells):
    assert f"column {header}" in warned(read(board(header, cells)))
