"""The dashboard in a real browser, against the real server."""

import csv
import json
import random
import shlex
import subprocess
import sys
import zipfile
from datetime import timedelta

from tests.dashboard.browser.driver import Tab, expect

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


def test_the_first_screen_shows_the_chart_without_scrolling(tab):
    bars = tab.page.locator(".st-key-gantt g.point")
    expect(bars.last).to_be_visible()
    expect(tab.page.locator(".st-key-gantt")).to_be_in_viewport(ratio=1)
    # The browser's own time zone must not move the axis.
    expect(tab.page.locator(".st-key-gantt .xtick").filter(has_text="07:30")).to_have_count(1)


def test_from_a_messy_file_to_a_schedule_that_passes_the_check(tab, tmp_path):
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
    expect(tab.sidebar.get_by_role("combobox", name="Shift limit")).to_have_value("3 places")
    expect(tab.page.locator(".st-key-gantt .bartext").filter(has_text="<b>X</b>")).to_have_count(1)
    tab.click_bar("*****")
    expect(tab.page.locator(".st-key-flight")).to_contain_text("*****")
    tab.settle()
    tab.fill("Pin to time", "07:08")
    tab.press("Pin")
    tab.sees("lands 07:08:00")
    tab.rests()

    tab.press("Export")
    schedule, scenario = tab.download("CSV", tmp_path), tab.download("Scenario", tmp_path)
    downloaded = schedule.read_bytes()
    rows = csv.DictReader(downloaded.decode("utf-8-sig").splitlines())
    times = {row["flight"]: row["time"] for row in rows}
    assert (times["*****"], times["MED5"], len(times)) == ("07:08:00", "07:20:00", 5)
    audit = run(tmp_path, "check", schedule.name, "--scenario", scenario.name)
    assert audit.returncode == 0, audit.stdout + audit.stderr

    schedule.unlink()
    again = run(tmp_path, *shlex.split(tab.page.get_by_test_id("stCode").inner_text())[1:])
    assert again.returncode == 0, again.stderr
    assert schedule.read_bytes() == downloaded


def test_every_format_downloads_and_the_scenario_loads_in_another_tab(
    tab, context, address, tmp_path
):
    tab.fill("Runways", "2")
    expect(tab.page.locator(".st-key-gantt .ytick")).to_have_count(2)
    tab.settle()
    tab.press("Export")
    plan = json.loads(tab.download("JSON", tmp_path).read_bytes())
    assert [runway["name"] for runway in plan["runways"]] == ["1", "2"]
    assert zipfile.is_zipfile(tab.download("Excel", tmp_path))
    assert plan["landings"][0]["flight"] in tab.download("HTML report", tmp_path).read_text("utf-8")
    scenario = tab.download("Scenario", tmp_path)

    other = Tab(context, address)
    other.sees("Proved optimal")
    expect(other.page.locator(".st-key-gantt .ytick")).to_have_count(1)
    other.upload(scenario, "scenario_file")
    expect(other.figure("Total delay")).to_have_text(tab.figure("Total delay").inner_text())


def test_the_overview_and_the_table_move_the_window(tab):
    tab.choose("Arrivals", "Hub day")
    tab.sees("Click to move the window")
    tab.rests()
    ticks = tab.page.locator(".st-key-gantt .xtick")
    tab.click_in_chart(tab.page.locator(".st-key-overview g.point").nth(36), "overview")
    expect(ticks.filter(has_text="14:00")).to_have_count(1)
    tab.settle()
    tab.click_cell(tab.main.get_by_test_id("stDataFrame"), row=0, share=0.015)
    expect(tab.page.locator(".st-key-flight")).to_contain_text("lands 05:")
    expect(ticks.filter(has_text="05:30")).to_have_count(1)


def test_an_edited_matrix_is_used(tab):
    tab.open("Separation")
    tab.main.get_by_text("Edit the seconds").click()
    tab.type_in_cell(row=2, share=0.7, text="600")
    tab.press("Use these seconds")
    tab.sees("Your own matrix ·")
    expect(tab.main.locator(".heatmap-label").nth(10)).to_have_text("600")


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
    expect(tab.page.locator(".st-key-gantt .ytick")).to_have_count(2)
    tab.upload(tmp_path / "jam.csv")
    expect(tab.main.get_by_text("best so far")).to_be_visible()
    tab.press("Stop")
    tab.sees("You stopped the search")
    expect(tab.main.locator(".rs-badge")).not_to_contain_text("Proved optimal")
    expect(tab.page.locator(".st-key-gantt g.point").last).to_be_attached()
