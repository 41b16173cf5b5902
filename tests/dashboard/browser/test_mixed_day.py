"""A day with take-offs in a real browser: from the upload to a chart, a period and an export."""

import csv

from runway_seq.files import samples
from tests.dashboard.browser.driver import expect


def test_a_mixed_day_from_upload_to_export(visit, tmp_path):
    tab = visit("arrivals")
    tab.sees("Aircraft types")
    lines = (samples.FOLDER / "mixed-day.csv").read_text().splitlines(keepends=True)
    (tmp_path / "dawn.csv").write_text("".join(lines[:41]))
    leaving = [line.split(",")[0] for line in lines[:41] if ",departure," in line]
    tab.upload(tmp_path / "dawn.csv")
    tab.press("Plan the departures too")
    tab.sees("of them departures")
    tab.open("Schedule")
    tab.sees(f"{len(leaving)} departures:")
    tab.rests()
    expect(tab.part("gantt").locator(".legend")).to_contain_text("Take-off (high)")
    drawn = tab.part("gantt").locator("g.point").all_text_contents()
    name = [name for name in leaving if any(name in label for label in drawn)][1]
    bar = tab.part("gantt").locator("g.point").filter(has_text=name).locator("path").first
    expect(bar).not_to_have_css("stroke", "rgb(255, 255, 255)")
    tab.click_bar(name)
    tab.sees("takes off")

    tab.open("Runways")
    tab.press("Low visibility")
    tab.fill("Begins at", "05:00")
    tab.fill("Ends at", "06:30")
    tab.press("Add period")
    expect(tab.part("runways_gantt")).to_contain_text("Low visibility")
    expect(tab.button("Add period")).to_be_hidden()

    tab.press("Runway change")
    tab.field("Changes at").wait_for()
    tab.open("Schedule")  # with one click, though a menu is open
    tab.rests()
    tab.press("Export")
    with tab.download("CSV", tmp_path).open() as export:
        rows = list(csv.DictReader(export))
    assert len(rows) == 40
    assert {row["flight"] for row in rows if row["off_block"]} == set(leaving)
