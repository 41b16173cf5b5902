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
        tab = Tab(context, f"{address}/arrivals")
        tab.sees("Aircraft types")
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
        own = urlsplit(tab.page.url).query
        tab.page.close()
        address.server.kill()

    with driver.serve(tmp_path) as address:
        tab = Tab(context, f"{address}/?{own}")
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


def test_a_study_stops_when_its_tab_is_closed(context, address):
    def workers():
        children = psutil.Process(address.server.pid).children(recursive=True)
        with suppress(psutil.Error):
            return [child for child in children if "LokyProcess" in " ".join(child.cmdline())]
        return workers()

    tab = Tab(context, f"{address}/stress")
    tab.fill("Runs", "10000")
    tab.press("Run the study")
    tab.text("of 10,000 done").wait_for()
    assert workers()
    tab.page.close()
    # The study itself would take minutes.
    assert any(not workers() or time.sleep(0.1) for _ in range(600))
