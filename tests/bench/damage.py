# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes an old map from a true one, by leaving roads out, inventing some and displacing others."""
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import cKDTree

Points = NDArray[np.float64]  # n x 2, metres


@dataclass(frozen=True)
class Way:
    points: Points
    tags: dict[str, str]
    is_invented: bool = False


@dataclass(frozen=True)
class Damage:
    left_out: float  # shares of the length
    invented: float
    km_a_patch: float  # of road, for each patch that lies off
    error_m: float  # of all lines


def length(points: Points) -> float:
    return float(np.hypot(*np.diff(points, axis=0).T).sum())


def resample(points: Points, step: float) -> Points:
    stations = np.r_[0, np.cumsum(np.hypot(*np.diff(points, axis=0).T))]
    even = np.linspace(0, stations[-1], int(stations[-1] / step) + 2)
    return np.column_stack([np.interp(even, stations, column) for column in points.T])


def index(ways: list[Way]) -> cKDTree:
    return cKDTree(np.vstack([resample(way.points, 1) for way in ways]))


def leave_out(ways: list[Way], share: float, random: np.random.Generator) -> list[Way]:
    """Whole lines: alone, or with their neighbours, as a new estate has several streets."""
    budget = share * sum(length(way.points) for way in ways)
    middles = np.array([way.points.mean(0) for way in ways])
    gone: set[int] = set()
    for first in random.permutation(len(ways)).tolist():
        radius = 90 if random.random() < 0.25 else 0
        run = set(np.flatnonzero(np.hypot(*(middles - middles[first]).T) <= radius).tolist()) - gone
        metres = sum(length(ways[k].points) for k in run)
        if metres <= budget:
            gone.update(run)
            budget -= metres
    return [way for k, way in enumerate(ways) if k not in gone]


def invent(ways: list[Way], real: cKDTree, share: float, random: np.random.Generator) -> list[Way]:
    """As long as the real ones, and as many links as dead ends, so that neither tells."""
    budget = share * sum(length(way.points) for way in ways)
    vertices = np.vstack([way.points for way in ways])
    hosts = [way for way in ways for _ in way.points]
    lengths = np.clip([length(way.points) for way in ways], 30, 300)
    made: list[Way] = []
    for _ in range(3000):
        start = int(random.integers(len(vertices)))
        heading, reach = random.uniform(0, 2 * np.pi), random.choice(lengths)
        end = vertices[start] + reach * np.array([np.cos(heading), np.sin(heading)])
        if len(made) % 2:
            end = vertices[np.argmin(np.hypot(*(vertices - end).T))]
        t = np.linspace(0, 1, 9)[:, None]
        chord = end - vertices[start]
        bow = random.normal(0, 0.3) * chord[::-1] * [-1, 1]
        points = vertices[start] + t * chord + t * (1 - t) * bow
        points[-1] = end
        inside = ((points >= real.mins) & (points <= real.maxes)).all()
        if inside and length(points) > 25 and (real.query(resample(points, 2))[0] > 8).mean() > 0.7:
            made.append(Way(points, {"highway": hosts[start].tags.get("highway", "")}, True))
            budget -= length(points)
        if budget < 0:
            break
    return made


def displace(ways: list[Way], damage: Damage, random: np.random.Generator) -> list[Way]:
    """One smooth field moves all lines, so that they stay joined."""
    points = np.vstack([resample(way.points, 10) for way in ways])
    count = max(1, round(len(points) / 100 / damage.km_a_patch))
    centres = points[random.integers(len(points), size=count)]
    radii, headings = random.uniform(50, 150, count), random.uniform(0, 2 * np.pi, count)
    shifts = random.uniform(5, 13, (count, 1)) * np.c_[np.cos(headings), np.sin(headings)]
    waves = random.normal(0, 2 * np.pi / 200, (2, 12))
    phases, heights = random.uniform(0, 2 * np.pi, 12), random.normal(0, 6 ** -0.5, (12, 2))

    def move(line: Points) -> Points:
        dense = np.vstack([resample(line[k:k + 2], 15)[:-1] for k in range(len(line) - 1)]
                          + [line[-1:]])
        distances = np.linalg.norm(dense[:, None] - centres, axis=2) / radii
        weights = np.clip(2 - 2 * distances, 0, 1)
        weights = weights ** 2 * (3 - 2 * weights)
        weights /= np.maximum(weights.sum(1, keepdims=True), 1)
        errors = damage.error_m * np.sin(dense @ waves + phases) @ heights
        moved: Points = (dense + weights @ shifts + errors).round(2)
        return moved

    return [replace(way, points=move(way.points)) for way in ways]


def make_old_map(ways: list[Way], every: list[Way], damage: Damage, seed: int) -> list[Way]:
    """An invented road lies on none of `every` way, whether this map holds such ways or not."""
    random = np.random.default_rng(seed)
    kept = leave_out(ways, damage.left_out, random)
    return displace(kept + invent(kept, index(every), damage.invented, random), damage, random)
