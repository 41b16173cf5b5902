"""One tab's hold on a workspace: its history, and whether it is saved."""

from runway_seq.dashboard.state.parts.work import Work
from runway_seq.dashboard.state.saving.layout import Contents, Packer
from runway_seq.dashboard.state.saving.store import ChangedElsewhereError, FullError, Store, new_id
from runway_seq.domain.errors import InputError

MOST_STEPS = 100


class Workspace:
    """It has no id, and nothing is stored, until its first change."""

    def __init__(self, contents: Contents, store: Store | None = None) -> None:
        self.contents, self.store = contents, store
        self.id: str | None = None
        self.unsaved = ""  # why the last change could not be saved
        self.copied_from: str | None = None  # the workspace that another tab changed first
        self.planned: tuple[object, ...] = ()  # the plan that was saved last, and its work
        self.looked = b""  # the view that was saved last
        self._revision: str | None = None
        self._packer = Packer()

    @classmethod
    def load(cls, store: Store, id: str) -> "Workspace":
        contents, revision = store.load(id)
        workspace = cls(contents, store)
        workspace.id, workspace._revision = id, revision
        return workspace

    @property
    def work(self) -> Work:
        return self.contents.work

    def record(self, work: Work) -> None:
        if work != self.work:
            undo = (*self.contents.undo, self.work)[-MOST_STEPS:]
            self.save(self.contents._replace(work=work, undo=undo, redo=()))

    def undo(self) -> None:
        work, name, undo, redo = self.contents
        if undo:
            self.save(Contents(undo[-1], name, undo[:-1], (*redo, work)))

    def redo(self) -> None:
        work, name, undo, redo = self.contents
        if redo:
            self.save(Contents(redo[-1], name, (*undo, work), redo[:-1]))

    def save(self, contents: Contents) -> None:
        """The change is made even if it cannot be stored; `unsaved` then says why."""
        self.contents, self.unsaved = contents, ""
        if self.store is None:
            return
        try:
            try:
                self._write(self.store, contents)
            except FullError:  # only the history may give way, and only on the disk
                self._write(self.store, contents._replace(undo=(), redo=()))
        except ValueError as fault:  # the store's, or a name that is not text
            self.unsaved = str(fault)

    def _write(self, store: Store, contents: Contents) -> None:
        id = self.id or new_id()
        try:
            revision = store.save(id, self._packer.pack(contents), contents.title, self._revision)
        except ChangedElsewhereError:
            # Neither tab's change may be lost, so this one goes on in a copy.
            self.copied_from, self.id, self._revision = id, None, None
            self.contents = self.contents._replace(name=f"{contents.title} (copy)")
            self._write(store, contents._replace(name=self.contents.name))
        else:
            self.id, self._revision = id, revision

    @property
    def is_stored(self) -> bool:
        """Whether the disk holds just what this tab does."""
        if self.store is None or self.id is None or self.unsaved:
            return False
        return self.store.revision(self.id) == self._revision

    def newer(self) -> "Workspace | None":
        """The workspace as another tab has left it, if that loses nothing of this tab's."""
        if self.store is None or self.id is None or self.unsaved or self.is_stored:
            return None
        try:
            return Workspace.load(self.store, self.id)
        except InputError:
            self.unsaved = "its saved copy has been forgotten or damaged"
            return None
