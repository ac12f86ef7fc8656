"""Python objects as tables: rows, mappings, DataFrames, Series, graphs and sparse matrices.

They are told apart by what they can do, so none of their libraries is imported.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from portal3._errors import InputError, quoted
from portal3._formats.layout import Wanted, is_matrix_top, unpivoted
from portal3._formats.table import Table


def from_object(name: str, value: Any, wanted: Wanted) -> Table:
    if hasattr(value, "tocoo"):
        return _from_sparse(name, value, wanted)
    if hasattr(value, "is_directed") and hasattr(value, "edges") and len(wanted.names) > 1:
        edges = [(a, b, value.is_directed(), data) for a, b, data in value.edges(data=True)]
        return edge_table(name, edges, node_table(name, list(value.nodes(data=True))))
    if hasattr(value, "itertuples"):
        return _from_frame(name, value, wanted)
    if hasattr(value, "to_frame") and hasattr(value, "items") and len(wanted.names) > 1:
        if value.index.nlevels == 3:  # a column of an OSMnx frame, whose third level is a key
            value = value.droplevel(2)
        if value.index.nlevels == 2 and wanted.recognised([*map(str, value.index.names)]) >= 2:
            return _from_frame(name, value.reset_index(name=wanted.names[2]), wanted)
        if value.index.nlevels == 2 or isinstance(next(iter(value.index), None), tuple):
            return _from_pairs(name, list(value.items()), wanted)
    if isinstance(value, Mapping) and len(wanted.names) > 1:
        if not wanted.last_is_optional:
            return _from_pairs(name, list(value.items()), wanted)
        value = list(value)
    rows = items(name, value)
    if len(wanted.names) > 1:
        width = len(wanted.names) + len(wanted.further)
        lengths = range(len(wanted.names) - wanted.last_is_optional, width + 1)
        shape = "two nodes and maybe a time" if wanted.last_is_optional else "(start, end, amount)"
        shape = shape if wanted.names[0] in ("from", "origin") else f"({', '.join(wanted.names)})"
        rows = [cells(f"{name}[{at}]", it, shape, *lengths) for at, it in enumerate(rows)]
    else:
        rows = [(row,) for row in rows]
    return _from_rows(name, rows, wanted, lambda row: f"{name}[{row}]")


def items(name: str, values: Any) -> list[Any]:
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if not isinstance(values, Iterable) or isinstance(values, str | bytes):
        raise InputError(f"{name} is {quoted(values)}, but must be a collection")
    return list(values)


def cells(where: str, row: Any, shape: str, *lengths: int) -> tuple[Any, ...]:
    is_row = isinstance(row, Sequence | np.ndarray) and not isinstance(row, str)
    if not is_row or len(row) not in lengths:
        raise InputError(f"{where} is {quoted(row)}, but must be {shape}")
    return tuple(row)


def edge_table(name: str, edges: list[tuple[Any, Any, bool, Any]], nodes: Table) -> Table:
    """Return a graph's edges, each a start, an end, whether it is directed, and its data."""
    header, columns = _attributes([edge[3] for edge in edges])
    starts, ends, directed = ([edge[at] for edge in edges] for at in range(3))
    return Table(
        name,
        ["(start)", "(end)", *header],
        [starts, ends, *columns],
        lambda row: f"{name}, edge {quoted(starts[row])} to {quoted(ends[row])}",
        kind="graph",
        mark=".",
        facts={"nodes": nodes, "directed": np.array(directed, bool)},
    )


def node_table(name: str, nodes: list[tuple[Any, Any]]) -> Table:
    header, columns = _attributes([data for _, data in nodes])
    ids = [node for node, _ in nodes]
    return Table(
        name,
        ["(node)", *header],
        [ids, *columns],
        lambda row: f"{name}, node {quoted(ids[row])}",
        kind="graph",
        mark=".",
    )


def _attributes(data: list[Any]) -> tuple[list[str], list[list[Any]]]:
    keys = dict.fromkeys(key for item in data for key in item)
    return list(map(str, keys)), [[item.get(key) for item in data] for key in keys]


def _from_rows(name: str, rows: list[Any], wanted: Wanted, place: Callable[[int], str]) -> Table:
    header = [*wanted.names, *wanted.further]
    columns = [[row[at] if at < len(row) else None for row in rows] for at in range(len(header))]
    return Table(name, header, columns, place, kind="rows")


def _from_pairs(name: str, pairs: list[tuple[Any, Any]], wanted: Wanted) -> Table:
    def place(row: int) -> str:
        return f"{name}[{quoted(pairs[row][0])}]"

    rows = [
        (*cells(place(row), pair, "keyed by (start, end)", 2), amount)
        for row, (pair, amount) in enumerate(pairs)
    ]
    return _from_rows(name, rows, wanted, place)


def _from_sparse(name: str, value: Any, wanted: Wanted) -> Table:
    if value.ndim != 2 or value.shape[0] != value.shape[1]:
        raise InputError(f"{name} has the shape {value.shape}, but must be square")
    if name == "links" and value.format in ("bsr", "dia"):
        raise InputError(f"links is a {value.format} matrix, which cannot tell 0 from no link")
    matrix = value.tocoo()
    starts, ends = matrix.row.tolist(), matrix.col.tolist()
    return Table(
        name,
        wanted.names,
        [starts, ends, matrix.data.tolist()],
        lambda row: f"{name}[{starts[row]}, {ends[row]}]",
        kind="rows",
        facts={"nodes": node_table(name, [(node, {}) for node in range(value.shape[0])])},
    )


def _from_frame(name: str, frame: Any, wanted: Wanted) -> Table:
    def column(values: Any) -> list[Any]:
        pairs = zip(values.tolist(), values.isna().tolist(), strict=True)
        return [None if missing else cell for cell, missing in pairs]

    def table(header: list[Any], values: list[Any]) -> Table:
        columns = list(map(column, values))
        return Table(name, [*map(str, header)], columns, lambda row: f"{name}[{row}]", kind="frame")

    labels, index = list(frame.columns), frame.index
    values = [frame.iloc[:, at] for at in range(len(labels))]
    if wanted.matrix and index.nlevels == 1 and len(labels) > 1:
        # Three numbered columns beside a numbered index are rows that were given no names.
        unnamed = labels == [0, 1, 2] and list(index) == list(range(len(index)))
        if not unnamed and is_matrix_top(["", *labels], wanted) and wanted.is_id(labels[0]):  # type: ignore[misc]
            return unpivoted(table(["", *labels], [index, *values]), labels)
        if isinstance(labels[0], str) and is_matrix_top(labels, wanted):
            return unpivoted(table(labels, values), labels[1:])

    # The index counts where the columns alone lack what is wanted, as with OSMnx's ends.
    levels = [level for level in index.names if level is not None and level not in labels]
    names = [*map(str, labels)]
    helps = wanted.recognised([*map(str, levels), *names]) > wanted.recognised(names)
    fewer, more = len(labels) < len(wanted.names), len(labels) > len(wanted.names)
    if helps or fewer or (more and index.nlevels > 1):
        labels, values = levels + labels, [*map(index.get_level_values, levels), *values]
    return table(labels, values)
