from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from streamlit.components.v2.component_manager import BidiComponentManager

from runway_seq import studies
from runway_seq.dashboard.state.saving.store import Store
from runway_seq.dashboard.state.session import Session
from tests.dashboard.planner import THREE, Planner


@pytest.fixture(autouse=True)
def _no_search_for_components(monkeypatch):
    """Each AppTest would read every installed package's metadata. The dashboard uses none."""
    monkeypatch.setattr(
        BidiComponentManager, "discover_and_register_components", lambda *_, **__: None
    )


@pytest.fixture
def planner():
    """A new tab, on the sample."""
    return Planner()


@pytest.fixture
def three():
    """A heavy and two mediums that are due within 20 s, from rows 2, 3 and 4."""
    session = Session.start(None, Store.of_user())
    session.next_page = "workspace"  # which neither plans nor draws the sample
    return Planner(session).upload(THREE)


@pytest.fixture
def local_studies(monkeypatch):
    """Studies run on a thread, which spares each test the start of new processes."""
    with ThreadPoolExecutor(1) as executor:
        for name in ("compare", "stress"):
            here = partial(getattr(studies, name), workers=studies.Workers(executor=executor))
            monkeypatch.setattr(studies, name, here)
        yield
