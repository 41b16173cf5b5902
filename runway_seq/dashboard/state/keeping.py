"""What outlasts a tab besides the work: its plan and view, named versions and workspace files."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from pydantic import BaseModel, ValidationError

from runway_seq.dashboard.state.parts.jobs import Job
from runway_seq.dashboard.state.parts.request import Request, solve
from runway_seq.dashboard.state.parts.view import View
from runway_seq.dashboard.state.parts.work import Work
from runway_seq.dashboard.state.saving import archive, plans
from runway_seq.dashboard.state.saving.workspace import Workspace
from runway_seq.dashboard.state.session import Session
from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import Message, message_of
from runway_seq.domain.results.plan import Plan
from runway_seq.files.reading import Upload

MOST_VERSIONS = 20
PRESENT = "As it is"
_VIEW_NOTE = "view.json"


class _Looks(BaseModel):
    start_s: int | None
    length_s: int | None
    baseline: bool
    row: int | None
    asked: dict[str, Any]


def plan_job(session: Session, request: Request) -> Job[Plan]:
    """The plan as it was saved, if there is one: another search might end somewhere else."""
    known = None if session.plans.has(request) else plans.known(session.saved_plan, session.work)
    job = solve(session.plans, request, known)
    if known:
        session.taken_up = job
    return job


def search_again(session: Session, request: Request) -> None:
    session.plans.forget(plan_job(session, request))
    session.saved_plan = None


def save_the_rest(session: Session) -> None:
    """What is no step to undo. Called after every run of a page; it writes only what is new."""
    workspace = session.workspace
    if workspace.store and workspace.id:
        view = {key: getattr(session.view, key) for key in _Looks.model_fields if key != "asked"}
        data = _Looks(asked=session.asked, **view).model_dump_json().encode()
        if data != workspace.looked:
            workspace.looked = data
            workspace.store.keep_note(workspace.id, _VIEW_NOTE, data)
    _save_plan(session)


def take_up(session: Session, workspace: Workspace) -> None:
    """Enter a saved workspace, and look at it as it was left."""
    session.enter(workspace)
    if workspace.store and workspace.id:
        with suppress(ValidationError):
            looks = _Looks.model_validate_json(
                workspace.store.note(workspace.id, _VIEW_NOTE) or b""
            )
            session.view, session.asked = View(**looks.model_dump(exclude={"asked"})), looks.asked


def _save_plan(session: Session) -> None:
    workspace, plan = session.workspace, _present_plan(session)
    if plan and workspace.store and workspace.id and not workspace.unsaved:
        new = (plan, workspace.work)
        if [*map(id, workspace.planned)] != [*map(id, new)] and workspace.is_stored:
            workspace.planned = new
            if data := plans.packed(plan, workspace.work):
                workspace.store.keep_note(workspace.id, plans.NOTE, data)


def _present_plan(session: Session) -> Plan | None:
    good = session.last_good
    return good[1] if good and good[0] == session.request() else None


def with_plan(session: Session) -> Work:
    work, plan = session.work, _present_plan(session)
    if plan:
        return replace(work, plan=plans.packed(plan, work))
    return (
        replace(work, plan=session.saved_plan) if plans.is_for(session.saved_plan, work) else work
    )


def save_version(session: Session, name: str) -> None:
    name = " ".join(name.split())
    if not name:
        raise InputError("give the version a name, such as “27L closed”")
    if name in (*session.versions, PRESENT):
        raise InputError(f"there is already a version “{name}”; delete it, or choose another name")
    if len(session.versions) >= MOST_VERSIONS:
        raise InputError(f"a workspace holds {MOST_VERSIONS} versions; delete one first")
    session.versions[name] = replace(with_plan(session), aside=(), versions={})


def restore_version(session: Session, name: str) -> None:
    version = session.versions[name]
    if version.traffic.file != session.reading.file:
        session.set_aside(version.traffic.file)
    session.restore(replace(version, aside=session.aside, versions=session.versions))
    if version.plan and (request := session.request()) and session.plans.has(request):
        session.plans.forget(solve(session.plans, request))


def open_file(session: Session, file: Upload) -> None:
    """As a new workspace, so that no other is touched."""
    try:
        contents = archive.opened(file.data)
        Session.on(contents.work).request()
    except InputError as fault:
        raise InputError(Message(f"{file.name} cannot be opened: ", message_of(fault))) from None
    workspace = Workspace(contents, session.workspace.store)
    session.enter(workspace)
    workspace.save(contents)
    if contents.work.plan and workspace.store and workspace.id:
        workspace.store.keep_note(workspace.id, plans.NOTE, contents.work.plan)
