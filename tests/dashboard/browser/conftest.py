import importlib.util
import os

import pytest

from tests.dashboard.browser import driver


@pytest.fixture(scope="session", autouse=True)
def _needs_chromium():
    if not (driver.find_browser() and importlib.util.find_spec("playwright")):
        reason = "browser tests need playwright, and chromium on PATH or in RUNWAY_SEQ_BROWSER"
        if os.environ.get("RUNWAY_SEQ_REQUIRE_BROWSER") == "1":
            pytest.fail(reason, pytrace=False)
        pytest.skip(reason)


@pytest.fixture(scope="session")
def address(tmp_path_factory):
    with driver.serve(tmp_path_factory.mktemp("elsewhere")) as address:
        yield address


@pytest.fixture(scope="package")
def context():
    """A laptop's screen, far from the arrivals' time zone."""
    size = {"width": 1366, "height": 768}
    with (
        driver.chromium("--disable-software-rasterizer") as browser,  # no chart needs WebGL
        browser.new_context(viewport=size, timezone_id="America/Los_Angeles") as context,
    ):
        context.new_page()  # keeps the window open, which is dear to make
        yield context


@pytest.fixture
def visit(context, address):
    """Opens the test's tab on a page. Whatever the test does, it must talk to the server alone."""
    tabs = []

    def opened(path=""):
        tabs.append(driver.Tab(context, f"{address}/{path}"))
        return tabs[-1]

    yield opened
    (tab,) = tabs
    content = tab.page.content()
    tab.page.close()
    host = address.removeprefix("http://")
    own = (f"http://{host}/", f"ws://{host}/", f"blob:http://{host}/", "data:")
    assert [url for url in tab.requests if not url.startswith(own)] == []
    assert tab.faults == []
    assert "Traceback" not in content
    assert "Something went wrong" not in content


@pytest.fixture
def tab(visit):
    """On the planned sample. Loading the app takes a browser seconds, so a test goes a long way."""
    tab = visit()
    tab.sees("Proved optimal")
    tab.rests()
    return tab
