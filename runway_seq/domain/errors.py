"""The two ways in which a run fails. "No plan exists" is neither: it is a plan's status."""

from collections.abc import Iterator
from contextlib import contextmanager

from runway_seq.domain.messages import Message, Part


class InputError(ValueError):
    """Bad input. The message says where the fault is and what to do about it."""


class InternalError(RuntimeError):
    """A solver's answer failed the independent check, so it is withheld."""


@contextmanager
def located(place: Part) -> Iterator[None]:
    """Say in any refusal from within where the fault lies."""
    try:
        yield
    except InputError as fault:
        raise InputError(Message(place, ": ", fault.args[0])) from None
