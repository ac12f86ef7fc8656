"""The one-file submission."""

import ast
import io
import runpy
import shutil
import subprocess
import sys

import cases
import oracles
import pytest
from hypothesis import given

import portal3
from portal3._families import FAMILIES, draw

SOLUTION = cases.ROOT / "judge" / "solution.py"


def test_it_is_python_36_and_the_standard_library():
    tree = ast.parse(SOLUTION.read_text(), feature_version=(3, 6))
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom)]
    assert {getattr(node, "module", node.names[0].name) for node in imports} == {"sys", "bisect"}


@given(cases.rooms())
def test_it_equals_the_oracle(monkeypatch, capsys, case):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(cases.as_text(*case).encode())))
    runpy.run_path(SOLUTION, run_name="__main__")
    assert int(capsys.readouterr().out) == oracles.best_total(*case)


@pytest.mark.skipif(not shutil.which("pypy3"), reason="pypy3 is not installed")
@pytest.mark.parametrize("family", FAMILIES)
def test_under_pypy(family):
    for rooms, expected in (9, oracles.best_total), (70, lambda *case: portal3.solve(*case).total):
        case = [array.tolist() for array in draw(family, rooms, 40 * rooms, 6)]
        output = subprocess.check_output(["pypy3", SOLUTION], input=cases.as_text(*case).encode())
        assert int(output) == expected(*case)
