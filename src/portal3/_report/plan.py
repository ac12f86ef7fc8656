"""A plan, as a table and as JSON."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from portal3._errors import counted
from portal3._report.parts import Name, amount, pair, percent, table
from portal3._solution import Plan


def verdict(plan: Plan[Any, Any]) -> str:
    """Say how good a set within a budget is known to be."""
    if plan.proved:
        return "the best set within the budget, proved"
    short = (plan.ceiling or 0) - plan.saved
    return (
        f"not proved; a set within the budget could save up to {amount(short)} more "
        f"({percent(short, plan.ceiling or 0)} of the ceiling, {amount(plan.ceiling or 0)})"
    )


def as_text(
    plan: Plan[Any, Any], baseline: float, noun: str, name: Name, screened: bool = False
) -> Iterator[str]:
    priced = plan.proved is not None or any(link.price != 1 for link in plan.links)
    if not plan.links and plan.proved is not False:
        yield f"\nPlan: no {noun} {'within the budget ' if priced else ''}saves any time\n"
        return
    each = f"each is the best{' of those tried' if screened else ''}, given those before it"
    heading = each if plan.proved is None else verdict(plan)
    yield f"\nPlan of {counted(len(plan.links), noun)}: {heading}\n"
    rows, so_far = [("#", noun, "adds", "alone", "saved so far", "share", "price")], 0 * baseline
    for number, link in enumerate(plan.links, 1):
        so_far += link.saved
        savings = map(amount, (link.saved, link.alone, so_far))
        ends = pair(link.portal, name, link.directed)
        rows.append((str(number), ends, *savings, percent(so_far, baseline), amount(link.price)))  # type: ignore[arg-type]
    width = 7 if priced else 6
    yield from table([row[:width] for row in rows], "><>>>>>"[:width])
    spent = f", for a price of {amount(sum(link.price for link in plan.links))}" if priced else ""
    yield f"  Total with the plan: {amount(plan.total)}{spent}\n"


def as_fields(plan: Plan[Any, Any] | None, name: Name) -> dict[str, Any]:
    if plan is None:
        return {}
    links = [vars(link) | {"portal": [*map(name, link.portal)]} for link in plan.links]
    return {"plan": vars(plan) | {"links": links}}
