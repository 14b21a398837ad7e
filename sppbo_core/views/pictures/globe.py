"""Flat maps of places on the globe. A place is (longitude, latitude), in degrees."""

from dataclasses import dataclass

import numpy as np

from ...problems import TSP, metrics

_REGION = 60  # degrees from the middle; no flat map of anything wider has true shapes


def is_geographic(tsp: TSP) -> bool:
    """Whether the distances are kilometres over the globe, to within TSPLIB's rounding."""
    if tsp.coordinates is None or np.abs(tsp.coordinates[:, 1]).max() > 90:
        return False
    points = tsp.coordinates[:, ::-1]
    km = metrics.great_circle(points[0], points.T)
    return bool(km.any()) and np.allclose(tsp.distances[0], km, rtol=0.01, atol=1)


@dataclass(frozen=True)
class RegionMap:
    """The azimuthal equidistant projection: each distance and direction from the middle is true."""

    longitude: float
    latitude: float

    def flat(self, places: np.ndarray) -> np.ndarray:
        east, north, up = self._axes() @ _in_space(places).T
        angle = np.degrees(np.arctan2(np.hypot(east, north), up))
        bearing = np.arctan2(east, north)
        return np.column_stack([angle * np.sin(bearing), angle * np.cos(bearing)])

    def place_at(self, x: float, y: float) -> list[float]:
        angle, bearing = np.radians(np.hypot(x, y)), np.arctan2(x, y)
        east, north = np.sin(angle) * np.sin(bearing), np.sin(angle) * np.cos(bearing)
        return _on_the_globe(np.array([east, north, np.cos(angle)]) @ self._axes())

    def _axes(self) -> np.ndarray:
        """The directions east, north and up, as seen from the middle."""
        east = self.longitude + 90, 0
        north = self.longitude, self.latitude + 90
        return _in_space(np.array([east, north, (self.longitude, self.latitude)]))


@dataclass(frozen=True)
class WorldMap:
    """Longitude across and latitude upwards, from the longitude `west` once round the globe."""

    west: float

    def flat(self, places: np.ndarray) -> np.ndarray:
        return np.column_stack([(places[:, 0] - self.west) % 360, places[:, 1]])

    def place_at(self, x: float, y: float) -> list[float]:
        return [(self.west + x + 180) % 360 - 180, min(max(y, -90), 90)]


FlatMap = RegionMap | WorldMap


def map_for(places: np.ndarray) -> FlatMap:
    region = RegionMap(*_on_the_globe(_in_space(places).mean(axis=0)))
    if np.linalg.norm(region.flat(places), axis=1).max() <= _REGION:
        return region
    # The edge of the map goes through the widest gap between the places.
    longitudes = np.sort(places[:, 0] % 360)
    gaps = np.diff(longitudes, append=longitudes[0] + 360)
    return WorldMap(float(longitudes[gaps.argmax()] + gaps.max() / 2))


def _in_space(places: np.ndarray) -> np.ndarray:
    """As points on a sphere of radius 1."""
    longitude, latitude = np.radians(places).T
    x, y = np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude)
    return np.column_stack([x, y, np.sin(latitude)])


def _on_the_globe(point: np.ndarray) -> list[float]:
    x, y, z = point
    return np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))]).tolist()
