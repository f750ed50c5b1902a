# SPDX-License-Identifier: GPL-3.0-or-later
"""No output changes a file that an input consists of, and reading leaves nothing behind."""
import re
import shutil
import sqlite3
import subprocess
import unittest
from contextlib import closing

from osgeo import gdal

from common import CLI, Case, cli, demo, read


class Sources(Case):
    def layer(self, name, **options):
        gdal.VectorTranslate(str(self.folder / name), str(demo() / "old.gpkg"), **options)
        return self.folder / name

    def files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def assert_refused(self, out, *words):
        before = self.files()
        message = cli(*words, "--overwrite", "-o", self.folder / out, status=1).stderr
        self.assertIn("never written", message)
        self.assertEqual(self.files(), before)

    def test_a_shapefile_by_any_name(self):
        path = self.layer("roads.shp")
        (self.folder / "here").symlink_to(".")
        (self.folder / "other.dbf").hardlink_to(self.folder / "roads.dbf")
        for name in "outer", "inner":
            source = "inner.vrt" if name == "outer" else "roads.shp"
            (self.folder / f"{name}.vrt").write_text(
                '<OGRVRTDataSource><OGRVRTLayer name="roads"><SrcDataSource relativeToVRT="1">'
                f"{source}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>")
        for out in "roads.shp", "roads.SHP", "here/roads.shp", "other.shp":
            self.assert_refused(out, "export", path)
        for source in path.with_suffix(".dbf"), self.folder / "outer.vrt", f"{path}|layer=roads":
            self.assert_refused("roads.shp", "export", source)
        (self.folder / "other.dbf").unlink()
        self.assert_refused("roads.shp", "export", self.folder)

    def test_a_prj_that_a_table_has_or_would_gain(self):
        path = self.layer("town.csv", layerCreationOptions=["GEOMETRY=AS_WKT", "CREATE_CSVT=YES"])
        self.assert_refused("town.shp", "export", path)
        path.with_suffix(".prj").unlink()
        self.assert_refused("town.shp", "export", path)

    def test_the_sources_of_a_project(self):
        (self.folder / "tiles").mkdir()
        gdal.Translate(str(self.folder / "tiles/a.png"), str(demo() / "image.tif"), xRes=2, yRes=2)
        gdal.BuildVRT(str(self.folder / "image.vrt"), [str(self.folder / "tiles/a.png")])
        old, project = self.layer("old.shp"), self.folder / "work.gpkg"
        cli("revise", self.folder / "image.vrt", old, "--no-adapt", "-o", project)
        for out in "old.SHP", "tiles/a.png", "work.gpkg":
            self.assert_refused(out, "export", project)
        self.assert_refused("tiles/a.png", "export", old, "--image", self.folder / "tiles")

    def test_a_name_of_gdals_own(self):
        self.assert_refused("a.gpkg", "export", f"GPKG:{self.layer('a.gpkg')}")

    def test_another_files_parts_need_overwrite(self):
        (self.folder / "out.prj").write_text("mine")
        self.assertIn("out.prj: the file exists",
                      cli("export", demo() / "old.gpkg", "-o", self.folder / "out.shp",
                          status=1).stderr)
        cli("export", demo() / "old.gpkg", "--overwrite", "-o", self.folder / "out.SHP")
        self.assertEqual(len(read(self.folder / "out.SHP")), len(read(demo() / "old.gpkg")))

    def test_reading_leaves_nothing_beside_a_source(self):
        sources = [self.layer("a.gml", datasetCreationOptions=["XSISCHEMA=OFF"]),
                   self.layer("a.gpkg")]
        with closing(sqlite3.connect(sources[1])) as db:
            db.execute("PRAGMA journal_mode = WAL")
        before = self.files()
        for source in sources:
            cli("check", source)
        self.assertEqual(self.files(), before)

    @unittest.skipUnless(shutil.which("strace"), "it needs strace")
    def test_an_export_is_on_the_disk_before_it_has_its_name(self):
        def calls(name):
            words = [CLI, "export", demo() / "old.gpkg", "--overwrite", "-o", self.folder / name]
            subprocess.run(words, check=True, capture_output=True)
            traced = subprocess.run(["strace", "-fyz", "-e", "trace=/^(fsync|rename|unlink)",
                                     *words], capture_output=True, text=True, check=False)
            if traced.returncode:
                self.skipTest("strace cannot run here")
            found = re.findall(r"(fsync|rename|unlink)\w*\(.*[/<]([^/<>\"]+)[>\"]", traced.stderr)
            return [f"{call} {'folder' if file == self.folder.name else file}"
                    for call, file in found]

        self.assertEqual(calls("a.geojson"),
                         ["fsync a.geojson", "rename a.geojson", "fsync folder"])
        order = calls("a.shp")
        self.assertEqual([call.split()[0] for call in order[:10]], 5 * ["fsync"] + 5 * ["unlink"])
        self.assertEqual((order[5], order[10]), ("unlink a.shp", "fsync folder"))
        self.assertEqual(order[-3:], ["fsync folder", "rename a.shp", "fsync folder"])


if __name__ == "__main__":
    unittest.main()
