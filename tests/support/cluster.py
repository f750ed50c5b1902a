# SPDX-License-Identifier: GPL-3.0-or-later
"""What the tests of a revision in parts share."""
import functools
import os
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from osgeo import gdal

from common import CLI, cli, demo, on_demo, read, write_geojson

RECIPES = Path(__file__).parents[2] / "build-aux/recipes"
SHEET_M = 3200
_scratch = tempfile.TemporaryDirectory()

# Stands in for the program, and kills the first run of part 2 once that has finished a tile.
KILLER = """#!{python}
import os, pathlib, subprocess, sys, time
command, mark = [{cli!r}, *sys.argv[1:]], pathlib.Path({mark!r})
if "2/2" not in command:
    os.execv(command[0], command)
if mark.exists():
    sys.exit(subprocess.run(command, stderr=mark.open("w")).returncode)
mark.touch()
part = subprocess.Popen(command, env={{**os.environ, "ROADWRIGHT_THREADS": "1"}})
journals = pathlib.Path(os.environ["XDG_CACHE_HOME"], "roadwright/unfinished")
while part.poll() is None and not any(path.stat().st_size for path in journals.glob("*")):
    time.sleep(0.01)
part.kill()
os.kill(os.getpid(), 9)
"""


@functools.cache
def sheet():
    """The demo over and over, with its old map: four tiles, which cut its new roads."""
    folder, old, roads = Path(_scratch.name), read(demo() / "old.gpkg"), []
    image = gdal.Translate("", str(demo() / "image.tif"), format="MEM", xRes=1, yRes=1,
                           resampleAlg="average")
    left, _, _, top, _, _ = image.GetGeoTransform()
    (folder / "tiles").mkdir()
    for k in range(4):
        east = k * image.RasterXSize
        image.SetGeoTransform((left + east, 1, 0, top, 0, -1))
        gdal.Translate(str(folder / f"tiles/{k}.tif"), image,
                       srcWin=[0, 0, min(image.RasterXSize, SHEET_M - east), image.RasterYSize])
        roads += [({"name": row["name"]}, [(x + east, y) for x, y in row["points"]]) for row in old]
    roads.append(({"name": "Long"}, [on_demo(10, 10), on_demo(SHEET_M - 10, 12)]))
    return folder / "tiles", write_geojson(folder / "old map.geojson", roads)


@functools.cache
def single_run():
    path = Path(_scratch.name) / "single.gpkg"
    cli("revise", *sheet(), "-o", path)
    return path


def contents(project):
    """All its rows, byte for byte, but for paths that count from where it is."""
    with closing(sqlite3.connect(project)) as db:
        return [db.execute(f"SELECT * FROM {table}").fetchall()
                for table in ("roads", "removed", "original", "suggestions")] + db.execute(
            "SELECT key, value FROM roadwright_settings WHERE key NOT LIKE '%relative-path'"
        ).fetchall()


def with_killer(folder):
    """An environment for a recipe, and the file that gets what the second try prints."""
    killer, mark = folder / "killer", folder / "second try"
    killer.write_text(KILLER.format(python=sys.executable, cli=CLI, mark=str(mark)))
    killer.chmod(0o755)
    return {**os.environ, "ROADWRIGHT_CLI": str(killer), "XDG_CACHE_HOME": str(folder)}, mark
