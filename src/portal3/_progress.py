"""Where long loops say how far they are. Nobody listens unless the command line asks to."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

listener: Callable[[str, float], None] | None = None
_headings: list[str | None] = []


def report(stage: str, share: float) -> None:
    """Announce that `share`, from 0 to 1, of the named stage is done."""
    if listener is not None and None not in _headings:
        listener(": ".join([*filter(None, _headings), stage]), share)


class within:
    """Puts a heading before each stage that is announced inside a `with` block."""

    def __init__(self, heading: str | None) -> None:
        self._heading = heading

    def __enter__(self) -> None:
        _headings.append(self._heading)

    def __exit__(self, *_: object) -> None:
        _headings.pop()


def muted() -> within:
    """Hide the stages of one small part of a loop that reports for itself."""
    return within(None)
