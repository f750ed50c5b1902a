# SPDX-License-Identifier: GPL-3.0-or-later
"""Revise with the starter model: what it says when it cannot judge, and its options."""
import json
import unittest
from pathlib import Path

import numpy as np
from osgeo import gdal

from common import Case, cli, demo, figures, nearest, on_demo, read, write_geojson

STARTER = Path(__file__).resolve().parents[2] / "data/starter.model"


class Revise(Case):
    def revise(self, image, layer, *options):
        """The figures, and the revised roads by name."""
        out = self.folder / "out.gpkg"
        found = figures("revise", image, layer, *options, "--no-adapt", "--accept", "--overwrite",
                        "-o", out)
        return found, read(out)

    def assert_unjudged(self, image, layer, cause, word):
        found, roads = self.revise(image, layer)
        self.assertIn(word, " ".join(found["warnings"]))
        self.assertEqual({(road["status"], road["verdict"], road["cause"]) for road in roads},
                         {("unchanged", "not-judged", cause)})

    def test_a_map_that_runs_on_past_the_imagery_ends_at_its_own_border(self):
        town = [({}, row["points"]) for row in read(demo() / "old.gpkg")]
        city = [({}, [on_demo(x, -500), on_demo(x, 1000)]) for x in range(-1500, -500, 100)]
        for roads, group in (town, "wanted"), (town + city, "beyond"):
            project = self.folder / "work.gpkg"
            cli("revise", demo() / "image.tif", write_geojson(self.folder / "old.geojson", roads),
                "--overwrite", "-o", project)
            self.assertEqual(nearest(read(project, "suggestions"), on_demo(760, 180))[2]["group"],
                             group)

    def test_coarse_pixels_change_nothing(self):
        gdal.Translate(str(self.folder / "coarse.tif"), str(demo() / "image.tif"), xRes=8, yRes=8)
        self.assert_unjudged(self.folder / "coarse.tif", demo() / "old.gpkg", "coarse-pixels",
                             "coarse")

    def test_a_map_that_lies_far_off_changes_nothing(self):
        layer = write_geojson(self.folder / "off.geojson", [
            ({}, [(x + 70, y + 90) for x, y in road["points"]])
            for road in read(demo() / "truth.gpkg")])
        self.assert_unjudged(demo() / "image.tif", layer, "map-far-off", "far off")

    def test_an_unknown_datum_changes_nothing(self):
        layer = self.folder / "guessed.gpkg"
        gdal.VectorTranslate(str(layer), str(demo() / "old.gpkg"),
                             options='-a_srs "+proj=utm +zone=31 +ellps=intl +units=m"')
        self.assert_unjudged(demo() / "image.tif", layer, "unknown-datum", "datum")

    def test_a_road_under_cloud_stays(self):
        image = gdal.Translate(str(self.folder / "cloud.tif"), str(demo() / "image.tif"))
        left, step, _, top, _, _ = image.GetGeoTransform()
        rows, columns = np.mgrid[:image.RasterYSize, :image.RasterXSize]
        x, y = on_demo(860, 520)
        metres = np.hypot(left + step * columns - x, top - step * rows - y)
        cloud = np.clip((150 - metres) / 40, 0, 1)
        for band in map(image.GetRasterBand, (1, 2, 3)):
            band.WriteArray(band.ReadAsArray() * (1 - cloud) + (240 - metres / 10) * cloud)
        del band, image
        found, roads = self.revise(self.folder / "cloud.tif", demo() / "old.gpkg")
        track, = (road for road in roads if road["name"] == "Quarry Track")
        self.assertEqual((track["verdict"], track["cause"]), ("hidden", "cloud"))
        self.assertIn("Cloud", found["warnings"][0])
        self.assertEqual(found["moves"], 1)

    def test_an_area_and_candidates_from_files(self):
        area = self.folder / "area.geojson"
        area.write_text(json.dumps({
            "type": "Polygon", "crs": {"type": "name", "properties": {"name": "EPSG:32631"}},
            "coordinates": [[on_demo(*corner) for corner in
                             ((300, 330), (800, 330), (800, 640), (300, 640), (300, 330))]]}))
        found, roads = self.revise(demo() / "image.tif", demo() / "old.gpkg", "--area", area,
                                   "--candidates", demo() / "truth.gpkg")
        self.assertEqual([road["name"] for road in roads if road["status"] == "added"],
                         ["Meadow Drive"])
        self.assertEqual((found["moves"], found["removals"]), (0, 0))
        self.assertGreater(nearest(roads, on_demo(760, 180))[0], 100)

    def test_a_bad_option_names_its_cause(self):
        words = ["revise", demo() / "image.tif", demo() / "old.gpkg", "-o", self.folder / "p.gpkg"]
        self.assertIn("“lane”", cli(*words, "--kinds", "street,lane", status=2).stderr)
        self.assertIn("truth.gpkg", cli(*words, "--area", demo() / "truth.gpkg", status=1).stderr)
        self.assertIn("no.shp", cli(*words, "--avoid", self.folder / "no.shp", status=1).stderr)
        self.assertEqual(list(self.folder.iterdir()), [])


class Train(Case):
    def train(self, *words, status=0):
        return cli("train", *words, "--steps", 1, "--overwrite", "-o", self.folder / "our.model",
                   status=status)

    def test_a_pair_in_any_crs_is_tested_beside_the_starter(self):
        layer = self.folder / "roads.shp"
        gdal.VectorTranslate(str(layer), str(demo() / "truth.gpkg"), dstSRS="EPSG:4326")
        done = self.train("--pair", demo() / "image.tif", layer, "--rate", 0.5)
        self.assertIn("does not beat the starter", done.stdout)
        self.assertIn("held-back loss", done.stderr)

    def test_a_project_is_learned_from_and_a_checkpoint_is_its_own(self):
        project, kept = self.folder / "project.gpkg", ["--checkpoints", self.folder / "kept"]
        cli("revise", demo() / "image.tif", demo() / "truth.gpkg", "--no-adapt", "-o", project)
        self.train(project, *kept)
        first = (self.folder / "our.model").read_bytes()
        self.assertEqual((self.folder / "kept/latest.model").read_bytes(), first)
        self.assertIn("checkpoint", self.train(project, *kept, "--seed", 2, status=1).stderr)
        self.assertEqual((self.folder / "our.model").read_bytes(), first)

    def test_an_average_lies_halfway_back_to_the_start(self):
        def first_layer(path):
            data = path.read_bytes()
            return np.frombuffer(data, "<f4", 1, 12) * np.frombuffer(data, "<i2", 9 * 32 * 32, 16)

        self.train("--pair", demo() / "image.tif", demo() / "truth.gpkg", "--rate", 0.1,
                   "--average", "--checkpoints", self.folder / "kept")
        start, mean, last = map(first_layer, (STARTER, self.folder / "our.model",
                                              self.folder / "kept/latest.model"))
        self.assertGreater(np.abs(last - start).max(), 0.001)
        np.testing.assert_allclose(mean, (start + last) / 2, atol=0.0001)

    def test_a_pair_needs_roads_on_its_imagery(self):
        layer = write_geojson(self.folder / "far.geojson",
                              [({}, [on_demo(5000, 0), on_demo(6000, 0)])])
        self.assertIn("far.geojson", self.train("--pair", demo() / "image.tif", layer,
                                                status=1).stderr)


if __name__ == "__main__":
    unittest.main()
