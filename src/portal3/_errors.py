"""The one error that bad input raises, and the way users' text appears in messages."""


class InputError(ValueError):
    """The input, an argument or a setting is wrong. The message names the cause and the place."""

    __module__ = "portal3"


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
