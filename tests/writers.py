"""Writes tables in the formats that need a library, through the libraries that users have."""

import io
import tempfile
from pathlib import Path

import networkx
import numpy as np
import openmatrix
import openpyxl


def workbook(rows, **other_sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, sheet_rows in (other_sheets | {"data": rows}).items():
        sheet = book.create_sheet(name)
        for row in sheet_rows:
            sheet.append(list(row))
    book.save(file)
    return file.getvalue()


def omx(matrices, zones=None):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "demand.omx")
        with openmatrix.open_file(str(path), "w") as file:
            for name, matrix in matrices.items():
                file[name] = np.array(matrix, float)
            if zones:
                file.create_mapping("taz", zones)
        return path.read_bytes()


def graphml(rows, kind=networkx.MultiDiGraph):
    graph, file = kind(), io.BytesIO()
    graph.add_edges_from((a, b, {"travel_time": str(time)}) for a, b, time in rows)
    networkx.write_graphml(graph, file)
    return file.getvalue()
