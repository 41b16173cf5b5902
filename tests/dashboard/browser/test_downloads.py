"""Downloads while the page is being redrawn."""

import json

from tests.dashboard.browser.driver import expect

# Holds back the next call of a method, in the list `held`.
HOLD = """([kind, method]) => {
    const shared = window[kind].prototype, real = shared[method];
    shared[method] = function (...values) {
        shared[method] = real;
        (window.held ??= []).push(() => real.apply(this, values));
    };
}"""


def test_a_download_outlasts_redraws_and_has_the_plan_that_they_led_to(tab):
    tab.press("Export")
    tab.button("JSON").wait_for()
    tab.page.evaluate(HOLD, ["WebSocket", "send"])  # the request for the file
    tab.page.evaluate(HOLD, ["HTMLAnchorElement", "click"])  # and its fetching
    with tab.page.expect_download() as caught:
        tab.press("JSON")
        tab.page.keyboard.press("Escape")
        for changes in ([2], [3, 1]):
            tab.page.wait_for_function("window.held?.length")
            for runways in changes:
                tab.fill("Runways", str(runways))
                expect(tab.part("gantt").locator(".ytick")).to_have_count(runways)
                tab.rests()
            tab.page.evaluate("held.shift()()")
    assert len(json.loads(caught.value.path().read_bytes())["runways"]) == 2
