"""Listing and filtering links. Twin: native/loops/select.hpp."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from portal3._arrays import as_table

if TYPE_CHECKING:
    from portal3._travel import Links, Table


def all_pairs(sites: int) -> tuple[Table, Table]:
    first, second = np.triu_indices(sites, 1)
    return as_table(first, np.uint32), as_table(second, np.uint32)


def count_sites(links: Links, sites: int) -> int:
    used = np.zeros(sites, bool)
    used[np.asarray(links.first)] = used[np.asarray(links.second)] = True
    return int(used.sum())


def highest(values: Table, count: int) -> Table:
    # Sorting from the far end puts the first of equal values last, among the winners.
    ranked = len(values) - 1 - np.argsort(np.asarray(values)[::-1], kind="stable")
    return as_table(np.sort(ranked[::-1][:count]), np.uint32)


def at_least(values: Table, cutoff: float) -> Table:
    return as_table(np.flatnonzero(np.asarray(values) >= cutoff), np.uint32)


def take(table: Table, rows: Table) -> Table:
    return as_table(np.asarray(table)[np.asarray(rows)])
