from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from runway_seq import studies
from tests.dashboard.planner import THREE, Planner


@pytest.fixture
def planner():
    """A new tab, on the sample."""
    return Planner()


@pytest.fixture
def three(planner):
    """A heavy and two mediums that are due within 20 s, from rows 2, 3 and 4."""
    return planner.upload(THREE)


@pytest.fixture
def local_studies(monkeypatch):
    """Studies run on a thread, which spares each test the start of new processes."""
    with ThreadPoolExecutor(1) as executor:
        for name in ("compare", "stress"):
            here = partial(getattr(studies, name), workers=studies.Workers(executor=executor))
            monkeypatch.setattr(studies, name, here)
        yield
