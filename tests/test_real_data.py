"""Revise on real imagery and a real layer. It is skipped where the reference data is absent."""
import sys
import unittest

from osgeo import gdal, ogr

from common import DATA, Case, cli, figures, read

SKIPPED = 77  # as Meson has it


class RealData(Case):
    def test_revise_improves_aerial_and_satellite_maps(self):
        for name, least in ("scenes/village", 0.4), ("satellite/vegas-pan", 0):
            with self.subTest(name):
                scene, out = DATA / name, self.folder / "out.gpkg"
                cli("revise", scene / "image.tif", scene / "old.geojson", "--accept",
                    "-o", out, "--overwrite")
                before, after = (figures("compare", path, scene / "truth.geojson")["quality"]
                                 for path in (scene / "old.geojson", out))
                self.assertGreater((after - before) / (1 - before), least)

    def test_a_city_layer_keeps_its_fields_and_all_that_lies_outside(self):
        layer = DATA / "layers/cambridge-2013.geojson"
        image = DATA / "training/23279035/image.tif"
        cli("revise", image, layer, "--accept", "-o", self.folder / "out.gpkg")
        ring = gdal.Info(str(image), format="json")["wgs84Extent"]["coordinates"][0]
        outline = ogr.CreateGeometryFromWkt(f"POLYGON (({wkt(ring)}))")
        revised = {row["source_id"]: row for row in read(self.folder / "out.gpkg")}

        outside = 0
        source = ogr.Open(str(layer))
        for fid, old in zip((feature.GetFID() for feature in source.GetLayer()), read(layer)):
            self.assertEqual(len(old), 25 + 1)
            new = revised.get(fid)
            line = ogr.CreateGeometryFromWkt(f"LINESTRING ({wkt(old['points'])})")
            if not outline.Intersects(line):
                outside += 1
                self.assertEqual((new["status"], new["points"]), ("unchanged", old["points"]))
            if new:
                self.assertEqual({**new, **old, "points": None}, {**new, "points": None})
        self.assertGreater(outside, 2000)


def wkt(points):
    return ", ".join(f"{x} {y}" for x, y in points)


if __name__ == "__main__":
    if not DATA.is_dir():
        print(f"skipped: there is no {DATA}")
        sys.exit(SKIPPED)
    unittest.main()
