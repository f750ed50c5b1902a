# SPDX-License-Identifier: GPL-3.0-or-later
"""What guides Extract and Revise, training, and the table."""

import json
import time
import unittest

import numpy as np
from osgeo import gdal

from common import demo, on_demo, read, write_geojson
from driver import WindowCase
from rendered import write_raster

ROWS = {"Area": 0, "avoid": 1, "Candidate": 2, "probabilities": 3, "model": 4}


class Options(WindowCase):
    def choose(self, window, row, path, setting):
        window.keys("ctrl+shift+r")
        time.sleep(0.7)
        window.shoot("options")
        window.click_pixel(1100, 195 + 40 * ROWS[row])
        window.choose_file(row, path)
        window.wait_for(lambda: window.setting(setting), setting)
        window.wait_for_title("work.gpkg")

    def write_box(self, name, x0, y0, x1, y1):
        ring = [on_demo(*point) for point in ((x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0))]
        (self.folder / name).write_text(json.dumps({
            "type": "Polygon", "coordinates": [ring],
            "crs": {"type": "name", "properties": {"name": "EPSG:32631"}}}))
        return self.folder / name

    def test_extract_follows_a_raster_within_an_area(self):
        chances = np.zeros((640, 1000))
        chances[37:43] = 1  # where the imagery shows no road
        raster = write_raster(self.folder / "chances.tif", chances,
                              transform=(500000, 1, 0, 5600640, 0, -1))
        window = self.start(demo() / "image.tif")
        self.choose(window, "probabilities", raster, "evidence")
        self.choose(window, "Area", self.write_box("area.geojson", 200, 500, 600, 630), "area")
        window.keys("e", "Return")
        window.wait_for(lambda: window.count("roads"), "the extraction")
        window.shoot("area")
        points = np.array([p for row in read(window.project, "roads") for p in row["points"]])
        np.testing.assert_allclose([points.min(0), points.max(0)],
                                   [on_demo(200, 600), on_demo(600, 600)], atol=3, rtol=0)

    def test_a_model_is_trained_from_the_project(self):
        window = self.start(demo() / "truth.gpkg", demo() / "image.tif")
        window.search("train")
        window.wait_for_title("Train a Model")
        window.keys("alt+s")
        window.type("2")
        window.save_as("alt+t", "Name the Model", self.folder / "own.model")
        window.wait_for_title("Train a Model")
        window.shoot("train")
        before = window.setting("scene-model")
        window.wait_for(lambda: window.keys("alt+u") or window.setting("scene-model") != before,
                        "the model to be offered and used")

    def test_the_table_edits_a_cell_and_several_rows(self):
        window = self.start(demo() / "image.tif", write_geojson(self.folder / "old.geojson", [
            ({"name": f"Lane {k}", "highway": "track"},
             [on_demo(100, 100 * k), on_demo(500, 100 * k)]) for k in range(1, 5)]))
        window.keys("ctrl+t", "Return", "shift+Down")
        time.sleep(0.5)
        window.click_pixel(740, 528)
        window.type("Waste Lane")
        window.keys("Return")
        window.wait_for_count("roads", "name = 'Waste Lane'", 2)
        window.click_pixel(620, 660)
        time.sleep(0.6)
        window.click_pixel(620, 660)
        window.type("path")
        window.keys("Return")
        window.wait_for_count("roads", "highway = 'path'", 1)
        window.shoot("table")
        window.keys("Delete", "a", "ctrl+z")  # only the last reaches the map
        window.wait_for_count("roads", "highway = 'track'", 4)

        window.search("fields")
        window.wait_for_title("Fields of the Map")
        window.type("surface")
        window.keys("Return", "shift+Tab", "End")
        window.shoot("fields")
        window.wait_for(lambda: "clear" in window.setting("%"), "the policy")
        self.assertEqual(window.count("roads", "surface IS NULL"), 4)

    def test_revise_says_what_it_cannot_judge_and_keeps_verdicts(self):
        coarse = self.folder / "coarse.tif"
        gdal.Translate(str(coarse), str(demo() / "image.tif"), xRes=8, yRes=8,
                       resampleAlg="average")
        window = self.start(coarse, demo() / "old.gpkg")
        window.keys("ctrl+r")
        window.wait_for(lambda: "coarse" in window.log.read_text(), "the notice")
        window.keys("2", "5")
        window.shoot("not-judged")
        self.assertEqual(window.count("roads", "verdict = 'not-judged'"), 5)


if __name__ == "__main__":
    unittest.main()
