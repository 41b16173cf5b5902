"""The dashboard in a real browser, against the real server."""

import csv
import json
import random
import shlex
import subprocess
import sys
import zipfile
from datetime import timedelta

from tests.dashboard.browser import driver
from tests.dashboard.browser.driver import expect

MESSY = """Ankünfte Süd;;;;

Callsign;Aircraft;Zeit A;Zeit B;Status
HVY1;Boeing 777-300ER;05:30;07:00;
*****;A320;05:30;07:01;
<b>X</b>;A320;05:30;07:02;
GONE4;A320;05:30;07:03;Cancelled
MED5;738;05:30;07:12;
MED6;A320;05:30;07:14;
"""


def run(folder, *arguments):
    command = [sys.executable, "-m", "runway_seq", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_the_chart_and_the_pin_panel_are_in_sight_and_a_pin_keeps_the_focus(tab):
    bars = tab.part("gantt").locator("g.point")
    expect(bars.last).to_be_visible()
    expect(tab.part("gantt")).to_be_in_viewport(ratio=1)
    # The browser's own time zone must not move the axis.
    expect(tab.part("gantt").locator(".xtick").filter(has_text="07:30")).to_have_count(1)

    tab.page.set_viewport_size({"width": 1280, "height": 720})
    tab.text("First come, first served beneath").click()
    expect(tab.part("gantt").locator(".ytick")).to_have_count(2)
    tab.settle()
    tab.click_bar("SYN")
    expect(tab.part("flight")).to_be_in_viewport(ratio=1)
    tab.settle()
    field = tab.field("Pin to time")
    field.fill("08:30")
    field.press("Enter")
    tab.sees("lands 08:30:00")
    expect(field).to_be_focused()


def test_from_a_messy_file_to_a_schedule_that_passes_the_check(visit, tmp_path):
    tab = visit("arrivals")
    tab.sees("Aircraft types")
    (tmp_path / "messy.csv").write_bytes(MESSY.encode("cp1252"))
    tab.upload(tmp_path / "messy.csv")
    tab.sees("Which column says when")
    tab.choose("Choose the column", "Zeit B")
    expect(tab.figure("Skipped rows")).to_have_text("1")

    tab.open("Runways")
    tab.sees("Proved optimal")
    tab.fill("From", "07:10")
    tab.fill("Until", "07:20")
    tab.press("Close runway")
    expect(tab.figure("Last landing")).to_have_text("07:21:22")

    tab.open("Schedule")
    expect(tab.sidebar.get_by_role("combobox", name="Shift limit").first).to_have_value("3 places")
    expect(tab.part("gantt").locator(".bartext").filter(has_text="<b>X</b>")).to_have_count(1)
    tab.click_bar("*****")
    expect(tab.part("flight")).to_contain_text("*****")
    tab.settle()
    tab.fill("Pin to time", "07:08")
    tab.press("Pin")
    tab.sees("lands 07:08:00")
    tab.rests()

    (tmp_path / "empty.csv").touch()
    tab.upload(tmp_path / "empty.csv")
    tab.sees("empty.csv could not be read")

    tab.press("Export")
    schedule, scenario = tab.download("CSV", tmp_path), tab.download("Scenario", tmp_path)
    downloaded = schedule.read_bytes()
    rows = csv.DictReader(downloaded.decode("utf-8-sig").splitlines())
    times = {row["flight"]: row["time"] for row in rows}
    assert (times["*****"], times["MED5"], len(times)) == ("07:08:00", "07:20:00", 5)
    audit = run(tmp_path, "check", schedule.name, "--scenario", scenario.name)
    assert audit.returncode == 0, audit.stdout + audit.stderr

    schedule.unlink()
    again = run(tmp_path, *shlex.split(tab.page.get_by_test_id("stCode").first.inner_text())[1:])
    assert again.returncode == 0, again.stderr
    assert schedule.read_bytes() == downloaded


def test_every_format_downloads_and_a_loaded_scenario_and_an_edited_matrix_are_used(tab, tmp_path):
    tab.fill("Runways", "2")
    expect(tab.part("gantt").locator(".ytick")).to_have_count(2)
    tab.settle()
    tab.press("Export")
    plan = json.loads(tab.download("JSON", tmp_path).read_bytes())
    assert [runway["name"] for runway in plan["runways"]] == ["1", "2"]
    assert zipfile.is_zipfile(tab.download("Excel", tmp_path))
    assert plan["landings"][0]["flight"] in tab.download("HTML report", tmp_path).read_text("utf-8")
    scenario = tab.download("Scenario", tmp_path)

    delay = tab.figure("Total delay").inner_text()
    tab.page.keyboard.press("Escape")
    tab.press("Undo")
    expect(tab.figure("Total delay")).not_to_have_text(delay)
    tab.rests()
    tab.upload(scenario, "scenario_file")
    expect(tab.figure("Total delay")).to_have_text(delay)
    tab.rests()

    tab.open("Separation")
    tab.text("Edit the seconds").click()
    tab.type_in_cell(row=2, share=0.7, text="600")
    tab.press("Use these seconds")
    tab.sees("Your own matrix ·")
    expect(tab.main.locator(".heatmap-label").nth(10)).to_have_text("600")


def test_clicks_on_charts_and_tables_lead_through_a_day_and_a_season(tab, tmp_path):
    tab.choose("Arrivals", "Hub day")
    tab.sees("Click to move the window")
    tab.rests()
    ticks = tab.part("gantt").locator(".xtick")
    tab.click_in_chart(tab.part("overview").locator("g.point").nth(36), "overview")
    expect(ticks.filter(has_text="14:00")).to_have_count(1)
    tab.settle()
    tab.click_cell(tab.find(driver.TABLE), row=0, share=0.015)
    expect(tab.part("flight")).to_contain_text("lands 05:")
    expect(ticks.filter(has_text="05:30")).to_have_count(1)

    tab.settle()
    tab.text("All", exact=True).click()
    expect(tab.part("gantt").locator(".js-fill").first).to_be_attached()
    tab.settle()
    plot = tab.part("gantt").locator(".nsewdrag")
    tab.click_in_chart(plot, "gantt", position={"x": 500, "y": 70})
    expect(tab.part("flight")).to_contain_text("lands 1")
    tab.settle()

    rows = [f"F{n},A320,2026-03-{day:02}T07:0{n}Z" for n, day in enumerate([2, 9, 9, 9, 20, 20])]
    (tmp_path / "season.csv").write_text("\n".join(["flight,type,eta", *rows]))
    tab.upload(tmp_path / "season.csv")
    tab.sees("season.csv")
    tab.open("Schedule")
    tab.sees("The worst first")
    tab.rests()
    labels = tab.part("gantt").locator(".bartext")
    tab.click_in_chart(tab.part("calendar").locator("g.point").first, "calendar")
    expect(labels).to_have_text(["M  F0"])
    tab.settle()

    def click_second_worst():
        tab.click_cell(tab.find(driver.TABLE), row=1, share=0.2)
        labels.filter(has_text="F4").wait_for(timeout=driver.TRY_MS)

    driver.retry(click_second_worst)
    expect(labels).to_have_text(["M  F4", "M  F5"])


def test_a_long_search_shows_progress_and_can_be_stopped(tab, tmp_path):
    """Two linked runways under twice the traffic that they can take: no proof is in reach."""
    draw = random.Random(1)
    kinds = ["A388", "B77W", "B763", "B752", "A320", "E190", "C56X", "C172"]
    etas = sorted(draw.randrange(6 * 3600) for _ in range(800))
    rows = [f"F{n},{draw.choice(kinds)},{timedelta(seconds=s)}" for n, s in enumerate(etas)]
    (tmp_path / "jam.csv").write_text("\n".join(["flight,type,eta", *rows]))
    (tmp_path / "slow.toml").write_text(
        'scheme = "faa-cwt"\ntime_limit_s = 3600\nrunways = 2\n'
        'dependency = [{runways = ["1", "2"], stagger_s = 30}]'
    )
    tab.upload(tmp_path / "slow.toml", "scenario_file")
    expect(tab.part("gantt").locator(".ytick")).to_have_count(2)
    tab.upload(tmp_path / "jam.csv")
    expect(tab.text("best so far")).to_be_visible()
    tab.press("Stop")
    tab.sees("You stopped the search")
    expect(tab.find(".rs-badge")).not_to_contain_text("Proved optimal")
    expect(tab.part("gantt").locator("g.point").last).to_be_attached()
