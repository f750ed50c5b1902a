# SPDX-License-Identifier: GPL-3.0-or-later
"""The window, under Xvfb."""
import math
import time
import unittest

from osgeo import gdal

from common import cli, demo, figures, on_demo, read, write_geojson
from driver import WindowCase

OPEN = "decision = 'open' AND \"group\" = 'wanted'"
MOVED_AT_JUNCTION = "status = 'moved' AND name IN ('Church Street', 'Orchard Way')"


class MainWindow(WindowCase):
    def test_trace_extract_edit_be_killed_and_export(self):
        source = (demo() / "old.gpkg").read_bytes()
        window = self.start_demo()
        window.keys("t")
        window.click(on_demo(358, 500), on_demo(395, 494))
        window.keys("Return")
        window.wait_for_count("roads", "origin = 'track'", 1)
        window.keys("s")
        window.click(on_demo(245, 298), on_demo(140, 130))
        window.keys("Return")
        window.wait_for_count("roads", "origin = 'snake'", 1)
        window.keys("e")
        window.drag(on_demo(440, 260), on_demo(970, 40))
        window.wait_for(lambda: window.count("roads", "origin = 'phase-field'"), "the extraction")

        before = window.road("Church Street")["points"]
        junction = window.road("Orchard Way")["points"][0]
        window.keys("v")
        window.click(junction)
        time.sleep(0.5)  # or the drag would start with a double click
        window.drag(junction, on_demo(290, 480))
        window.wait_for_count("roads", MOVED_AT_JUNCTION, 2)
        moved = window.road("Orchard Way")["points"][0]
        self.assertLess(math.dist(moved, on_demo(290, 480)), 2)
        self.assertIn(moved, window.road("Church Street")["points"])
        window.keys("ctrl+z")
        window.wait_for_count("roads", MOVED_AT_JUNCTION, 0)
        self.assertEqual(window.road("Church Street")["points"], before)

        window.keys("Escape")
        window.click(on_demo(850, 510))
        window.keys("Delete", "l")
        window.click(on_demo(50, 50), on_demo(150, 30))
        unfinished = window.wait_for(window.draft, "a line")
        shown = read(window.project, "roads")
        window.kill()

        window = self.start()
        self.assertEqual((read(window.project, "roads"), window.draft()), (shown, unfinished))
        window.keys("Escape")
        window.wait_for(lambda: not window.draft(), "the line to go")
        out = self.folder / "revised.shp"
        window.save_as("ctrl+e", "Export", out)
        self.assertCountEqual([(row["name"], row["points"]) for row in read(out)],
                              [(row["name"], row["points"]) for row in shown])
        self.assertNotIn("Quarry Track", [row["name"] for row in read(out)])
        self.assertGreater(figures("compare", out, demo() / "truth.gpkg")["completeness"], 0.85)
        self.assertEqual((demo() / "old.gpkg").read_bytes(), source)

    def test_review(self):
        window = self.start_demo()
        window.keys("F5")
        time.sleep(0.5)
        window.click_pixel(1295, 150)  # the best first
        window.keys("ctrl+r")
        window.wait_for(lambda: window.count("roads", "verdict = 'confirmed'"), "the verdicts")
        kinds = [kind for kind, in window.query(
            f"SELECT kind FROM suggestions WHERE {OPEN} ORDER BY confidence DESC, fid")]
        self.assertEqual((kinds.count("move"), kinds.count("remove")), (1, 1))

        window.keys("n", "n", "p", "d")
        window.wait_for_count("suggestions", "decision = 'dismissed'", 1)
        window.keys("ctrl+z", "Escape", "n")
        window.wait_for_count("suggestions", OPEN, len(kinds))
        for left in reversed(range(len(kinds))):  # each decision ranks the rest again
            window.keys("a")
            window.wait_for_count("suggestions", OPEN, left)
            if window.count("removed"):
                window.keys("ctrl+z", "d")
                window.wait_for_count("suggestions", "decision = 'dismissed'", 1)
        self.assertEqual(window.road("Mill Lane")["status"], "moved")
        self.assertEqual(window.count("removed"), 0)
        window.kill()

        again = figures("revise", demo() / "image.tif", window.project,
                        "-o", self.folder / "again.gpkg")
        self.assertEqual((again["removals"], again["moves"]), (0, 0))
        totals = figures("export", window.project, "--changes", "-o", self.folder / "changes.gpkg")
        changes = read(self.folder / "changes.gpkg")
        moved, = [row for row in changes if row["status"] == "moved"]
        self.assertEqual((moved["name"], moved["source_id"]), ("Mill Lane", 3))
        self.assertTrue(moved["old_geom"].startswith("LINESTRING"))
        self.assertAlmostEqual(totals["moved_km"], moved["km"], places=2)
        self.assertAlmostEqual(totals["added_km"], 1.3, delta=0.15)
        self.assertEqual(cli("check", window.project).stdout, "")

    def test_edit_by_hand(self):
        old = write_geojson(self.folder / "old.geojson", [
            ({"name": "Long"}, [on_demo(100, 500), on_demo(900, 500)]),
            ({"name": "Short"}, [on_demo(200, 497), on_demo(200, 50)])])
        window = self.start_demo(old)
        window.click_pixel(1320, 70)  # Checks
        window.click_pixel(1150, 150)
        window.click_pixel(1280, 656)  # Join
        window.wait_for(lambda: len(window.road("Long")["points"]) == 3, "the fix")
        window.click_pixel(1248, 70)  # Road
        window.keys("0")
        window.locate()

        window.point_at(on_demo(600, 500))
        window.keys("x")
        window.wait_for_count("roads", "name = 'Long'", 2)
        window.drag(on_demo(750, 500), on_demo(750, 560))
        window.wait_for_count("roads", "status = 'moved' AND name = 'Long'", 1)
        self.screen.xdotool("keydown", "shift")
        window.click(on_demo(300, 500))
        self.screen.xdotool("keyup", "shift")
        window.keys("c")
        window.wait_for_count("roads", "name = 'Long'", 1)
        self.assertEqual(len(window.road("Long")["points"]), 5)
        window.click(on_demo(750, 560))
        window.keys("Delete")
        window.wait_for(lambda: len(window.road("Long")["points"]) == 4, "the vertex to go")

        window.click_pixel(1280, 180)
        window.keys("ctrl+a")
        window.type("Waste Lane")  # all of these letters are keys of tools too
        window.keys("Return", "w")
        window.wait_for_count("roads", "name = 'Waste Lane'", 1)
        window.click(on_demo(494, 160), on_demo(760, 180))
        window.wait_for(window.draft, "the wire")
        window.keys("Escape", "ctrl+z", "Return")
        window.wait_for_count("roads", "origin = 'wire'", 1)

    def test_an_unnamed_project_can_be_named(self):
        window = self.start("--demo", project=None)
        window.wait_for_title("Unnamed")
        window.project, = (self.folder / "DATA/roadwright/projects").glob("*.gpkg")
        window.locate()
        window.click(on_demo(850, 510))
        window.keys("Delete")
        window.wait_for_count("removed", "1", 1)
        window.save_as("ctrl+s", "Name the", self.folder / "named.gpkg")
        window.wait_for_title("named.gpkg")
        self.assertFalse(window.project.exists())
        window.project = self.folder / "named.gpkg"
        window.keys("ctrl+z")
        window.wait_for_count("removed", "1", 0)
        window.keys("ctrl+q")
        self.assertEqual(window.process.wait(), 0, window.log.read_text())

    def test_a_huge_mosaic_opens_and_pans(self):
        tile = gdal.Open(str(demo() / "image.tif"))
        width, height, side = tile.RasterXSize, tile.RasterYSize, 50000
        bands = "".join(f'<VRTRasterBand dataType="Byte" band="{band}">' + "".join(
            f"<SimpleSource><SourceFilename>{demo()}/image.tif</SourceFilename>"
            f'<SourceBand>{band}</SourceBand><SrcRect xOff="0" yOff="0" xSize="{width}" '
            f'ySize="{height}"/><DstRect xOff="{x}" yOff="{y}" xSize="{width}" ySize="{height}"/>'
            "</SimpleSource>" for x in range(0, side, width) for y in range(0, side, height))
            + "</VRTRasterBand>" for band in (1, 2, 3))
        mosaic = self.folder / "mosaic.vrt"
        mosaic.write_text(f'<VRTDataset rasterXSize="{side}" rasterYSize="{side}">'
                          "<SRS>EPSG:32631</SRS><GeoTransform>500000, 0.5, 0, 5600640, 0, -0.5"
                          f"</GeoTransform>{bands}</VRTDataset>")
        window = self.start(mosaic)
        window.locate()
        whole = window.scale
        window.keys(*["plus"] * 8)
        window.locate()
        self.assertAlmostEqual(whole / window.scale, 1.6 ** 8)
        start = window.origin
        window.drag(start, (start[0] + 200 * window.scale, start[1]), button=2)
        window.locate()
        self.assertAlmostEqual(start[0] - window.origin[0], 200 * window.scale)

    def test_a_bad_file_is_named_and_the_window_lives_on(self):
        cut = self.folder / "cut.tif"
        cut.write_bytes((demo() / "image.tif").read_bytes()[:200000])
        window = self.start(cut, project=None)
        window.wait_for(lambda: "cut.tif: " in window.log.read_text(), "the message")
        window.wait_for_title("Roadwright")
        window.keys("t", "n", "ctrl+z", "ctrl+q")
        self.assertEqual(window.process.wait(), 0, window.log.read_text())


if __name__ == "__main__":
    unittest.main()
