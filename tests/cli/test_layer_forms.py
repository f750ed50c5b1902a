# SPDX-License-Identifier: GPL-3.0-or-later
"""Road layers in the forms in which they come."""
import csv
import json
import unittest
import zipfile
from xml.etree import ElementTree

from osgeo import gdal, ogr, osr

from common import Case, cli, demo, figures, on_demo, read, write_geojson

LINE = [on_demo(100, 100), on_demo(200, 130)]


class Forms(Case):
    def translate(self, name, source=None, **options):
        gdal.VectorTranslate(str(self.folder / name), str(source or demo() / "old.gpkg"), **options)
        return self.folder / name

    def export(self, path, *options, to="out.gpkg"):
        cli("export", path, *options, "--overwrite", "-o", self.folder / to)
        return read(self.folder / to)

    def test_a_line_that_cannot_be_read_is_named(self):
        for broken in None, float("nan"):
            path = write_geojson(self.folder / "roads.geojson",
                                 [({}, LINE), ({}, [(broken, 5), (6, 7)])])
            result = cli("export", path, "--overwrite", "-o", self.folder / "out.csv")
            self.assertRegex(result.stderr, "roads.geojson: .*geometry.*: 1. .* is feature 2")

    def refusal(self, path, *options):
        message = cli("export", path, *options, "-o", self.folder / "no.gpkg", status=1).stderr
        self.assertIn(path.name, message)
        return message

    def assert_is_the_old_map(self, path, *options):
        self.export(path, *options)
        self.assertGreater(figures("compare", self.folder / "out.gpkg",
                                   demo() / "old.gpkg")["quality"], 0.999)

    def shapefile(self, name, encoding, language):
        """Without a .cpg file, and with this byte for the table's language."""
        source = write_geojson(self.folder / "named.geojson", [({"name": name}, LINE)])
        path = self.translate("named.shp", source, layerCreationOptions=[f"ENCODING={encoding}"])
        path.with_suffix(".cpg").unlink()
        table = bytearray(path.with_suffix(".dbf").read_bytes())
        table[29] = language
        path.with_suffix(".dbf").write_bytes(table)
        return path

    def test_code_pages_that_the_file_settles(self):
        for name, encoding, language in [("Rue de l’Œuf", "CP1252", 87), ("Straße", "UTF-8", 87),
                                         ("Straße", "UTF-8", 0), ("Невский", "CP1251", 201)]:
            with self.subTest(encoding=encoding, language=language):
                self.assertEqual(self.export(self.shapefile(name, encoding, language))[0]["name"],
                                 name)

    def test_code_pages_that_it_does_not(self):
        for name, page, language in ("Невский", "1251", 87), ("Řásnovka", "1250", 0):
            with self.subTest(page):
                path = self.shapefile(name, "CP" + page, language)
                self.assertIn("--encoding", self.refusal(path))
                self.assertEqual(self.export(path, "--encoding", page)[0]["name"], name)
                path.with_suffix(".cpg").write_text(page)
                self.assertEqual(self.export(path)[0]["name"], name)
        self.assertIn("klingon", self.refusal(path, "--encoding", "klingon"))

    def test_a_shapefile_in_capitals_or_zipped(self):
        self.translate("roads.shp")
        parts = [part.rename(part.with_name(part.name.upper()))
                 for part in list(self.folder.glob("roads.*"))]
        self.assert_is_the_old_map(self.folder / "ROADS.SHP")
        for inside in "", "data/":
            with zipfile.ZipFile(self.folder / "Straßen 道路.zip", "w") as archive:
                for part in parts:
                    archive.write(part, inside + part.name)
            self.assert_is_the_old_map(self.folder / "Straßen 道路.zip")

    def test_a_shapefile_without_its_crs(self):
        words = "trace", demo() / "image.tif", "--tool", "wire", "--old"
        for name, crs in ("same.shp", "EPSG:32631"), ("other.shp", "EPSG:4326"):
            self.translate(name, dstSRS=crs).with_suffix(".prj").unlink()
        cli(*words, self.folder / "same.shp", stdin="")
        self.assertIn("--map-crs", cli(*words, self.folder / "other.shp", status=1).stderr)
        self.assert_is_the_old_map(self.folder / "other.shp", "--map-crs", "EPSG:4326")

    def test_several_layers(self):
        path = self.translate("base.gpkg", demo() / "truth.gpkg", layerName="rivers")
        self.translate("base.gpkg", layerName="streets", accessMode="update")
        self.assertIn("rivers, streets", self.refusal(path))
        self.assertIn("lanes", self.refusal(path, "--layer", "lanes"))
        self.assert_is_the_old_map(path, "--layer", "streets")
        self.assert_is_the_old_map(f"{path}|layer=streets")

    def test_other_formats(self):
        degrees = {"dstSRS": "EPSG:4326", "selectFields": ["name"]}
        self.assert_is_the_old_map(self.translate("roads.gdb", format="OpenFileGDB"))
        self.assert_is_the_old_map(self.translate("roads.kml", **degrees))
        self.assert_is_the_old_map(self.translate("roads.gpx", **degrees))
        self.assert_is_the_old_map(
            self.translate("roads.dxf", SQLStatement="SELECT geom FROM roads"),
            "--map-crs", "EPSG:32631")

    def test_an_openstreetmap_extract_gives_its_roads_only(self):
        tags = ['k="highway" v="primary"/><tag k="bridge" v="yes"', 'k="waterway" v="river"',
                'k="building" v="yes"', 'k="highway" v="proposed"']
        (self.folder / "town.osm").write_text(
            '<?xml version="1.0"?><osm version="0.6"><node id="1" lat="50" lon="3"/>'
            '<node id="2" lat="50.001" lon="3"/>'
            + "".join(f'<way id="{k}"><nd ref="1"/><nd ref="2"/><tag {tag}/></way>'
                      for k, tag in enumerate(tags, 1)) + "</osm>")
        road, = self.export(self.folder / "town.osm")
        self.assertEqual((road["highway"], road["bridge"]), ("primary", "yes"))

    def test_what_cannot_be_edited_is_carried_through_a_project(self):
        x, y = on_demo(100, 100)
        a, b, c = f"{x} {y}", f"{x + 50} {y + 20}", f"{x + 100} {y}"
        shapes = [f"MULTILINESTRING (({a},{b}),({b},{c}))", f"CIRCULARSTRING ({a},{b},{c})",
                  f"LINESTRING ({a},{a},{b},{b})", "LINESTRING EMPTY", None, f"POINT ({a})",
                  f"POLYGON (({a},{b},{c},{a}))", f"LINESTRING ({a},{a})"]
        values = {"status": (ogr.OFTString, "closed"), "width": (ogr.OFTInteger, 12),
                  "fid": (ogr.OFTString, "A-1"), "big": (ogr.OFTInteger64, 2**62 + 1),
                  "real": (ogr.OFTReal, 0.1 + 0.2), "day": (ogr.OFTDate, "2020/02/29"),
                  "when": (ogr.OFTDateTime, "2020/02/29 23:59:58.123+00"),
                  "name": (ogr.OFTString, "<b>'); DROP TABLE roads; --\n=1+1")}
        source = ogr.GetDriverByName("GPKG").CreateDataSource(str(self.folder / "odd.gpkg"))
        srs = osr.SpatialReference()
        srs.ImportFromEPSG(32631)
        layer = source.CreateLayer("odd", srs, options=["FID=key"])
        for name, (kind, _) in values.items():
            layer.CreateField(ogr.FieldDefn(name, kind))
        for k, shape in enumerate(shapes):
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetGeometry(shape and ogr.CreateGeometryFromWkt(shape))
            for name, (_, value) in values.items() if k % 2 == 0 else ():
                feature[name] = value
            layer.CreateFeature(feature)
        source = None

        def dump(name):
            file = ogr.Open(str(self.folder / name))
            return [(feature.GetFID(), [feature[key] for key in values],
                     feature.geometry() and feature.geometry().ExportToIsoWkt())
                    for feature in file.GetLayer(0)]
        cli("revise", demo() / "image.tif", self.folder / "odd.gpkg", "--no-adapt", "-o",
            self.folder / "work.gpkg")
        cli("export", self.folder / "work.gpkg", "-o", self.folder / "out.gpkg")
        self.assertEqual(dump("out.gpkg"), dump("odd.gpkg"))

    def test_a_name_stays_text(self):
        name = '=SUM(A1) <i>&amp; "x"'
        source = write_geojson(self.folder / "named.geojson", [({"name": name}, LINE)])
        for to in "out.kml", "out.svg", "out.csv":
            cli("export", source, "-o", self.folder / to)
        self.assertIn(name, ElementTree.parse(self.folder / "out.kml").getroot().itertext())
        self.assertNotIn("i", {node.tag.split("}")[-1]
                               for node in ElementTree.parse(self.folder / "out.svg").iter()})
        with open(self.folder / "out.csv", encoding="utf-8-sig") as table:
            self.assertEqual(next(csv.DictReader(table))["name"], "'" + name)

    def test_an_export_says_what_it_cuts(self):
        source = write_geojson(self.folder / "long.geojson", [({"description": "é" * 200}, LINE)])
        notes = cli("export", source, "-o", self.folder / "out.shp").stderr
        self.assertIn("“description” is called", notes)
        self.assertIn("254 bytes", notes)

    def test_seed_lines_as_other_programs_save_them(self):
        request = json.dumps({"type": "LineString", "coordinates": LINE})
        words = "trace", demo() / "image.tif", "--tool", "wire", "--classic"
        plain = cli(*words, stdin=request + "\n").stdout
        for encoding in "utf-8-sig", "utf-16":
            with self.subTest(encoding):
                self.assertEqual(cli(*words, stdin=(2 * f"{request}\r\n").encode(encoding)).stdout,
                                 2 * plain)


if __name__ == "__main__":
    unittest.main()
