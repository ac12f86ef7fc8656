"""Where long loops say how far they are. Nobody listens unless the command line asks to."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

listener: Callable[[str, float], None] | None = None


def report(stage: str, share: float) -> None:
    """Announce that `share`, from 0 to 1, of the named stage is done."""
    if listener is not None:
        listener(stage, share)
