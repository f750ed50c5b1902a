# SPDX-License-Identifier: GPL-3.0-or-later
"""Fits the weights of Revise's confidences, and writes src/jobs/revise/rw-confidence-weights.h.

Usage: fit_confidence.py BUILD [OPTION OF REVISE…]

It makes nearly right maps from the labels of the tiles that the starter's training held back. It
revises each, and fits a logistic regression of whether a change was wanted on its measures.
"""
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr
from scipy.optimize import minimize
from scipy.special import expit

import reference
from damage import Damage, Points, Way, displace, index, invent, make_old_map, resample

HEADER = Path(__file__).resolve().parents[2] / "src/jobs/revise/rw-confidence-weights.h"
STREETS = "motorway trunk primary secondary tertiary unclassified residential living_street".split()
LESSER = "service track path footway cycleway pedestrian steps bridleway".split()
RIGHT_M = 5.0
SHRINKING = 0.3  # of the weights towards zero, as a Gaussian prior's precision

GOOD = Damage(left_out=0.04, invented=0.005, km_a_patch=12, error_m=0)
FAIR = Damage(left_out=0.12, invented=0.02, km_a_patch=6, error_m=0.3)
STALE = Damage(left_out=0.2, invented=0.05, km_a_patch=10, error_m=0)  # accurate, but old
POOR = Damage(left_out=0.2, invented=0.05, km_a_patch=1.2, error_m=1.5)

# The sign that each term's weight must have, in the order of rw-confidence.c; "?" is free. Without
# them, a quirk of these few tiles could make a railway speak for a road.
SIGNS = {"novelty": "?++?+++-+--+", "candidate": "?++?+++-+--+", "displacement": "?+++-++",
         "absence": "?+-++-++-"}
BOUNDS = {"?": (None, None), "+": (0, None), "-": (None, 0)}


@dataclass(frozen=True)
class Trial:
    tile: Path
    damage: Damage
    content: str  # "streets", "all", "all without classes" or "candidates"
    seed: int


@dataclass(frozen=True)
class Sample:
    regression: str
    source: str
    terms: list[float]
    wanted: bool


def held_back() -> list[Path]:
    """As rw-corpus.c and build-aux/train-starter choose them."""
    tiles = sorted((reference.DATA / "regions/namie").iterdir())
    for source in "training", "regions/massachusetts", "regions/pardubice", "regions/dubai":
        tiles += sorted((reference.DATA / source).iterdir())[4::8]
    return tiles


def list_trials() -> list[Trial]:
    trials: list[Trial] = []
    for tile in held_back():
        kinds = [(damage, "streets") for damage in (GOOD, FAIR, STALE, POOR)]
        kinds += [(FAIR, "candidates")]
        if (tile / "ways.geojson").exists():
            kinds += [(FAIR, "streets"), (GOOD, "all"), (FAIR, "all"),
                      (FAIR, "all without classes")]
        trials += [Trial(tile, *kind, len(trials) + k) for k, kind in enumerate(kinds)]
    return trials


def read_ways(tile: Path) -> list[Way]:
    name = "ways.geojson" if (tile / "ways.geojson").exists() else "truth.geojson"
    source = ogr.Open(str(tile / name))
    return [Way(np.array(part.GetPoints())[:, :2],
                {key: value for key, value in row.items().items()
                 if key in ("highway", "bridge", "tunnel") and value})
            for row in source.GetLayer(0)
            for part in ogr.ForceToMultiLineString(row.geometry().Clone())]


def write_ways(path: Path, ways: list[Way], image: Path, classes: bool) -> None:
    code = gdal.Open(str(image)).GetSpatialRef().GetAuthorityCode(None)
    features = [{"type": "Feature", "properties": way.tags | ({} if classes else {"highway": ""}),
                 "geometry": {"type": "LineString", "coordinates": way.points.tolist()}}
                for way in ways]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features,
                                "crs": {"type": "name", "properties": {"name": f"EPSG:{code}"}}}))


def revise(trial: Trial, ways: list[Way], old: list[Way], command: list[str]) -> list[str]:
    """The messages with the measures."""
    image = trial.tile / "image.tif"
    with tempfile.TemporaryDirectory() as name:
        folder, options = Path(name), ["--no-adapt", "--no-shift"]
        write_ways(folder / "old.geojson", old, image, trial.content != "all without classes")
        if trial.content == "candidates":
            random = np.random.default_rng(trial.seed)
            lines = ways + invent(ways, index(read_ways(trial.tile)), 0.1, random)
            write_ways(folder / "lines.geojson", displace(lines, POOR, random), image,
                       trial.seed % 2 == 0)
            options += ["--candidates", str(folder / "lines.geojson")]
        printed = subprocess.run(
            [command[0], "revise", image, folder / "old.geojson", *options, *command[1:], "-o",
             folder / "out.gpkg"], check=True, capture_output=True, text=True,
            env={**os.environ, "G_MESSAGES_DEBUG": "roadwright-measures", "XDG_CACHE_HOME": name,
                 "ROADWRIGHT_THREADS": "1"})
    return [line for line in (printed.stdout + printed.stderr).splitlines()
            if "roadwright-measures" in line]


def run(trial: Trial, command: list[str]) -> list[Sample]:
    every = read_ways(trial.tile)
    held = STREETS + [""] + LESSER * trial.content.startswith("all")
    ways = [way for way in every if way.tags.get("highway", "").removesuffix("_link") in held]
    if len(ways) < 5:
        return []
    old = make_old_map(ways, every, trial.damage, trial.seed)
    true, mapped = index(ways), index(old)
    real = index([way for way in old if not way.is_invented])

    def is_wanted(regression: str, lines: list[Points]) -> bool:
        if regression == "displacement":
            before, after = (float(true.query(points)[0].mean()) for points in lines)
            return before > 3 and after < before - 2
        if regression == "absence":  # a road that is only displaced is to be moved, not removed
            return bool((real.query(resample(lines[0], 2))[0] > 1).mean() > 0.5)
        distances, nearest = true.query(resample(lines[0], 2))
        lacking = mapped.query(true.data[nearest])[0] > 3
        return bool(((distances < RIGHT_M) & lacking).mean() > 0.5)

    samples = []
    for message in revise(trial, ways, old, command):
        _, regression, terms, *texts = (part.strip() for part in message.split("|"))
        lines = [np.array(text.split(), float).reshape(-1, 2) for text in texts]
        if (regression == "candidate") == (trial.content == "candidates"):
            samples.append(Sample(regression, trial.tile.parent.name,
                                  list(map(float, terms.split())), is_wanted(regression, lines)))
    return samples


def fit(samples: list[Sample]) -> Points:
    """Sources differ much in size, so each counts by the root of its number of samples."""
    terms, wanted = np.array([s.terms for s in samples]), np.array([s.wanted for s in samples])
    sizes = Counter(sample.source for sample in samples)
    say = np.array([sizes[sample.source] ** -0.5 for sample in samples])
    say /= say.mean()

    def loss(weights: Points) -> tuple[float, Points]:
        logits, shrunk = terms @ weights, SHRINKING * np.r_[0, weights[1:]]
        return (float(say @ (np.logaddexp(0, logits) - wanted * logits) + shrunk @ weights / 2),
                terms.T @ (say * (expit(logits) - wanted)) + shrunk)

    bounds = [BOUNDS[sign] for sign in SIGNS[samples[0].regression]]
    weights: Points = minimize(loss, np.zeros(len(bounds)), jac=True, bounds=bounds).x
    stated = expit(terms @ weights)
    for low, high in (0.9, 1.01), (0.5, 0.9), (0.1, 0.5), (0, 0.1):
        chosen = (stated >= low) & (stated < high)
        if chosen.any():
            print(f"{samples[0].regression:13} from {low:3}: {chosen.sum():5}, stated "
                  f"{stated[chosen].mean():.2f}, wanted {wanted[chosen].mean():.2f}")
    return weights


def write_header(samples: list[Sample]) -> None:
    rows = []
    for name in SIGNS:
        weights = fit([sample for sample in samples if sample.regression == name])
        rows.append(f"static const double {name.upper()}_WEIGHTS[] = {{\n  "
                    + ", ".join(f"{weight:.3f}" for weight in weights) + ",\n};\n")
    HEADER.write_text(
        "/* SPDX-License-Identifier: GPL-3.0-or-later */\n"
        "/* Written by tests/bench/fit_confidence.py, for the terms in rw-confidence.c. */\n"
        "#pragma once\n\n/* clang-format off */\n" + "".join(rows) + "/* clang-format on */\n")


def main(build: str, *options: str) -> None:
    reference.require()
    command = [reference.cli(build), *options]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = list(pool.map(lambda trial: run(trial, command), list_trials()))
    write_header([sample for samples in runs for sample in samples])


if __name__ == "__main__":
    main(*sys.argv[1:])
