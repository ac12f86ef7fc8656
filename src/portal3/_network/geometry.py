"""The length of a new link, and so the time to cross it."""

from __future__ import annotations

import numpy as np

from portal3._arrays import Array
from portal3._errors import InputError, quoted
from portal3._network.model import Network, Settings

EARTH_RADIUS_KM = 6371.0088


def looks_like_degrees(network: Network) -> bool:
    """Say whether the coordinates fit the globe and either are named so or resemble a region.

    A planar grid tends to be whole numbers or to start near (0, 0), which on the globe is sea.
    """
    places = np.array(list(network.coordinates.values()))
    if (abs(places) > (180, 90)).any():
        return False
    low, high = places.min(axis=0), places.max(axis=0)
    offset = np.hypot(*np.clip(0, low, high))
    regional = (places % 1).any() and offset >= max(5, (high - low).max() / 2)
    return network.named_as_degrees or bool(regional)


class CrossingTimes:
    """Gives the time to cross between sites, and inf where the link would be too long."""

    def __init__(self, network: Network, settings: Settings, sites: list[int]) -> None:
        self._settings = settings
        if settings.speed is not None or settings.max_length is not None:
            self._x, self._y = _places(network, settings, sites).T.copy()

    def __call__(self, first: Array, second: Array) -> Array:
        times = self.time(first, second)
        if self._settings.max_length is None:
            return times
        # Rounding must not shut out a link of exactly the greatest length.
        too_long = self._length(first, second) > self._settings.max_length * (1 + 1e-12)
        return np.where(too_long, np.inf, times)

    def time(self, first: Array, second: Array) -> Array:
        """Return the crossing times, whatever the length."""
        if self._settings.speed is None:
            return np.full(np.broadcast(first, second).shape, self._settings.link_time)
        return self._settings.link_time + self._length(first, second) / self._settings.speed

    def _length(self, first: Array, second: Array) -> Array:
        x, y = self._x, self._y
        across, along = abs(x[first] - x[second]), abs(y[first] - y[second])
        if not self._settings.degrees:
            return np.asarray(np.sqrt(across * across + along * along))
        cosines = np.cos(np.radians(y[first])) * np.cos(np.radians(y[second]))
        haversine = (
            np.sin(along * (np.pi / 360)) ** 2 + cosines * np.sin(across * (np.pi / 360)) ** 2
        )
        return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))


def _places(network: Network, settings: Settings, sites: list[int]) -> Array:
    name, ids = network.coordinates_name, list(network.nodes)
    if not network.coordinates:
        asking = settings.name("speed" if settings.speed else "max_length")
        raise InputError(f"{asking} needs each node's x and y: give {settings.name('nodes')}")
    for site in sites:
        if site not in network.coordinates:
            raise InputError(f"{name}: node {quoted(ids[site])} has no coordinates")
        x, y = network.coordinates[site]
        if settings.degrees and (abs(x) > 360 or abs(y) > 90):
            raise InputError(
                f"{name}: node {quoted(ids[site])} is at ({x:g}, {y:g}), which is not a longitude "
                "and a latitude in degrees"
            )
    if settings.degrees is None and looks_like_degrees(network):
        raise InputError(
            f"{name}: the coordinates look like degrees; give {settings.name('degrees')} for "
            f"great-circle kilometres, or {settings.name('planar')} to take them as they are"
        )
    return np.array([network.coordinates[site] for site in sites]).reshape(-1, 2)
