"""Turns bytes into text, however the file was saved."""

from __future__ import annotations

import codecs
import re

from portal3._errors import quoted
from portal3._formats.source import Source

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_PACKED = {
    b"PK\x03\x04": "a spreadsheet or a zip archive: save it as CSV or plain text",
    b"\xd0\xcf\x11\xe0": "a spreadsheet or a document: save it as CSV or plain text",
    b"\x1f\x8b": "compressed: unpack it first",
}
_TSPLIB = re.compile(r"^\s*(EDGE_WEIGHT_(TYPE|SECTION)|NODE_COORD_SECTION)\s*(:|$)", re.MULTILINE)
_SAMPLE = 1 << 16
_CONTROLS = re.compile("[\x01-\x06\x0e-\x19]")
# Accented letters come one or two at a time inside a word. Chinese comes in pairs of high bytes.
_CHINESE = re.compile(
    rb"(?:[\xa1-\xf7][\xa1-\xfe]){2}|\xa1\xa1"
    rb"|(?<![A-Za-z\x80-\xff])[\xa1-\xf7][\xa1-\xfe](?![A-Za-z])"
)


def decode(source: Source, encoding: str | None = None, *, has_names: bool = False) -> str:
    """Return the text, with "\\n" ending its lines and no byte-order mark or final Ctrl-Z.

    `encoding` is used for a file that is not Unicode. Where two code pages would both read it
    and it `has_names` that they would spell differently, a warning names the one chosen.
    """
    head = bytes(source.data[:_SAMPLE])
    for start, kind in _PACKED.items():
        if head.startswith(start):
            raise source.error(f"this binary file is {kind}")
    if marked := _unicode_form(head):
        odd_end = marked != "utf-8" and len(source.data) % 2 and source.data[-1] == 0x1A
        text = _try(source.data[:-1] if odd_end else source.data, marked)
        if text is None and head.startswith(tuple(mark for mark, _ in _MARKS)):
            raise source.error(f"this is marked as {marked.upper()}, but is damaged or cut short")
    elif (text := _try(source.data, "utf-8")) is None:
        text = _from_code_page(source, encoding, has_names)

    if text is None or "\0" in text or 50 * len(_CONTROLS.findall(text, 0, _SAMPLE)) > len(head):
        raise source.error("this is a binary file, or text in an unknown encoding: save as UTF-8")
    for line_end in "\r\r\n", "\r\n", "\r":
        text = text.replace(line_end, "\n")
    text = text.replace("\ufeff", "")
    if "\x1a" in text:
        text = text.rstrip("\x1a \n")
    if not text or text.isspace():
        raise source.error("the input is empty")
    if _TSPLIB.search(text[:2000]):
        raise source.error("this is TSPLIB, which has no visits or trips, and is not read")
    return text


def _unicode_form(head: bytes) -> str | None:
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    if 20 * head.count(b"\0") <= len(head):
        return None  # in UTF-16, every digit and separator has a zero byte
    # Unmarked UTF-16: the right byte order is the one that yields digits and line ends.
    return max(
        ("utf-16-le", "utf-16-be"),
        key=lambda name: len(re.findall("[1-9,\r\n]", head.decode(name, "ignore"))),
    )


def _from_code_page(source: Source, encoding: str | None, has_names: bool) -> str | None:
    if encoding:
        if (text := _try(source.data, encoding)) is None:
            raise source.error(f"this cannot be read in the encoding {quoted(encoding)}")
        return text
    western, chinese = _try(source.data, "cp1252"), _try(source.data, "gb18030")
    if western is None or chinese is None:
        return western or chinese
    name, text = ("GBK", chinese) if _CHINESE.search(source.data) else ("cp1252", western)
    if has_names:
        source.warn(f"not UTF-8, so read as {name}; if names look wrong, give --encoding")
    return text


def _try(data: memoryview, encoding: str) -> str | None:
    try:
        return str(data, encoding)
    except (UnicodeError, LookupError):
        return None
