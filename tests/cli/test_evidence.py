# SPDX-License-Identifier: GPL-3.0-or-later
"""Another model's road probabilities, and the options that narrow what Extract finds."""
import json
import math
import unittest

import numpy as np
from osgeo import gdal

from common import Case, ask, cli, demo, figures, nearest, on_demo, read


class Evidence(Case):
    def mask(self, name="mask.tif", half_width=4, **options):
        """The demo's true roads, as 255 on 0."""
        image = gdal.Open(str(demo() / "image.tif"))
        mask = gdal.Translate("", image, format="MEM", bandList=[1])
        mask.GetRasterBand(1).Fill(0)
        roads = gdal.OpenEx(str(demo() / "truth.gpkg"))
        layer = roads.GetLayer(0)
        gdal.Rasterize(mask, roads, burnValues=[255], SQLDialect="SQLITE", SQLStatement=(
            f"SELECT ST_Buffer({layer.GetGeometryColumn()}, {half_width}) FROM {layer.GetName()}"))
        gdal.Translate(str(self.folder / name), mask, **options)
        return self.folder / name

    def extract(self, *options, status=0):
        return cli("extract", demo() / "image.tif", "--method", "phase-field", *options,
                   "-o", self.folder / "out.gpkg", "--overwrite", status=status)

    def test_any_scale_width_and_crs_gives_the_roads(self):
        shares = self.mask("shares.tif", 7, outputType=gdal.GDT_Float32,
                           scaleParams=[[0, 255, 0.02, 0.9]])
        gdal.Warp(str(self.folder / "degrees.tif"), str(shares), dstSRS="EPSG:4326",
                  resampleAlg="bilinear", dstNodata=-1)
        for raster in self.mask(half_width=0.6, noData=0), self.folder / "degrees.tif":
            with self.subTest(raster=raster.name):
                self.extract("--evidence", raster)
                found = figures("compare", self.folder / "out.gpkg", demo() / "truth.gpkg")
                self.assertGreater(found["quality"], 0.95)
                self.assertLess(found["rms_m"], 0.8)

    def test_the_tools_follow_the_raster_and_not_the_image(self):
        raster = self.mask()
        with_line = gdal.Open(str(raster), gdal.GA_Update)
        values = np.zeros((with_line.RasterYSize, with_line.RasterXSize), np.uint8)
        left, step, _, top, _, _ = with_line.GetGeoTransform()
        row = int((top - on_demo(0, 500)[1]) / step)
        values[row - 6:row + 6, :int(400 / step)] = 230
        with_line.GetRasterBand(1).WriteArray(values)
        del with_line
        for tool in "track", "snake", "wire":
            answer, = ask(["trace", demo() / "image.tif", "--tool", tool, "--evidence", raster],
                          [on_demo(50, 500), on_demo(150, 500)])
            points = answer["geometry"]["coordinates"]
            self.assertLess(max(abs(y - on_demo(0, 500)[1]) for _, y in points), 1)
            self.assertAlmostEqual(points[-1][0] - left, 400 if tool == "track" else 150, delta=10)
            self.assertGreater(answer["properties"]["confidence"], 0.7)
            self.assertNotIn("way", answer["properties"])

    def test_revise_runs_on_it(self):
        cli("revise", demo() / "image.tif", demo() / "old.gpkg", "--evidence", self.mask(),
            "--accept", "-o", self.folder / "new.gpkg")
        before, after = (figures("compare", path, demo() / "truth.gpkg")["quality"]
                         for path in (demo() / "old.gpkg", self.folder / "new.gpkg"))
        self.assertGreater(after, (before + 1) / 2)

    def test_what_is_no_probability_is_refused(self):
        def scaled(name, low, high):
            return self.mask(name, outputType=gdal.GDT_Float32, scaleParams=[[0, 255, low, high]])

        gdal.Translate(str(self.folder / "grey.tif"), str(demo() / "image.tif"), bandList=[2])
        for raster, cause in [
                (demo() / "image.tif", "one band"), (self.folder / "grey.tif", "picture"),
                (scaled("heights.tif", 200, 900), "to 900"), (scaled("logits.tif", -8, 5), "-8"),
                (scaled("classes.tif", 0, 4), "to 4,"), (scaled("empty.tif", 0, 0), "to 0,"),
                (scaled("background.tif", 1, 0), "background"),
                (self.mask("far.tif", outputBounds=[0, 1000, 1000, 0]), "overlap")]:
            with self.subTest(raster=raster.name):
                message = self.extract("--evidence", raster, status=1).stderr
                self.assertIn(raster.name, message)
                self.assertIn(cause, message)
        self.assertFalse((self.folder / "out.gpkg").exists())

    def test_it_has_no_kinds_and_is_no_model(self):
        raster = self.mask()
        self.assertIn("Kinds of way",
                      self.extract("--evidence", raster, "--kinds", "track", status=1).stderr)
        self.assertIn("--classic",
                      self.extract("--evidence", raster, "--classic", "--old", demo() / "old.gpkg",
                                   status=2).stderr)
        self.assertIn("motorway", self.extract("--kinds", "motorway", status=2).stderr)

    def write_area(self, corners):
        path = self.folder / "area.geojson"
        path.write_text(json.dumps({
            "type": "FeatureCollection",
            "crs": {"type": "name", "properties": {"name": "EPSG:32631"}},
            "features": [{"type": "Feature", "properties": {}, "geometry": {
                "type": "Polygon",
                "coordinates": [[on_demo(*p) for p in corners + corners[:1]]]}}]}))
        return path

    def test_an_area_bounds_the_roads(self):
        def depth(point):
            x, y = point[0] - on_demo(0, 0)[0], point[1] - on_demo(0, 0)[1]
            return min(x - 100, y - 100, (900 - x - y) / math.sqrt(2))

        self.extract("--evidence", self.mask(),
                     "--area", self.write_area([(100, 100), (800, 100), (100, 800)]))
        roads = read(self.folder / "out.gpkg")
        self.assertGreater(min(depth(point) for road in roads for point in road["points"]), -0.01)
        inside = [point for road in read(demo() / "truth.gpkg") for point in road["points"]
                  if depth(point) > 10]
        self.assertLess(max(nearest(roads, point)[0] for point in inside), 5)
        beyond = self.write_area([(5000, 0), (6000, 0), (5000, 900)])
        self.assertIn("not overlap", self.extract("--area", beyond, status=1).stderr)


if __name__ == "__main__":
    unittest.main()
