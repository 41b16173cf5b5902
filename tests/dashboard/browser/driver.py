"""Starts the real server, and drives it through chromium as a planner would."""

import os
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

# Long enough for a slow machine to compile the solver. No passing test waits this long.
PATIENCE_MS = 1000 * int(os.environ.get("RUNWAY_SEQ_BROWSER_PATIENCE_S", "240"))
TRY_MS = 3000
ROW_PX = 33
QUIET_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
TABLE = '[data-testid="stDataFrame"]'
IDLE = '[data-testid="stApp"][data-test-script-state="notRunning"]'
# While a page redraws, it can hold an element twice: the new one, and the stale one from before.
CURRENT = ':not([data-stale="true"], [data-stale="true"] *)'


def find_browser():
    names = [os.environ.get("RUNWAY_SEQ_BROWSER"), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, (name and shutil.which(name) for name in names)), None)


class Address(str):
    """The server's bare address."""

    printed = ""  # by the launcher, with its token
    server = None


@contextmanager
def serve(folder, *arguments):
    """Yields the address of `runway-seq dashboard`, started in `folder` and saving there."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "runway_seq", "dashboard", "--no-browser", "--port", str(port)]
    own_data = os.environ | {"RUNWAY_SEQ_DATA_DIR": str(Path(folder).resolve() / "user-data")}
    with subprocess.Popen(
        [*command, *arguments], cwd=folder, env=own_data, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            address = Address(f"http://127.0.0.1:{port}")
            words = (word for line in server.stdout for word in line.split())
            address.printed = next((word for word in words if word.startswith(address)), "")
            assert address.printed, "the server did not start"
            address.server = server
            yield address
        finally:
            server.terminate()
            try:
                server.wait(20)
            except subprocess.TimeoutExpired:
                server.kill()


@contextmanager
def chromium(*flags):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=find_browser(), args=[*QUIET_FLAGS, *flags]
        )
        try:
            yield browser
        finally:
            browser.close()


def expect(locator):
    """Playwright's, imported late so that tests can be collected, and skipped, without it."""
    from playwright import sync_api

    sync_api.expect.set_options(timeout=PATIENCE_MS)
    return sync_api.expect(locator)


def retry(attempt):
    """A list, a tooltip or a cell closes when the page scrolls or redraws; try it again."""
    from playwright import sync_api

    for _ in range(PATIENCE_MS // TRY_MS):
        with suppress(sync_api.TimeoutError):
            return attempt()
    return attempt()


class Tab:
    """One browser tab. `requests` holds the address of everything that it asked for."""

    def __init__(self, context, address):
        self.page, self.requests = context.new_page(), []
        self.page.set_default_timeout(PATIENCE_MS)
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.on("websocket", lambda socket: self.requests.append(socket.url))
        self.faults = []
        self.page.on("pageerror", lambda fault: self.faults.append(fault.message))
        self.page.goto(address)
        self.main = self.page.get_by_test_id("stMain")
        self.sidebar = self.page.get_by_test_id("stSidebar")

    def part(self, key):
        """The chart or container with this key."""
        return self.page.locator(f".st-key-{key}{CURRENT}").first

    def find(self, selector):
        return self.main.locator(selector + CURRENT).first

    def field(self, label):
        return self.page.get_by_label(label, exact=True).and_(self.page.locator(CURRENT)).first

    def text(self, text, exact=False):
        found = self.main.get_by_text(text, exact=exact).and_(self.page.locator(CURRENT))
        return found.filter(visible=True).first

    def sees(self, text):
        """Wait until the text is on a page that has finished drawing."""
        self.text(text).wait_for()
        self.settle()

    def rests(self):
        """Wait for the second plan too, which prices the shift limit and redraws the page."""
        self.page.locator(IDLE).filter(has_not_text="Working out").wait_for()

    def settle(self):
        self.page.locator(IDLE).wait_for()

    def open(self, name):
        from runway_seq.dashboard.pages.index import PAGES

        path, page = next(entry for entry in PAGES.items() if entry[1].title == name)
        link = self.page.locator("a").filter(has_text=name, visible=True).first

        def follow():
            if page.group and not link.is_visible():
                self.page.locator("header").get_by_text(page.group).filter(
                    visible=True
                ).first.click()
            link.click(timeout=TRY_MS)

        retry(follow)
        own_path = "/" if name == "Schedule" else f"/{path}"
        self.page.wait_for_url(lambda url: urlsplit(url).path == own_path)
        heading = ".st-key-trouble, .rs-figures" if name == "Schedule" else f'h1:text-is("{name}")'
        self.main.locator(heading).filter(visible=True).first.wait_for()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label).first

        def pick():
            if box.get_attribute("aria-expanded") != "true":
                box.click()
            self.page.get_by_role("option", name=option).first.click(timeout=TRY_MS)

        retry(pick)

    def fill(self, label, text):
        field = self.field(label)
        field.fill(text)
        field.press("Tab")

    def press(self, name):
        self.button(name).click()

    def button(self, name):
        exact = self.page.get_by_text(name, exact=True)
        return self.page.get_by_role("button").filter(has=exact, visible=True).first

    def upload(self, path, key="arrivals_file"):
        inputs = self.page.locator(f'[class*="st-key-{key}"] input[type="file"]{CURRENT}')
        inputs.first.set_input_files(path)

    def download(self, name, folder):
        with self.page.expect_download() as caught:
            self.press(name)
        path = Path(folder) / caught.value.suggested_filename
        caught.value.save_as(path)
        return path

    def click_bar(self, label):
        bars = self.part("gantt").locator("g.point")
        self.click_in_chart(bars.filter(has_text=label).first, "gantt")

    def click_in_chart(self, mark, chart, position=None):
        """Plotly listens on a layer above its marks, and takes a click only after a hover."""
        tip = self.part(chart).locator(".hovertext").first

        def hover():
            self.page.mouse.move(0, 0)
            mark.hover(force=True, position=position)
            tip.wait_for(timeout=TRY_MS)

        retry(hover)
        self.page.mouse.down()
        self.page.mouse.up()

    def click_cell(self, table, row, share):
        """A table is a canvas, so a cell is found by its row and its share of the width."""
        canvas = table.locator(".dvn-scroller")
        canvas.wait_for()
        position = {"x": canvas.bounding_box()["width"] * share, "y": ROW_PX * (row + 1.5)}
        canvas.click(position=position)

    def type_in_cell(self, row, share, text, key=""):
        """In the table with this key, or else in the first form."""
        place = f'[class*="st-key-{key}"]' if key else '[data-testid="stForm"]'
        table = self.find(f"{place} {TABLE}")
        field = self.page.locator("#portal").locator("input, textarea")

        def open_cell():
            self.click_cell(table, row, share)  # a click on a selected cell opens it
            field.wait_for(timeout=TRY_MS // 3)

        retry(open_cell)
        field.fill(text)
        field.press("Enter")
        expect(
            table.get_by_role("gridcell", name=text, exact=True, include_hidden=True)
        ).to_be_attached()

    def figure(self, label):
        figures = self.main.locator(f".rs-figures > div{CURRENT}")
        return figures.filter(has_text=label).locator("b").first
