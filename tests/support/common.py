# SPDX-License-Identifier: GPL-3.0-or-later
"""What the tests of the two programs share."""
import functools
import json
import math
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from osgeo import gdal, ogr

gdal.UseExceptions()
ogr.UseExceptions()

CLI = os.environ["ROADWRIGHT_CLI"]
SEED = int(os.environ.get("ROADWRIGHT_SEED", 1))  # of the tests that act at random
DATA = Path(os.environ.get("ROADWRIGHT_DATA", Path(__file__).parents[3] / "shared/data"))
_scratch = tempfile.TemporaryDirectory()
os.environ["XDG_CACHE_HOME"] = _scratch.name


def cli(*words, status=0, stdin=None, env=None):
    result = subprocess.run([CLI, *map(str, words)], capture_output=True, check=False,
                            input=stdin.encode() if isinstance(stdin, str) else stdin or b"",
                            env={**os.environ, **(env or {})})
    result.stdout, result.stderr = result.stdout.decode(), result.stderr.decode(errors="replace")
    assert result.returncode == status, (result.returncode, result.stderr)
    return result


def figures(*words, **options):
    return json.loads(cli(*words, "--json", **options).stdout)


@functools.cache
def demo():
    folder = Path(_scratch.name) / "demo"
    cli("demo", folder)
    return folder


def on_demo(x, y):
    """From metres east and north of the demo's south-west corner."""
    return 500000 + x, 5600000 + y


def read(path, layer=0):
    """Each feature's fields, with its vertices under "points"."""
    source = ogr.Open(str(path))
    rows = []
    for feature in source.GetLayer(layer):
        geometry = feature.GetGeometryRef()
        points = None
        if geometry:
            parts = ogr.ForceToMultiLineString(geometry.Clone())
            lines = parts if parts.GetGeometryName() == "MULTILINESTRING" else []
            points = [point[:2] for line in lines for point in line.GetPoints()]
        rows.append({**feature.items(), "points": points})
    return rows


def nearest(rows, point):
    """The distance from @point to the lines of @rows, the way that one runs there, and its row."""
    found = []
    for row in rows:
        for a, b in zip(row["points"], row["points"][1:]):
            length = math.dist(a, b)
            way = [(b[k] - a[k]) / length for k in (0, 1)]
            along = min(max(sum((point[k] - a[k]) * way[k] for k in (0, 1)), 0), length)
            found.append((math.dist(point, [a[k] + along * way[k] for k in (0, 1)]), way, row))
    return min(found, key=lambda entry: entry[0])


def ask(words, *seed_lines):
    """The answers of `trace` or `snake3d`."""
    requests = "".join(json.dumps({"type": "LineString", "coordinates": seeds}) + "\n"
                       for seeds in seed_lines)
    return [json.loads(line) for line in cli(*words, stdin=requests).stdout.splitlines()]


def write_geojson(path, features, crs="EPSG:32631"):
    path.write_text(json.dumps({
        "type": "FeatureCollection",
        "crs": {"type": "name", "properties": {"name": crs}},
        "features": [{"type": "Feature", "properties": values,
                      "geometry": {"type": "LineString", "coordinates": points}}
                     for values, points in features]}))
    return path


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
