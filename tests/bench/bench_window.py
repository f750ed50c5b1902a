# SPDX-License-Identifier: GPL-3.0-or-later
"""The window on a county: frames, redraws beside QGIS's, and edits beside those of a small map."""
import os
import statistics
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

import county
from reference import report

SIDE, ROADS, FEW_ROADS = 50000, 200000, 2000
Figures = dict[str, list[list[str]]]


def drive(build: str, folder: Path, *words: object) -> Figures:
    env = {**os.environ, "GSETTINGS_BACKEND": "memory", "NO_AT_BRIDGE": "1", "GDK_BACKEND": "x11",
           **{f"XDG_{kind}_HOME": str(folder / kind) for kind in ("DATA", "CONFIG", "CACHE")}}
    output = subprocess.check_output(
        ["xvfb-run", "-a", "-s", "-screen 0 1366x768x24", f"{build}/tests/bench/bench-window",
         *map(str, words)], env=env, text=True)
    figures = defaultdict(list)
    for name, *values in map(str.split, output.splitlines()):
        figures[name].append(values)
    return figures


def median(figures: Figures, name: str) -> float:
    return statistics.median(float(row[0]) for row in figures[name])


def smoothness(figures: Figures) -> None:
    for name, *frames in figures["frames"]:
        report(f"pan and zoom, {name}: 95 % of frames",
               1000 * float(np.percentile(list(map(float, frames)), 95)), "ms", "at 60 Hz", 16.7)
    for job, seconds in figures["hold"]:
        report(f"{job}: longest hold of the main loop", 1000 * float(seconds), "ms", "budget", 50)


def redraws(figures: Figures, off_screen: Figures, image: Path, roads: Path) -> None:
    views = "".join(" ".join(row[3:]) + "\n" for row in figures["redraw"])
    theirs = subprocess.run([sys.executable, Path(__file__).with_name("qgis_redraw.py"), image,
                             roads], input=views, text=True, capture_output=True, check=True).stdout
    pairs = defaultdict(list)
    for row, off, line in zip(figures["redraw"], off_screen["redraw"], theirs.splitlines(),
                              strict=True):
        pairs[row[0]].append([1000 * float(time) for time in (*row[1:3], off[1], *line.split())])
    for what, columns in (("full redraw", [1, 4]), ("first sight off screen", [2, 3]),
                          ("first sight on screen", [0, 3])):
        for scale, times in pairs.items():
            ours, peer = np.median(times, axis=0)[columns]
            report(f"{what} at {scale} m a pixel", ours, "ms", "QGIS", peer)


def main(build: str, folder: Path) -> None:
    image, roads = county.write(folder / "window", SIDE, ROADS)
    few = county.write_roads(folder / "few.gpkg", SIDE, FEW_ROADS)
    large, small = folder / "large.gpkg", folder / "small.gpkg"
    first = drive(build, folder, large, image, roads)
    drive(build, folder, small, image, few)

    view = drive(build, folder, large, "view")
    for what, figures in ("new files", first), ("a project", view):
        report(f"from opening {what} to the imagery", median(figures, "imagery"), "s",
               "to the roads too", median(figures, "map"))
    smoothness(view)
    redraws(view, drive(build, folder, large, "off-screen"), image, roads)

    many, some = (drive(build, folder, project, "edits") for project in (large, small))
    for name, what in ("snap", "snapping"), ("edit", "an edit, with its save"), ("undo", "undo"):
        report(what, 1000 * median(many, name), "ms", "2,000 roads", 1000 * median(some, name))
    for step in "jobs", "review":
        figures = drive(build, folder, large, step)
        del figures["hold"][0]  # opening, which has been reported
        smoothness(figures)
