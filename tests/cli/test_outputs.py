# SPDX-License-Identifier: GPL-3.0-or-later
"""What leaves for other programs and for paper."""
import subprocess
import unittest
from xml.etree import ElementTree

import numpy as np
from osgeo import gdal

from common import Case, cli, demo, on_demo, read, write_geojson

ADDED = 77, 159, 255


class Outputs(Case):
    def revised(self):
        out = self.folder / "revised.gpkg"
        cli("revise", demo() / "image.tif", demo() / "old.gpkg", "--accept", "-o", out)
        return out

    def test_a_sheet_is_true_to_scale(self):
        road = [on_demo(100, 300), on_demo(600, 300)]
        source = write_geojson(self.folder / "new.geojson", [({"status": "added"}, road)])
        gdal.VectorTranslate(str(self.folder / "mercator.gpkg"), str(source), dstSRS="EPSG:3857")
        for name in "new.geojson", "mercator.gpkg":
            cli("export", self.folder / name, "--scale", 5000, "--overwrite", "-o",
                self.folder / "sheet.png")
            pixels = gdal.Open(str(self.folder / "sheet.png")).ReadAsArray().transpose(1, 2, 0)
            self.assertEqual(pixels.shape[:2], (1654, 2339))  # A4 at 200 dots an inch
            longest = (pixels == ADDED).all(axis=2).sum(axis=1).max()
            self.assertAlmostEqual(longest / 200 * 25.4, 100, delta=1.2)

    def test_a_sheet_has_imagery_names_and_a_margin(self):
        pdf = self.folder / "sheet.pdf"
        cli("export", self.revised(), "--image", demo() / "image.tif", "--title", "<Brook> & Co",
            "--paper", "a3", "-o", pdf)
        text = subprocess.run(["pdftotext", "-raw", pdf, "-"], capture_output=True, text=True,
                              check=True).stdout
        for words in "<Brook> & Co", "Scale 1 : 3000", "UTM zone 31N", "True north", "500400":
            self.assertIn(words, text)
        self.assertIn("MillLane", "".join(text.split()))
        self.assertRegex(text, r"Added\s+[01]\.\d\d km")
        subprocess.run(["pdftoppm", "-r", "20", "-singlefile", pdf, self.folder / "small"],
                       check=True)
        self.assertLess(np.median(gdal.Open(str(self.folder / "small.ppm")).ReadAsArray()), 200)

    def test_bad_sheets(self):
        words = "export", demo() / "old.gpkg", "-o", self.folder / "sheet.svg"
        self.assertIn("B9", cli(*words, "--paper", "B9", status=2).stderr)
        self.assertIn("--scale", cli(*words, "--scale", "-1", status=2).stderr)
        self.assertIn("gone.tif", cli(*words, "--image", "gone.tif", status=1).stderr)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_the_style_colours_our_status_column(self):
        road = {"status": "closed"}, [on_demo(0, 0), on_demo(50, 0)]
        cli("export", write_geojson(self.folder / "in.geojson", [road]), "-o",
            self.folder / "out.gpkg")
        style, = read(self.folder / "out.gpkg", "layer_styles")
        renderer = ElementTree.fromstring(style["styleQML"]).find("renderer-v2")
        self.assertEqual((style["f_table_name"], style["useAsDefault"]), ("roads", True))
        self.assertIn(read(self.folder / "out.gpkg")[0][renderer.get("attr")],
                      [category.get("value") for category in renderer.iter("category")])

    def test_new_roads_for_josm(self):
        revised, osm = self.revised(), self.folder / "new.osm"
        cli("export", revised, "-o", osm)
        root = ElementTree.parse(osm).getroot()
        nodes = {node.get("id") for node in root.iter("node")}
        added = [row for row in read(revised) if row["status"] == "added"]
        self.assertEqual(len(root.findall("way")), len(added))
        self.assertEqual(len(nodes), len({point for row in added for point in row["points"]}))
        self.assertEqual({nd.get("ref") for nd in root.iter("nd")}, nodes)
        self.assertTrue(all(int(node) < 0 for node in nodes))
        self.assertAlmostEqual(float(root.find("node").get("lat")), 50.555, delta=0.01)
        self.assertIn("has none", cli("export", demo() / "old.gpkg", "-o", self.folder / "no.osm",
                                      status=1).stderr)


if __name__ == "__main__":
    unittest.main()
