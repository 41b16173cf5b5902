"""A download in a browser that lags behind the server."""

from tests.dashboard.browser.driver import expect

# Holds back the next call of a method, in the list `held`.
HOLD = """([kind, method]) => {
    const shared = window[kind].prototype, real = shared[method];
    shared[method] = function (...values) {
        shared[method] = real;
        (window.held ??= []).push(() => real.apply(this, values));
    };
}"""


def test_a_download_arrives_though_the_page_is_redrawn_on_its_way(tab):
    def redraw_twice():
        tab.page.wait_for_function("window.held?.length")
        for lanes in (2, 1):
            tab.text("First come, first served beneath").click()
            expect(tab.part("gantt").locator(".ytick")).to_have_count(lanes)
            tab.settle()

    tab.press("Export")
    tab.button("CSV").wait_for()
    tab.page.evaluate(HOLD, ["WebSocket", "send"])  # the request for the file
    tab.page.evaluate(HOLD, ["HTMLAnchorElement", "click"])  # and its fetching
    with tab.page.expect_download() as caught:
        tab.press("CSV")
        tab.page.keyboard.press("Escape")
        for _ in range(2):
            redraw_twice()
            tab.page.evaluate("held.shift()()")
    assert "SYN" in caught.value.path().read_text("utf-8-sig")
