"""`portal3 solve`. With the native engine, nothing on this path imports NumPy."""

from portal3 import _engine
from portal3._cli import console
from portal3._formats.source import open_source
from portal3._formats.statement import read_rooms
from portal3._rooms.tables import tabulate
from portal3._search import rank_all


def solve(path: str) -> None:
    """Print the smallest total."""
    engine = _engine.load()
    rooms = read_rooms(engine, open_source(path, console.warn))
    travel, baseline, _ = tabulate(engine, rooms)
    best = rank_all(engine, travel, 1)
    console.clear_progress()
    print(baseline - best[0][0] if best else baseline)
