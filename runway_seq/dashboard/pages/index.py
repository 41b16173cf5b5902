"""Every page, in the order of the navigation."""

from collections.abc import Callable
from typing import NamedTuple

from runway_seq.dashboard.pages import (
    calibrate,
    capacity,
    replan,
    separation,
    stress,
    workspace,
)
from runway_seq.dashboard.pages.arrivals import page as arrivals
from runway_seq.dashboard.pages.batch import page as batch
from runway_seq.dashboard.pages.compare import page as compare
from runway_seq.dashboard.pages.runways import page as runways
from runway_seq.dashboard.pages.schedule import page as schedule
from runway_seq.dashboard.state.session import Session


class Page(NamedTuple):
    title: str
    show: Callable[[Session], None]
    group: str = ""  # the menu that it is in. Only the day's own work stands in the bar itself.


# By the name in the address, which `session.next_page` takes too.
PAGES = {
    "schedule": Page("Schedule", schedule.show),
    "arrivals": Page("Arrivals", arrivals.show),
    "replan": Page("Replan", replan.show),
    "batch": Page("Batch", batch.show),
    "workspace": Page("Workspace", workspace.show),
    "runways": Page("Runways", runways.show, "Airport"),
    "separation": Page("Separation", separation.show, "Airport"),
    "calibrate": Page("Calibrate", calibrate.show, "Airport"),
    "compare": Page("Compare", compare.show, "Studies"),
    "capacity": Page("Capacity", capacity.show, "Studies"),
    "stress": Page("Stress", stress.show, "Studies"),
}
