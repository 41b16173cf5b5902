import importlib.util
import os

import pytest

from tests.dashboard.browser import driver


@pytest.fixture(scope="module")
def browser():
    if not (driver.find_browser() and importlib.util.find_spec("playwright")):
        reason = "browser tests need playwright, and chromium on PATH or in RUNWAY_SEQ_BROWSER"
        if os.environ.get("RUNWAY_SEQ_REQUIRE_BROWSER") == "1":
            pytest.fail(reason, pytrace=False)
        pytest.skip(reason)
    with driver.chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def address(browser, tmp_path_factory):
    with driver.serve(tmp_path_factory.mktemp("elsewhere")) as address:
        yield address


@pytest.fixture(scope="module")
def context(browser):
    """A laptop's screen, far from the arrivals' time zone."""
    size = {"width": 1366, "height": 768}
    with browser.new_context(viewport=size, timezone_id="America/Los_Angeles") as context:
        yield context


@pytest.fixture
def tab(context, address):
    """A tab on the planned sample. Whatever the test does, it must talk to the server alone."""
    tab = driver.Tab(context, address)
    tab.sees("Proved optimal")
    tab.rests()
    yield tab
    content = tab.page.content()
    for page in context.pages:
        page.close()
    host = address.removeprefix("http://")
    own = (f"http://{host}/", f"ws://{host}/", f"blob:http://{host}/", "data:")
    assert [url for url in tab.requests if not url.startswith(own)] == []
    assert tab.faults == []
    assert "Traceback" not in content
    assert "Something went wrong" not in content
