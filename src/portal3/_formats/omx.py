"""Open Matrix files, through h5py: matrices under /data, and their zones' ids under /lookup."""

from __future__ import annotations

import io
from typing import Any

import numpy as np

from portal3._errors import InputError, brief, quoted, require, setting
from portal3._formats.source import Source
from portal3._formats.table import Table
from portal3._limits import MAX_ROWS, MAX_ZONES


def read_omx(source: Source, chosen: str | None) -> Table:
    """Return a row for each cell of the chosen matrix, or the only one, that is not 0."""
    require("h5py", "omx", f"{source.name}: an OMX file")
    import h5py

    def arrays(file: Any, folder: str) -> dict[str, Any]:
        group = file.get(folder, {})
        own = [name for name in group if isinstance(group.get(name, getlink=True), h5py.HardLink)]
        return {name: group[name] for name in own if isinstance(group[name], h5py.Dataset)}

    try:
        with h5py.File(io.BytesIO(source.data)) as file:
            name, matrix = _matrix(source, arrays(file, "data"), chosen)
            ids = _ids(source, arrays(file, "lookup"), len(matrix))
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise source.error(f"this OMX file cannot be read: {brief(str(error), 120)}") from None
    rows, columns = np.nonzero(matrix)
    if len(rows) > MAX_ROWS:
        raise source.error(f"the matrix has over {MAX_ROWS:,} cells with trips, the limit")
    origins, destinations = ([ids[at] for at in side.tolist()] for side in (rows, columns))
    return Table(
        source.name,
        ["origin", "destination", name],
        [origins, destinations, matrix[rows, columns].tolist()],
        lambda row: f"{source.name}, row {rows[row] + 1}, column {columns[row] + 1}",
        kind="matrix",
    )


def _matrix(source: Source, matrices: dict[str, Any], chosen: str | None) -> tuple[str, Any]:
    if not matrices:
        raise source.error("this HDF5 file is not OMX: it has no matrix under /data")
    if chosen not in matrices and (chosen is not None or len(matrices) > 1):
        names = brief(", ".join(matrices), 120)
        raise source.error(f"the matrices are {names}; choose one with {setting('demand_column')}")
    name = chosen or next(iter(matrices))
    matrix = matrices[name]
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or matrix.dtype.kind not in "iuf":
        raise source.error(f"{quoted(name)} is not a square matrix of numbers")
    if len(matrix) > MAX_ZONES:
        raise source.error(f"the matrix has {len(matrix):,} zones, but the limit is {MAX_ZONES:,}")
    return name, matrix[()]


def _ids(source: Source, lookups: dict[str, Any], size: int) -> list[str]:
    options = {}
    for name, lookup in lookups.items():
        if lookup.shape == (size,):
            cells = lookup[()].tolist()
            ids = [
                it.decode(errors="replace") if isinstance(it, bytes) else str(it) for it in cells
            ]
            if len(set(ids)) == size:  # a lookup that repeats is of districts
                options[name] = ids
    if not options:
        source.warn(f"no lookup names the zones, so they are taken as 1 to {size}")
        return [str(zone + 1) for zone in range(size)]
    name, ids = next(iter(options.items()))
    if any(other != ids for other in options.values()):
        source.warn(f"of {len(options)} lookups, {quoted(name)} was taken as the zones' ids")
    return ids
