"""Uses the dashboard without a browser, by the labels that a planner sees."""

import html
import re
from pathlib import Path

from streamlit.testing.v1 import AppTest

APP = Path(__file__).resolve().parents[2] / "app.py"
# Under ICAO's categories, a medium needs 145 s behind a heavy, and 82 s behind a medium.
THREE = "flight,type,eta\nHEAVY,B77W,07:00\nMED1,A320,07:00:10\nMED2,A320,07:00:20\n"


class Planner:
    def __init__(self, session=None, **query):
        self.app = AppTest.from_file(APP, default_timeout=240)
        if session:
            self.app.session_state["session"] = session
        self.app.query_params.update(query)
        self.run()

    def reloaded(self, **query):
        """Another tab, on this one's workspace."""
        return Planner(w=self.session.workspace.id, **query)

    @property
    def session(self):
        return self.app.session_state["session"]

    @property
    def plan(self):
        return self.session.last_good[1]

    @property
    def markup(self):
        return "\n".join(
            element.value for element in self.app.html if "<style" not in element.value
        )

    @property
    def text(self):
        return html.unescape(re.sub(r"\s+", " ", re.sub(r"<[^>]+>", " ", self.markup)))

    def run(self):
        self.app.run()
        assert not self.app.exception
        return self

    def open(self, page):
        self.session.next_page = page
        return self.run()

    def wait_for_side_jobs(self):
        """A browser would draw the page again by itself."""
        while (
            any(not job.done(60) for job in self.session.side_plans) or "Working" in self.everything
        ):
            self.run()
        return self

    @property
    def everything(self):
        return self.text + "".join(table.value.to_string() for table in self.app.dataframe)

    def widgets(self, label):
        return [node for node in self.app if getattr(node, "label", None) == label]

    def enter(self, label, value, place=0):
        self.widgets(label)[place].set_value(value)
        return self

    def set(self, label, value, place=0):
        return self.enter(label, value, place).run()

    def press(self, label, place=0):
        self.widgets(label)[place].click()
        return self.run()

    def upload(self, text, label="Upload your arrivals (CSV or Excel)", name="mine.csv"):
        data = text if isinstance(text, bytes) else text.encode()
        return self.set(label, (name, data, "text/plain"))

    def table(self, column):
        return next(table.value for table in self.app.dataframe if column in table.value)

    def close_runway(self, start, end):
        return self.open("runways").enter("From", start).enter("Until", end).press("Close runway")

    def pin(self, row, time):
        return self.set("Find a flight", row).enter("Pin to time", time).press("Pin")
