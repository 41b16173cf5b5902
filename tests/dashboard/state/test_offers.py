from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from runway_seq.dashboard.state.parts import offers
from runway_seq.dashboard.state.session import Session


@pytest.fixture
def session(monkeypatch):
    """Its page offered a file, and is being drawn again."""
    monkeypatch.setattr(offers, "_CHANGE_ON_ITS_WAY_S", 0)
    session = Session.start(None)
    session.offers.add("CSV", lambda: b"old")
    session.offers.complete()
    session.offers.withdraw()
    return session


@pytest.fixture
def click(session):
    with ThreadPoolExecutor(1) as thread:
        click = thread.submit(session.offers.make, "CSV")
        assert not wait([click], 0.05).done
        yield click


def test_a_click_waits_for_its_own_button_but_not_for_the_rest_of_the_page(session, click):
    session.offers.add("JSON", lambda: b"other")
    session.offers.add("CSV", lambda: b"new")
    assert click.result(60) == b"new"


@pytest.mark.parametrize("end", [lambda tab: tab.offers.complete(), Session.leave])
def test_a_click_never_falls_back_on_the_old_file(session, click, end):
    end(session)
    with pytest.raises(LookupError):
        click.result(60)


def test_a_change_that_the_click_has_overtaken_is_in_the_file(monkeypatch):
    files = offers.Offers()
    files.add("CSV", lambda: b"old")
    monkeypatch.setattr(offers, "sleep", lambda _: files.add("CSV", lambda: b"typed"))
    assert files.make("CSV") == b"typed"
