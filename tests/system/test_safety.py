# SPDX-License-Identifier: GPL-3.0-or-later
"""Nothing is lost when the command line is killed, or a disk or another program gets in the way."""
import hashlib
import random
import resource
import sqlite3
import subprocess
import time
import unittest
from contextlib import closing

from osgeo import ogr

from common import CLI, SEED, Case, cli, demo, on_demo, read, write_geojson


def digest(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


class Safety(Case):
    def project(self):
        path = self.folder / "work.gpkg"
        cli("revise", demo() / "image.tif", demo() / "old.gpkg", "-o", path)
        return path

    def kill_repeatedly(self, times, words, check):
        """The moments crowd towards the end of a run, which is when it writes."""
        start, moments = time.monotonic(), random.Random(SEED)
        cli(*words)
        whole = time.monotonic() - start
        for _ in range(times):
            with subprocess.Popen([CLI, *map(str, words)], stdout=subprocess.DEVNULL,
                                  stderr=subprocess.DEVNULL) as process:
                time.sleep(whole * moments.random() ** 0.3)
                process.kill()
            check()

    def test_a_killed_export_leaves_the_old_output_or_the_new(self):
        roads = [({"name": f"Road {k}"}, [on_demo(k, 0), on_demo(k, 90)]) for k in range(1500)]
        source = write_geojson(self.folder / "many.geojson", roads)
        for name in "out.gpkg", "out.shp", "out.geojson", "out.fgb":
            out = self.folder / name
            self.kill_repeatedly(30, ["export", source, "--overwrite", "-o", out],
                                 lambda: self.assertTrue(
                                     out.suffix == ".shp" and not out.exists()
                                     or len(read(out)) == len(roads)))

    def test_a_killed_revision_leaves_a_whole_project(self):
        project = self.project()
        expected = read(project, "roads"), len(read(project, "suggestions"))
        self.kill_repeatedly(
            30, ["revise", demo() / "image.tif", demo() / "old.gpkg", "--overwrite", "-o", project],
            lambda: self.assertEqual((read(project, "roads"), len(read(project, "suggestions"))),
                                     expected))

    def test_a_full_disk_leaves_the_earlier_output(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (700, 700))
        for extension in "gpkg", "shp", "geojson", "fgb", "kml", "dxf", "csv", "pdf", "svg", "png":
            with self.subTest(extension):
                out = self.folder / f"out.{extension}"
                cli("export", demo() / "old.gpkg", "-o", out)
                before = {path: digest(path) for path in self.folder.iterdir()}
                result = subprocess.run([CLI, "export", demo() / "truth.gpkg", "--overwrite", "-o",
                                         out], preexec_fn=limit, capture_output=True, text=True)
                self.assertEqual(result.returncode, 1)
                self.assertIn(out.name, result.stderr)
                self.assertEqual({path: digest(path) for path in self.folder.iterdir()}, before)

    def test_a_folder_that_cannot_be_written(self):
        message = cli("export", demo() / "old.gpkg", "-o", "/proc/out.gpkg", status=1).stderr
        self.assertIn("/proc/out.gpkg: cannot be written", message)

    def test_a_project_that_another_program_has_edited(self):
        project = self.project()
        package = ogr.Open(str(project), update=1)
        layer = package.GetLayer("roads")
        layer.CreateField(ogr.FieldDefn("remark"))
        renamed, moved, new = layer.GetFeature(1), layer.GetFeature(2), ogr.Feature(
            layer.GetLayerDefn())
        renamed["name"] = "High Street"
        moved.geometry().SetPoint_2D(1, *on_demo(340, 300))
        new.SetGeometry(ogr.CreateGeometryFromWkt("LINESTRING (500010 5600010, 500090 5600020)"))
        layer.SetFeature(renamed), layer.SetFeature(moved), layer.CreateFeature(new)
        layer.DeleteFeature(5)
        package = None
        with closing(sqlite3.connect(project)) as db:
            db.execute("PRAGMA journal_mode = WAL")  # as QGIS leaves it

        cli("export", project, "-o", self.folder / "out.gpkg")
        self.assertEqual([(row["name"], row["status"]) for row in read(self.folder / "out.gpkg")],
                         [("High Street", "edited"), ("Church Street", "moved"),
                          ("Mill Lane", "unchanged"), ("Orchard Way", "unchanged"),
                          (None, "added")])


if __name__ == "__main__":
    unittest.main()
