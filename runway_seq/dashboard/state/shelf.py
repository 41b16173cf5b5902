"""A runway that is removed leaves its rules on a shelf, and takes them back when it returns."""

from runway_seq.dashboard.state.parts import edits
from runway_seq.dashboard.state.session import Session
from runway_seq.domain.inputs.scenario import Period, Scenario
from runway_seq.domain.limits import MAX_RUNWAYS
from runway_seq.files.scenario import parse_scenario, scenario_text

_KEY = "removed_runways"  # [name, the scenario that it was removed from], the latest last


def set_runways(session: Session, runways: int | list[str]) -> None:
    """Keep the runways of these names, or have this many."""
    before = session.settings
    shelf = session.kept(_KEY, list[list[str]]())
    while isinstance(runways, int) and runways > len(session.settings.runway) and shelf:
        name, text = shelf.pop()
        if name not in session.settings.runway_names:
            _bring_back(session, name, parse_scenario(text, None))
    session.adopt(edits.with_runways(session.settings, runways))
    gone = [name for name in before.runway_names if name not in session.settings.runway_names]
    shelf += [[name, scenario_text(before.replace(pin=()))] for name in reversed(gone)]
    session.keep(_KEY, shelf[-MAX_RUNWAYS:] or None)


def _bring_back(session: Session, name: str, earlier: Scenario) -> None:
    now, place = session.settings, earlier.runway_names.index(name)
    runway = earlier.runway[place]
    if (earlier.scheme, earlier.separation) != (now.scheme, now.separation) and (
        runway.categories is not None or runway.last_landed
    ):
        runway = runway.model_copy(update={"categories": None, "last_landed": None})
        session.news.append("The runway is back, without the rules that named other categories.")
    names = {name, *now.runway_names}
    links = [d for d in earlier.dependency if name in d.runways and set(d.runways) <= names]
    runways = [*now.runway[:place], runway, *now.runway[place:]]
    session.change(runway=runways, dependency=[*now.dependency, *links])
    periods = list(now.period)
    for period in earlier.period:
        if name in (period.runways or ()):
            whole, rest = (_on(period, kept) for kept in (names, names - {name}))
            if not rest.runways:
                periods.append(whole)
            elif rest in periods:  # unless it has been changed or removed since
                periods[periods.index(rest)] = whole
    session.change(period=periods)


def _on(period: Period, names: set[str]) -> Period:
    runways = tuple(name for name in period.runways or () if name in names)
    return period.model_copy(update={"runways": runways})
