# SPDX-License-Identifier: GPL-3.0-or-later
"""The window with an office's files and habits."""
import resource
import subprocess
import time
import unittest

from osgeo import gdal

from common import cli, demo, figures, on_demo, read, write_geojson
from driver import Window, WindowCase


class Office(WindowCase):
    def answer(self, window, text):
        window.wait_for_title("How to Read")
        window.type(text)
        window.keys("Return")
        time.sleep(0.5)

    def test_ambiguous_files_are_asked_about(self):
        picture, layers = self.folder / "ortho.jpg", self.folder / "base.gpkg"
        gdal.Translate(str(picture), str(demo() / "image.tif"), creationOptions=["WORLDFILE=YES"])
        picture.with_suffix(".jpg.aux.xml").unlink()
        gdal.VectorTranslate(str(layers), str(demo() / "truth.gpkg"), layerName="rivers")
        gdal.VectorTranslate(str(layers), str(demo() / "old.gpkg"), layerName="streets",
                             accessMode="update")
        window = Window(self.screen, self.folder, self.folder / "work.gpkg", layers, picture)
        self.addCleanup(window.kill)
        self.answer(window, "EPSG:32631")
        self.answer(window, "streets")
        window.wait_for_title("work.gpkg")
        self.assertEqual(window.count("roads"), 5)
        window.keys("ctrl+b")
        self.answer(window, "3,2,1")
        window.wait_for(lambda: "crs=EPSG:32631|bands=3,2,1" in window.setting("imagery"),
                        "the bands")

    def test_tiles_overviews_and_a_swipe(self):
        tiles = [self.folder / f"{k}.tif" for k in range(2)]
        for k, tile in enumerate(tiles):
            gdal.Translate(str(tile), str(demo() / "image.tif"), srcWin=[900 * k, 0, 900, 1200])
        window = self.start(*tiles, demo() / "old.gpkg")
        self.assertIn("0.tif|with=1.tif", window.setting("imagery"))
        window.keys("ctrl+shift+b")
        window.wait_for(lambda: "work-imagery.vrt" in window.setting("imagery"), "overviews")
        whole = gdal.Open(str(self.folder / "work-imagery.vrt"))
        self.assertEqual(whole.RasterXSize, 1800)
        self.assertGreater(whole.GetRasterBand(1).GetOverview(1).ReadAsArray().std(), 5)

        window.wait_for_title("work.gpkg")
        window.keys("ctrl+d")
        window.choose_file("Another Date", tiles[1])
        window.wait_for(lambda: "1.tif" in window.setting("other-imagery"), "the swipe")

    def test_the_table_finds_a_road_and_a_new_one_continues_it(self):
        values = {"name": "<b>Lane & Co", "highway": "track", "road_id": 7}
        old = write_geojson(self.folder / "old.geojson", [
            ({"name": "Other"}, [on_demo(100, 400), on_demo(300, 400)]),
            (values, [on_demo(100, 100), on_demo(300, 100)])])
        window = self.start_demo(old)
        window.keys("l")
        window.click(on_demo(300, 100), on_demo(400, 110))
        window.keys("Return", "i", "v")
        window.wait_for_count("roads", "highway = 'track' AND road_id IS NULL", 1)

        window.keys("ctrl+t")
        window.type("oth")
        window.keys("Return", "ctrl+w")
        window.wait_for_title("work.gpkg")
        window.keys("Delete")
        window.wait_for_count("removed", "name = 'Other'", 1)
        self.assertNotIn("markup", window.log.read_text())

    def test_a_large_table_follows_edits(self):
        old = write_geojson(self.folder / "old.geojson", [
            ({"name": f"Road {k}x"}, [on_demo(k % 80 * 10, k // 80 * 8),
                                      on_demo(k % 80 * 10 + 5, k // 80 * 8)]) for k in range(5200)])
        window = self.start(old)
        window.keys("ctrl+t")
        window.type("road 4321x")
        window.keys("Return")
        window.shoot("a-large-table")
        time.sleep(1)  # a worker searches
        self.screen.xdotool("mousemove", 300, 200, "click", 2)  # the canvas takes the keys
        window.keys("Delete")
        window.wait_for_count("removed", "name = 'Road 4321x'", 1)
        window.keys("ctrl+z")
        window.wait_for_count("removed", "1", 0)
        self.assertEqual(window.log.read_text().count("CRITICAL"), 0)

    def test_a_sheet_is_printed_and_exported(self):
        settings = self.folder / "CONFIG/gtk-3.0/settings.ini"
        settings.parent.mkdir(parents=True)
        settings.write_text("[Settings]\ngtk-print-backends=file\n")
        window = self.start(demo() / "old.gpkg", demo() / "image.tif", cwd=self.folder)
        window.save_as("ctrl+e", "Export", self.folder / "sheet.png")
        window.wait_for_title("work.gpkg")
        window.open_dialog("ctrl+p", "Print")
        window.keys("Tab", "Down", "alt+p")

        def printed():
            return "".join(subprocess.run(["pdftotext", pdf, "-"], capture_output=True,
                                          text=True).stdout for pdf in self.folder.glob("*.pdf"))
        window.wait_for(lambda: "Scale 1 :" in printed(), "the print")

    def test_a_locale_with_decimal_commas(self):
        subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", self.folder / "de_DE.UTF-8"],
                       check=True)
        german = {"LOCPATH": str(self.folder), "LC_ALL": "de_DE.UTF-8", "LANGUAGE": "en"}
        old = write_geojson(self.folder / "old.geojson", [
            ({"lanes": 1.5}, [on_demo(100.25, 100.5), on_demo(300.125, 100)])])
        window = self.start(old, demo() / "image.tif", env=german)
        window.locate()
        window.keys("l")
        window.click(on_demo(300, 100), on_demo(400, 110))
        window.keys("Return", "v")
        window.wait_for_count("roads", "status = 'added'", 1)
        window.click(on_demo(150, 100))
        time.sleep(0.5)
        window.click_pixel(1280, 180)
        window.keys("ctrl+a")
        window.type("2,5")
        window.keys("Return")
        window.wait_for_count("roads", "lanes = 2.5", 1)
        window.keys("ctrl+z")
        for name in "out.geojson", "out.kml", "out.shp", "out.osm":
            window.save_as("ctrl+e", "Export", self.folder / name)
            window.wait_for_title("work.gpkg")
            cli("export", window.project, "-o", self.folder / f"plain-{name}")
            if name.endswith(".osm"):
                self.assertEqual((self.folder / name).read_text(),
                                 (self.folder / f"plain-{name}").read_text())
            else:
                self.assertEqual(read(self.folder / name), read(self.folder / f"plain-{name}"))
        kept = read(self.folder / "out.geojson")[0]
        self.assertEqual((kept["lanes"], kept["points"]), (1.5, read(old)[0]["points"]))
        words = "compare", old, self.folder / "out.shp", "--buffer", "2.5"
        self.assertEqual(figures(*words, env=german), figures(*words))

    def test_an_edit_that_the_disk_refuses_is_not_made(self):
        window = self.start_demo()
        before = read(window.project, "roads")
        resource.prlimit(window.process.pid, resource.RLIMIT_FSIZE, (1, resource.RLIM_INFINITY))
        window.click(on_demo(850, 510))
        window.keys("Delete")
        time.sleep(1)
        resource.prlimit(window.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        self.assertEqual(read(window.project, "roads"), before)
        window.keys("Escape")
        window.click(on_demo(850, 510))  # it is still there to be deleted
        window.keys("Delete")
        window.wait_for_count("removed", "name = 'Quarry Track'", 1)


if __name__ == "__main__":
    unittest.main()
