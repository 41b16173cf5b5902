"""The files that a tab's page offers for download."""

import threading
from collections.abc import Callable, Hashable
from time import sleep

PATIENCE_S = 180  # a browser gives a download up after this long
# A click ends the typing in a field, but a browser may send that change just after the click.
_CHANGE_ON_ITS_WAY_S = 0.5


class Offers:
    """A click gets the file of the page as it stands after every change made before the click."""

    def __init__(self) -> None:
        self._files: dict[Hashable, Callable[[], bytes]] = {}
        self._is_complete = False
        self._news = threading.Condition()

    def withdraw(self) -> None:
        """The page is about to be drawn again."""
        with self._news:
            self._files, self._is_complete = {}, False

    def add(self, button: Hashable, data: Callable[[], bytes]) -> None:
        with self._news:
            self._files[button] = data
            self._news.notify_all()

    def complete(self) -> None:
        """No more will be added, so a click need not wait."""
        with self._news:
            self._is_complete = True
            self._news.notify_all()

    def make(self, button: Hashable) -> bytes:
        sleep(_CHANGE_ON_ITS_WAY_S)
        with self._news:
            self._news.wait_for(lambda: button in self._files or self._is_complete, PATIENCE_S)
            data = self._files.get(button)
        if data is None:
            raise LookupError("the page has changed, and does not offer this file now")
        return data()
