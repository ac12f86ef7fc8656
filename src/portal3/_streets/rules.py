"""What OpenStreetMap's tags mean for walking and cycling. docs/streets.md states the same rules."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

Tags = Mapping[str, str]

MAIN_ROADS = {
    kind + link for kind in ("motorway", "trunk", "primary", "secondary") for link in ("", "_link")
}
SIDE_STREETS = {
    "tertiary",
    "tertiary_link",
    "unclassified",
    "residential",
    "living_street",
    "service",
}
_MOTORWAYS = {"motorway", "motorway_link"}
_ROADS = (MAIN_ROADS - _MOTORWAYS) | SIDE_STREETS | {"road", "track", "path"}
_FOR_WALKERS = {"footway", "pedestrian", "steps", "corridor", "platform", "elevator"}
_BY_PERMISSION = _FOR_WALKERS | {"cycleway", "bridleway", "busway", "bus_guideway"}

_OPEN = {"yes", "designated", "permissive", "destination", "official", "customers", "discouraged"}
_UNKNOWN = {"unknown", ""}
_RAILWAYS = {"rail", "light_rail", "narrow_gauge", "subway", "funicular", "preserved"}
_WATERWAYS = {"river", "stream", "canal", "riverbank", "dock", "drain", "ditch"}
_UNPEOPLED = {"garage", "garages", "carport", "shed", "roof", "hut", "greenhouse", "ruins", "barn"}


@dataclass(frozen=True)
class Mode:
    """`access` lists its keys, the most specific first. Lengths are metres, and times minutes."""

    name: str
    speed: float
    highways: frozenset[str]
    access: tuple[str, ...]
    decay: float  # each such distance makes a trip e times rarer
    longest_trip: float


MODES = {
    "walk": Mode(
        "walk",
        80,
        frozenset(_ROADS | _FOR_WALKERS),
        ("foot", "access"),
        1000,
        3000,
    ),
    "bike": Mode(
        "bike", 250, frozenset(_ROADS | {"cycleway"}), ("bicycle", "vehicle", "access"), 2500, 7500
    ),
}


def permission(tags: Tags, keys: tuple[str, ...]) -> bool | None:
    """Return what the first of these access keys to say anything says."""
    for key in keys:
        if (value := tags.get(key, "")) not in _UNKNOWN:
            return not _OPEN.isdisjoint(value.replace(" ", "").split(";"))
    return None


def is_usable(tags: Tags, mode: Mode) -> bool:
    highway = tags.get("highway")
    if highway not in _ROADS | _BY_PERMISSION or (highway == "steps" and mode.name == "bike"):
        return False
    if (own := permission(tags, mode.access[:1])) is not None:
        return own
    if highway not in mode.highways or tags.get("motorroad") == "yes":
        return False
    return permission(tags, mode.access) is not False


def directions(tags: Tags, mode: Mode) -> tuple[bool, bool]:
    """Say whether the way may be followed forward, and whether backward."""
    if mode.name == "walk":
        return True, True
    is_ring = tags.get("junction") in ("roundabout", "circular")
    oneway = tags.get("oneway", "yes" if is_ring else "no")
    sides = [f"cycleway{side}" for side in ("", ":left", ":right", ":both")]
    if any(tags.get(side, "").startswith("opposite") for side in sides):
        oneway = "no"
    oneway = tags.get("oneway:bicycle", oneway)
    return oneway not in ("-1", "reverse"), oneway not in ("yes", "true", "1")


def is_shut(tags: Tags, mode: Mode) -> bool:
    """Say whether a node is a gate or the like that this mode may not pass."""
    return "barrier" in tags and permission(tags, mode.access) is False


def is_tunnel(tags: Tags) -> bool:
    return tags.get("tunnel", "no") != "no" or tags.get("location") == "underground"


def is_on_the_ground(tags: Tags) -> bool:
    indoors = tags.get("indoor", "no") != "no" or tags.get("highway") == "corridor"
    return tags.get("bridge", "no") == "no" and not is_tunnel(tags) and not indoors


def is_square(tags: Tags) -> bool:
    """Say whether this is an area that may be crossed anywhere, such as a market place."""
    is_area = tags.get("area") == "yes" or tags.get("type") == "multipolygon"
    return is_area and tags.get("highway") in ("pedestrian", "footway") and is_on_the_ground(tags)


def is_pavement(tags: Tags) -> bool:
    return "sidewalk" in (tags.get("footway"), tags.get("cycleway"), tags.get("path"))


def feature_kind(tags: Tags) -> str | None:
    """Return what kind of thing on the ground this is, if it matters."""
    if is_tunnel(tags):
        return None
    if tags.get("building", "no") != "no":
        return "building"
    is_water = tags.get("natural") in ("water", "coastline") or tags.get("landuse") == "reservoir"
    if is_water or tags.get("waterway") in _WATERWAYS:
        return "water"
    if tags.get("railway") in _RAILWAYS:
        return "railway"
    if tags.get("landuse") in ("industrial", "port", "quarry") and "highway" not in tags:
        return "industry"
    return "main road" if tags.get("highway") in MAIN_ROADS else None


def storeys(tags: Tags, amid_industry: bool) -> float:
    """Return how many floors of a building hold people. Industry has few for its area."""
    kind = tags.get("building")
    if kind in _UNPEOPLED:
        return 0
    if kind in ("industrial", "warehouse", "hangar") or (amid_industry and kind == "yes"):
        return 0.25
    levels = tags.get("building:levels", "")
    return min(int(levels), 200) if levels.isdecimal() and len(levels) < 5 else 2


def name(tags: Tags) -> str:
    return tags.get("name") or tags.get("ref") or ""
