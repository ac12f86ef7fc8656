"""The one error that bad input raises, and the way users' text appears in messages."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_KEYWORDS = {
    "nodes": "coordinates or nodes",
    "degrees": "degrees=True",
    "planar": "degrees=False",
    "drop_unreachable": "drop_unreachable=True",
}
_PACKAGES = {"python_calamine": "python-calamine", "xstatic.pkg.leaflet": "XStatic-Leaflet"}


class InputError(ValueError):
    """The input, an argument or a setting is wrong. The message names the cause and the place."""

    __module__ = "portal3"

    def __init__(self, message: str = "") -> None:
        self._parts = str(message).split("\0")  # every second part is a setting's name
        super().__init__(self._spelled(lambda name: _KEYWORDS.get(name, name)))

    def _spelled(self, spell: Callable[[str], str]) -> str:
        return "".join(spell(part) if at % 2 else part for at, part in enumerate(self._parts))


def setting(name: str) -> str:
    """Name a setting in an InputError: a keyword for the library, and a flag for the command."""
    return f"\0{name}\0"


def with_flags(error: InputError) -> str:
    """Return the message as the command prints it."""
    return error._spelled(lambda name: "--" + name.replace("_", "-"))


def require(module: str, extra: str, what: str) -> None:
    """Refuse, with the cure, if `what` needs an optional library that is not installed."""
    from importlib.util import find_spec

    try:
        found = find_spec(module)
    except ImportError:
        found = None
    if found is None:
        package = _PACKAGES.get(module, module)
        raise InputError(
            f'{what} needs {package}: run `pip install ".[{extra}]"` in the portal3 folder, '
            f"or `pip install {package}`"
        )


def harmless(text: str) -> str:
    """Spell out control characters, so that the text cannot steer a terminal or break a line."""
    return "".join(char if _shows(char) else ascii(char)[1:-1] for char in text)


def _shows(char: str) -> bool:
    return char.isprintable() or char in "\u00a0\u3000"


def brief(text: str, size: int = 40) -> str:
    """Return harmless text of at most about `size` bytes in UTF-8, cut in the middle."""

    def fits(part: str) -> bool:
        return len(part.encode()) <= size

    if len(text) <= size and fits(whole := harmless(text)):
        return whole
    keep = min(size, len(text)) // 2
    while not fits(short := harmless(f"{text[:keep]}...{text[-keep:]}")) and keep > 1:
        keep -= 1
    return short


def quoted(value: object) -> str:
    """Show a value that came from the user: text in quotes, anything else as Python prints it."""
    if isinstance(value, str):
        return f'"{brief(value)}"'
    if isinstance(value, int) and value.bit_length() > 128:
        return f"a number of {value.bit_length()} bits"
    return brief(str(value))


def counted(count: int, noun: str) -> str:
    """Return "1 visit" or "2,000 visits"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
