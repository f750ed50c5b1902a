# SPDX-License-Identifier: GPL-3.0-or-later
"""Revise on 100 times a scene's area: its rate, its use of two cores, its stages and its seams."""
import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr

import county
import reference
from reference import report

SHEET_M = 15130  # ten scenes and a little, so that tiles do not repeat as the scene does
BLOCK_M = 1024
NEAR_M = 8


def run(build: str, image: Path, roads: Path, threads: int) -> tuple[float, float, str]:
    """Its seconds, megabytes and log."""
    env = {**os.environ, "ROADWRIGHT_THREADS": str(threads), "G_MESSAGES_DEBUG": "all",
           "XDG_CACHE_HOME": str(image.parent)}
    done = subprocess.run(["/usr/bin/time", "-f", "%e %M", reference.cli(build), "revise", image,
                           roads, "--accept", "--overwrite", "-o", image.with_name("out.gpkg")],
                          env=env, capture_output=True, text=True, check=True)
    seconds, kilobytes = map(float, done.stderr.split()[-2:])
    return seconds, kilobytes / 1024, done.stdout


def is_near(offsets: Any, spacing: float) -> Any:
    return np.abs((offsets + spacing / 2) % spacing - spacing / 2) < NEAR_M


def seams(image: Path) -> None:
    """A seam would show as loose ends of new roads along the edges of the tiles."""
    raster, package = gdal.Open(str(image)), ogr.Open(str(image.with_name("out.gpkg")))
    left, _, _, top, _, _ = raster.GetGeoTransform()
    lines = [(road["status"], road.geometry().GetPoints()) for road in package.GetLayer(0)]
    uses: dict[tuple[float, ...], int] = {}
    for point in (point for _, line in lines for point in line):
        uses[point] = uses.get(point, 0) + 1
    loose = np.array([end for status, line in lines for end in (line[0], line[-1])
                      if status == "added" and uses[end] == 1])
    side = raster.RasterXSize
    block = side / -(-side // BLOCK_M)
    offsets = np.abs(loose - (left, top))

    def count(phase: float) -> int:
        """Leaves out the lines where the scene is mirrored, at which roads do end."""
        return int((is_near(offsets - phase, block) & ~is_near(offsets, county.SCENE_M)).sum())

    report(f"loose ends of new roads within {NEAR_M} m of a tile's edge", count(0), "",
           "of lines elsewhere", float(np.mean([count(block * k / 40) for k in range(2, 39)])))


def ceiling(build: str, folder: Path) -> None:
    """What two cores give on this machine to work that shares nothing."""
    scenes = [county.write(folder / name, 2 * county.SCENE_M) for name in ("first", "second")]
    alone = run(build, *scenes[0], 1)[0]
    with ThreadPoolExecutor() as pool:
        together = list(pool.map(lambda scene: run(build, scene[0], scene[1], 1)[0], scenes))
    alone = (alone + run(build, *scenes[1], 1)[0]) / 2
    report("two separate one-core runs at once", sum(60 / seconds for seconds in together),
           "a minute", "one at a time", 60 / alone)


def main(build: str, folder: Path) -> None:
    scene = county.write(folder / "scene", county.SCENE_M)
    sheet = county.write(folder / "sheet", SHEET_M)
    scene_km2 = (county.SCENE_M / 1000) ** 2
    sheet_km2 = (SHEET_M / 1000) ** 2

    small, one, two = run(build, *scene, 2), run(build, *sheet, 1), run(build, *sheet, 2)
    report(f"revise, {sheet_km2:.0f} km² on two cores", 3600 * sheet_km2 / two[0], "km²/h",
           "one core", 3600 * sheet_km2 / one[0])
    report("revise, a km² of it", two[0] / sheet_km2, "s", "of one scene", small[0] / scene_km2)
    report("revise, its peak memory", two[1], "MB", "of one scene", small[1])
    stages = {name: float(seconds) for name, seconds in re.findall(r"stage (.*): (\S+) s", two[2])}
    report("revise, processor time", sum(stages.values()), "s", "time taken", two[0])
    ceiling(build, folder)
    for name, seconds in sorted(stages.items(), key=lambda stage: -stage[1]):
        report(f"revise, processor time for {name}", seconds, "s", "all", sum(stages.values()))
    seams(sheet[0])
