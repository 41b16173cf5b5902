"""A day's work in a real browser: edits, undo, versions, a reload and a server that is killed."""

import time
from contextlib import suppress
from urllib.parse import urlsplit

import psutil

from tests.dashboard.browser import driver
from tests.dashboard.browser.driver import Tab, expect
from tests.dashboard.planner import THREE


def delay_is(tab, text):
    expect(tab.figure("Total delay")).to_have_text(text)
    tab.rests()


def test_work_outlasts_a_reload_and_a_kill_and_can_be_undone_and_compared(context, tmp_path):
    (tmp_path / "mine.csv").write_text(THREE)
    with driver.serve(tmp_path) as address:
        tab = Tab(context, address)
        tab.sees("Proved optimal")
        tab.upload(tmp_path / "mine.csv")
        delay_is(tab, "4 min 00 s")
        tab.open("Workspace")
        tab.fill("Version name", "As filed")
        tab.press("Save version")
        tab.sees("As it is now")

        tab.open("Schedule")
        tab.rests()
        tab.click_bar("HEAVY")
        tab.press("Edit…")
        tab.fill("ETA", "07:10")
        tab.press("Change")
        delay_is(tab, "1 min 12 s")
        tab.page.reload()
        delay_is(tab, "1 min 12 s")
        tab.sees("ETA 07:10:00, was 07:00:00")
        own = tab.page.url
        tab.page.close()
        address.server.kill()

    with driver.serve(tmp_path, port=urlsplit(address).port) as address:
        tab = Tab(context, own)
        delay_is(tab, "1 min 12 s")
        tab.press("Undo")
        delay_is(tab, "4 min 00 s")
        tab.press("Redo")
        delay_is(tab, "1 min 12 s")
        tab.open("Workspace")
        tab.press("Compare versions")
        for text in ("4 min 00 s", "1 min 12 s", "HEAVY changed"):
            expect(tab.main.locator("td").filter(has_text=text).first).to_be_attached()

        tab.page.goto(address.printed)
        tab.press("Continue")
        delay_is(tab, "1 min 12 s")
        tab.page.close()


def test_the_pin_panel_is_in_sight_on_a_small_screen_and_keeps_the_focus(tab):
    tab.page.set_viewport_size({"width": 1280, "height": 720})
    tab.main.get_by_text("First come, first served beneath").click()
    expect(tab.page.locator(".st-key-gantt .ytick")).to_have_count(2)
    tab.settle()
    tab.click_bar("SYN")
    expect(tab.page.locator(".st-key-flight")).to_be_in_viewport(ratio=1)
    tab.settle()
    field = tab.page.get_by_label("Pin to time")
    field.fill("08:30")
    field.press("Enter")
    tab.sees("lands 08:30:00")
    expect(field).to_be_focused()


def test_a_click_on_a_day_of_a_season_opens_it(tab, tmp_path):
    rows = [f"F{n},A320,2026-03-{day:02}T07:0{n}Z" for n, day in enumerate([2, 9, 9, 9, 20, 20])]
    (tmp_path / "season.csv").write_text("\n".join(["flight,type,eta", *rows]))
    tab.upload(tmp_path / "season.csv")
    tab.sees("season.csv")
    tab.open("Schedule")
    tab.sees("The worst first")
    tab.rests()
    labels = tab.page.locator(".st-key-gantt .bartext")
    tab.click_in_chart(tab.page.locator(".st-key-calendar g.point").first, "calendar")
    expect(labels).to_have_text(["M  F0"])
    tab.settle()

    def click_second_worst():
        tab.click_cell(tab.main.get_by_test_id("stDataFrame").first, row=1, share=0.2)
        labels.filter(has_text="F4").wait_for(timeout=driver.TRY_MS)

    driver.retry(click_second_worst)
    expect(labels).to_have_text(["M  F4", "M  F5"])


def test_a_study_stops_when_its_tab_is_closed(context, address):
    def workers():
        children = psutil.Process(address.server.pid).children(recursive=True)
        with suppress(psutil.Error):
            return [child for child in children if "LokyProcess" in " ".join(child.cmdline())]
        return workers()

    tab = Tab(context, f"{address}/stress")
    tab.fill("Runs", "10000")
    tab.press("Run the study")
    tab.main.get_by_text("of 10,000 done").wait_for()
    assert workers()
    tab.page.close()
    # The study itself would take minutes.
    assert any(not workers() or time.sleep(0.1) for _ in range(200))
