from runway_seq import planning
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.files.export import render
from runway_seq.files.reading import read_arrivals
from tests.files.reading.helpers import upload


def test_markup_in_the_files_name_stays_text():
    arrivals = read_arrivals(upload("type,eta\nA320,10:00\n", "<img src=x>.csv"))
    page = render(planning.plan(arrivals, Scenario(method="fcfs")), ".html").decode()
    assert "&lt;img src=x&gt;.csv" in page
    assert "<img src=x>" not in page
