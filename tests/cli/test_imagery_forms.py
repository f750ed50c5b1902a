# SPDX-License-Identifier: GPL-3.0-or-later
"""The same ground in the forms in which imagery comes must revise to the same map."""
import functools
import unittest

import numpy as np
from osgeo import gdal, osr

from common import Case, ask, cli, demo, figures, on_demo, read

PLAIN = ["COMPRESS=NONE"]


@functools.cache
def scene():
    """The demo at 1 m, which is quick to rewrite."""
    return gdal.Translate("", str(demo() / "image.tif"), format="MEM", xRes=1, yRes=1,
                          resampleAlg="average")


def copy(**options):
    return gdal.Translate("", scene(), format="MEM", **options)


def with_pixels(pixels, kind=gdal.GDT_Byte, transform=None):
    image = gdal.GetDriverByName("MEM").Create("", *pixels.shape[:0:-1], len(pixels), kind)
    image.SetProjection(scene().GetProjection())
    image.SetGeoTransform(transform or scene().GetGeoTransform())
    for number, band in enumerate(pixels, 1):
        image.GetRasterBand(number).WriteArray(band)
    return image


def turned(fill):
    """Turned by 30° on a larger sheet, whose corners are @fill and not declared."""
    side, (x, y) = 1400, on_demo(500, 375)
    c, s = np.cos(np.radians(30)), np.sin(np.radians(30))
    sheet = with_pixels(np.full((3, side, side), fill), transform=(
        x - side / 2 * (c + s), c, s, y - side / 2 * (s - c), s, -c))
    gdal.Warp(sheet, scene(), resampleAlg="cubic")
    return sheet


class Forms(Case):
    def save(self, image, name="image.tif", **options):
        gdal.Translate(str(self.folder / name), image, **options)
        return self.folder / name

    def quality(self, image, *options):
        out = self.folder / "out.gpkg"
        cli("revise", image, demo() / "old.gpkg", *options, "--accept", "--overwrite", "-o", out)
        return figures("compare", out, demo() / "truth.gpkg")["quality"]

    def assert_same(self, image, *options, within=0.03):
        if not hasattr(Forms, "plain"):
            Forms.plain = self.quality(self.save(scene(), "plain.tif"))
            self.assertGreater(Forms.plain, 0.93)
        self.assertAlmostEqual(self.quality(image, *options), Forms.plain, delta=within)

    def test_coordinate_systems(self):
        for crs in "EPSG:4326", "EPSG:3857", "+proj=utm +zone=31 +datum=WGS84 +units=us-ft":
            with self.subTest(crs):
                self.assert_same(self.save(gdal.Warp("", scene(), format="MEM", dstSRS=crs,
                                                     resampleAlg="cubic", dstAlpha=True)))

    def test_south_up_with_oblong_pixels(self):
        oblong = copy(xRes=0.5, yRes=1)
        left, width, _, top, _, height = oblong.GetGeoTransform()
        self.assert_same(self.save(with_pixels(oblong.ReadAsArray()[:, ::-1], transform=(
            left, width, 0, top + height * oblong.RasterYSize, 0, -height))))

    def test_control_points(self):
        left, _, _, top, _, _ = scene().GetGeoTransform()
        points = [gdal.GCP(left + x, top - y, 0, x, y) for x in (0, 900) for y in (0, 700)]
        self.assert_same(self.save(scene(), GCPs=points, outputSRS="EPSG:32631"))

    def test_eleven_bits_and_floats_with_holes(self):
        self.assert_same(self.save(scene(), outputType=gdal.GDT_UInt16,
                                   scaleParams=[[0, 255, 0, 2047]]))
        pixels = scene().ReadAsArray() / 255
        pixels[:, :30, :30] = np.nan
        self.assert_same(self.save(with_pixels(pixels, gdal.GDT_Float32)))

    def test_a_palette_and_grey_with_alpha(self):
        bands = [scene().GetRasterBand(number) for number in (1, 2, 3)]
        table, indexed = gdal.ColorTable(), copy(bandList=[1])
        gdal.ComputeMedianCutPCT(*bands, 256, table)
        gdal.DitherRGB2PCT(*bands, indexed.GetRasterBand(1), table)
        indexed.GetRasterBand(1).SetColorTable(table)
        self.assert_same(self.save(indexed), within=0.08)
        luma = with_pixels(np.tensordot([0.299, 0.587, 0.114], scene().ReadAsArray(), 1)[None])
        grey = self.quality(self.save(luma, "grey.tif"))
        self.assertGreater(grey, figures("compare", demo() / "old.gpkg",
                                         demo() / "truth.gpkg")["quality"] + 0.1)
        self.assertEqual(grey, self.quality(self.save(luma, bandList=[1, "mask"],
                                                      creationOptions=["ALPHA=YES"])))

    def test_near_infrared_that_is_tagged_as_alpha(self):
        red, green, blue = scene().ReadAsArray().astype(int)
        infrared = np.clip(6 * (green - blue) - 60, 0, 254)
        self.assertGreater((infrared == 0).mean(), 0.01)  # the roads would vanish
        path = self.save(with_pixels(np.array([red, green, blue, infrared])),
                         creationOptions=["PHOTOMETRIC=RGB", "ALPHA=YES"])
        self.assert_same(path)

    def test_band_order(self):
        path = self.save(with_pixels(scene().ReadAsArray()[[1, 2, 1, 0]], gdal.GDT_UInt16))
        self.assert_same(path, "--bands", "4,3,2")
        self.assertIn("1 to 4", cli("trace", path, "--tool", "wire", "--bands", "5,1,2",
                                    status=1).stderr)

    def test_an_undeclared_collar_is_no_data(self):
        for fill, options in (0, PLAIN), (255, PLAIN), (0, ["COMPRESS=JPEG", "JPEG_QUALITY=90"]):
            with self.subTest(fill=fill, options=options):
                path = self.save(turned(fill), creationOptions=options)
                self.assert_same(path)
                answer, = ask(["trace", path, "--tool", "wire"],
                              [on_demo(500, 375), on_demo(500, -60)])
                self.assertIn("no data", answer["properties"]["error"])

    def test_a_black_lake_within_a_collar_is_data(self):
        sheet = turned(0)
        for number in 1, 2, 3:
            sheet.GetRasterBand(number).WriteArray(np.zeros((100, 100)), 650, 650)
        answer, = ask(["trace", self.save(sheet), "--tool", "wire"],
                      [on_demo(500, 375), on_demo(510, 375)])
        self.assertIsNotNone(answer["geometry"])

    def test_file_formats(self):
        for name, driver in ("image.jp2", "JP2OpenJPEG"), ("image.tif", "COG"):
            with self.subTest(driver):
                self.assert_same(self.save(scene(), name, format=driver))

    def test_a_vrt_is_read_through_its_own_overviews(self):
        fine = gdal.Warp("", turned(0), format="MEM", xRes=0.25, yRes=0.25, srcNodata=0)
        path = self.save(gdal.Open(str(self.save(fine, "fine.tif"))), "image.vrt")
        gdal.Open(str(path)).BuildOverviews("AVERAGE", [2, 4, 8])
        self.assert_same(path)
        answer, = ask(["trace", path, "--tool", "wire"], [on_demo(500, 375), on_demo(500, -60)])
        self.assertIn("no data", answer["properties"]["error"])

    def test_a_folder_of_tiles(self):
        (self.folder / "tiles").mkdir()
        width, height = scene().RasterXSize // 2, scene().RasterYSize // 2
        for k in range(4):
            self.save(scene(), f"tiles/{k}.tif",
                      srcWin=[k % 2 * width, k // 2 * height, width, height])
        self.assert_same(self.folder / "tiles")
        self.save(scene(), "tiles/4.tif", bandList=[1])
        message = cli("trace", self.folder / "tiles", "--tool", "wire", status=1).stderr
        self.assertIn("4.tif", message)

    def test_a_world_file_needs_a_crs_which_the_project_keeps(self):
        path = self.save(scene(), "Luftbild ü 地图.png", creationOptions=["WORLDFILE=YES"])
        path.with_suffix(".png.aux.xml").unlink()
        self.assertIn("--image-crs", cli("trace", path, "--tool", "wire", status=1).stderr)
        self.assert_same(path, "--image-crs", "EPSG:32631")
        self.assertIn("--image-crs",
                      cli("trace", path, "--tool", "wire", "--pixel-size", "0.3", status=1).stderr)

        cli("revise", path, demo() / "old.gpkg", "--image-crs", "EPSG:32631", "-o",
            self.folder / "work.gpkg")
        settings = [row["value"] for row in read(self.folder / "work.gpkg", "roadwright_settings")]
        self.assertIn(path.name + "|crs=EPSG:32631", settings)

    def test_a_bare_picture_needs_a_pixel_size(self):
        path = self.save(copy(xRes=2, yRes=2, resampleAlg="average"), "bare.png")
        path.with_suffix(".png.aux.xml").unlink()
        words = "extract", path, "--method", "phase-field", "-o", self.folder / "roads.gpkg"
        self.assertIn("--pixel-size", cli(*words, status=1).stderr)
        cli(*words, "--pixel-size", "2,0")
        left, _, _, top, _, _ = scene().GetGeoTransform()
        srs = osr.SpatialReference(scene().GetProjection()).ExportToProj4()
        gdal.VectorTranslate(str(self.folder / "placed.gpkg"), str(self.folder / "roads.gpkg"),
                             srcSRS=srs, dstSRS=srs, reproject=True,
                             coordinateOperation=f"+proj=affine +xoff={left} +yoff={top}")
        self.assertGreater(figures("compare", self.folder / "placed.gpkg",
                                   demo() / "truth.gpkg")["quality"], 0.85)


if __name__ == "__main__":
    unittest.main()
