"""The one way in for tables: a file of any format, told by its content, or a Python object."""

from __future__ import annotations

import gzip
import io
import os
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from portal3._errors import InputError, quoted
from portal3._formats import tntp
from portal3._formats.delimited import read_csv
from portal3._formats.graphml import is_xml, read_graphml
from portal3._formats.layout import Wanted
from portal3._formats.objects import from_object
from portal3._formats.omx import read_omx
from portal3._formats.source import Source, open_source
from portal3._formats.table import Table
from portal3._formats.text import decode
from portal3._formats.workbook import read_workbook
from portal3._limits import MAX_ROWS, MAX_UNPACKED_BYTES


@dataclass(frozen=True)
class Reader:
    """`encoding` is for files that are not Unicode, and `matrix` picks one from an OMX file."""

    note: Callable[[str], None]
    encoding: str | None = None
    mark: str | None = None  # the decimal mark
    matrix: str | None = None

    def read(self, name: str, value: Any, wanted: Wanted) -> Table:
        """Return the table in `value`, which is the argument called `name`."""
        if isinstance(value, str) and not os.path.exists(value):
            raise InputError(
                f"{name} is {quoted(value)}, but must be a collection or a file that exists"
            )
        if isinstance(value, str | os.PathLike):
            value = open_source(os.fsdecode(value), self.note)
        if not isinstance(value, Source):
            return from_object(name, value, wanted)

        source = _unpacked(Source(value.name, value.data, self.note, value.path))
        if bytes(source.data[:4]) in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"):
            return read_workbook(source, wanted, self.mark)
        if bytes(source.data[:4]) == b"\x89HDF":
            if name != "demand":
                raise source.error(f"an OMX file can hold the demand, but not the {name}")
            return read_omx(source, self.matrix)
        text = decode(source, self.encoding, has_names=True)
        if text.count("\n") > MAX_ROWS:
            raise source.error(f"this has over {MAX_ROWS:,} lines, the limit")
        if is_xml(text):
            graph = read_graphml(source, text)
            nodes: Table = graph.facts["nodes"]
            return nodes if name == "nodes" else graph
        if name == "nodes" and tntp.is_node_list(text):
            return tntp.Tntp(source, text, self.mark).nodes()
        if name in ("links", "demand") and tntp.is_tntp(text):
            file = tntp.Tntp(source, text, self.mark)
            return file.links() if name == "links" else file.trips()
        return read_csv(source, text, wanted, self.mark)


def _unpacked(source: Source) -> Source:
    if bytes(source.data[:2]) != b"\x1f\x8b":
        return source
    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(source.data)).read(MAX_UNPACKED_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise source.error("this compressed file is damaged or cut short") from None
    if len(data) > MAX_UNPACKED_BYTES:
        raise source.error(f"this unpacks to over {MAX_UNPACKED_BYTES:,} bytes, the limit")
    return source.holding(memoryview(data))
