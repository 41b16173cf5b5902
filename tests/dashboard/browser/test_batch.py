"""The Batch page in a real browser."""

import csv

from tests.dashboard.browser.driver import expect


def test_from_typed_counts_to_both_charts_and_an_export(visit, tmp_path):
    tab = visit("batch")
    tab.sees("Each arc says")
    page = tab.page.url.split("?")[0]
    before = tab.figure("Optimum").inner_text()

    tab.type_in_cell(row=2, share=0.55, text="21", key="batch_counts")
    expect(tab.figure("Optimum")).not_to_have_text(before)
    for method in ("optimal", "approx", "fcfs"):
        expect(tab.part(f"batch_{method}").locator("g.point")).to_have_count(34)
    arcs = tab.part("batch_tours").locator(".annotation-text")
    expect(arcs.filter(has_text="23")).to_have_count(1)  # 24 mediums, one behind the other
    ticks = [
        tab.part(f"batch_{method}").locator(".xtick").all_text_contents()
        for method in ("optimal", "approx", "fcfs")
    ]
    assert ticks[0]
    assert ticks[0] == ticks[1] == ticks[2]

    tab.settle()
    tab.press("Export")
    with tab.download("CSV", tmp_path).open(encoding="utf-8-sig") as file:
        assert [row["type"] for row in csv.DictReader(file)].count("A320") == 21
    assert tab.page.url.split("?")[0] == page

    after = tab.figure("Optimum").inner_text()
    tab.page.keyboard.press("Escape")
    tab.open("Schedule")
    tab.open("Batch")
    tab.page.reload()
    expect(tab.figure("Optimum")).to_have_text(after)
