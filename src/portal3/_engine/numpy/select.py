"""Listing and filtering links. Twin: native/loops/select.hpp."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from portal3._arrays import as_table

if TYPE_CHECKING:
    from portal3._travel import Buffer, Links


def all_pairs(sites: int) -> tuple[Buffer, Buffer]:
    first, second = np.triu_indices(sites, 1)
    return as_table(first, np.uint32), as_table(second, np.uint32)


def count_sites(links: Links, sites: int) -> int:
    used = np.zeros(sites, bool)
    used[np.asarray(links.first)] = used[np.asarray(links.second)] = True
    return int(used.sum())


def highest(values: Buffer, count: int) -> Buffer:
    # Sorting from the far end puts the first of equal values last, among the winners.
    ranked = len(values) - 1 - np.argsort(np.asarray(values)[::-1], kind="stable")
    return as_table(np.sort(ranked[::-1][:count]), np.uint32)


def at_least(values: Buffer, cutoff: float) -> Buffer:
    return as_table(np.flatnonzero(np.asarray(values) >= cutoff), np.uint32)


def take(table: Buffer, rows: Buffer) -> Buffer:
    return as_table(np.asarray(table)[np.asarray(rows)])
