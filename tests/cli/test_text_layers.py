# SPDX-License-Identifier: GPL-3.0-or-later
"""Layers in text, as spreadsheets, OpenStreetMap's editors and Windows save them."""
import gzip
import json
import shutil
import unittest

from osgeo import gdal

from common import Case, cli, demo, figures, read

WKT = "LINESTRING (3 50,3.001 50.5)"
POINTS = [(3, 50), (3.001, 50.5)]
NODES = "<node id='-2' lat='50.5' lon='3.001'/><node id='-1' lat='50' lon='3'/>"
ROAD = "<nd ref='-1'/><nd ref='-2'/><tag k='highway' v='path'/>"


class Layer(Case):
    def write(self, name, content):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return self.folder / name

    def load(self, path, *options):
        self.warnings = "\n".join(figures("export", path, *options, "--overwrite", "-o",
                                          self.folder / "out.gpkg")["warnings"])
        return read(self.folder / "out.gpkg")

    def refusal(self, path, *options):
        message = cli("export", path, *options, "-o", self.folder / "no.gpkg", status=1).stderr
        self.assertIn(path.name, message)
        return message


class Tables(Layer):
    def test_forms(self):
        name = 'Straße 12" wide'
        quoted = '"Straße 12"" wide"'
        forms = {
            "plain": f'name,WKT\n{quoted},"{WKT}"\n',
            "inch mark": f'name,WKT\n{name},"{WKT}"',
            "title": f'Roads; "all, of them\n\n,,\nname,WKT,\n,,\n{quoted},"{WKT}",\n\n',
            "semicolons": f"sep=;\r\nname;geometry\r\n{name};{WKT}\r\n",
            "tabs": f"shape\tname\r{WKT}\t{name}\r",
            "spaces": f'WKT, name\n"{WKT}", {name}\n',
            "bars": f"Report|\nLine|name\n{WKT.lower()}|{name}\n",
            "headings again": f'wkt,name\nwkt,name\n"SRID=4326;{WKT}",{quoted}\n',
        }
        for form, text in forms.items():
            for encoding, options in (("utf-8-sig", []), ("utf-16", []),
                                      ("cp850", ["--encoding=850"])):
                with self.subTest(form=form, encoding=encoding):
                    row, = self.load(self.write("a.csv", text.encode(encoding)), *options)
                    self.assertEqual((list(row)[:2], row["name"], row["points"]),
                                     (["name", "status"], name, POINTS))

    def test_what_could_be_misread_is_refused_by_its_line(self):
        for row in f'"B,"{WKT}"', f"B,{WKT}", f'B,C,"{WKT}"', 'B,"LINESTRING (3 50,3.0"', 'B,"LIN':
            with self.subTest(row):
                path = self.write("a.csv", f'name,WKT\n"A\nA","{WKT}"\n{row}\nD,"{WKT}"\n')
                self.assertIn("line 4", self.refusal(path))
        self.assertIn("--encoding", self.refusal(self.write("a.csv", "é,WKT\n".encode("cp1252"))))
        self.assertIn("WKT", self.refusal(self.write("a.csv", "x,y\n1,2\n")))

    def test_a_single_column(self):
        for cell in f'"{WKT}"', WKT:
            self.assertEqual(self.load(self.write("a.csv", f"WKT\n{cell}\n"))[0]["points"], POINTS)

    def test_geojson_whose_properties_would_be_dropped(self):
        feature = {"type": "feature", "properties": {"name": "A"},
                   "geometry": {"type": "LineString", "coordinates": POINTS}}
        self.assertIn("feature 1", self.refusal(self.write(
            "a.geojson", json.dumps({"type": "FeatureCollection", "features": [feature]}))))

    def test_types_and_crs_come_from_beside_it(self):
        path = self.folder / "a.csv"
        gdal.VectorTranslate(str(path), str(demo() / "old.gpkg"),
                             SQLStatement="SELECT geom, name, 7 AS n FROM roads",
                             layerCreationOptions=["GEOMETRY=AS_WKT", "CREATE_CSVT=YES"])
        self.assertEqual({row["n"] for row in self.load(path)}, {7})
        self.assertEqual(self.warnings, "")
        path.with_suffix(".prj").unlink()
        self.load(path)
        self.assertIn("a.csv: it names no coordinate system", self.warnings)

    def test_other_formats_take_an_encoding(self):
        line = {"type": "LineString", "coordinates": POINTS}
        text = json.dumps({"type": "Feature", "properties": {"name": "Řásnovka"}, "geometry": line},
                          ensure_ascii=False)
        source = self.write("utf8.geojson", text)
        for extension in "geojson", "kml", "gpx", "gml":
            with self.subTest(extension):
                gdal.VectorTranslate(str(self.folder / f"a.{extension}"), str(source))
                text = (self.folder / f"a.{extension}").read_text()
                for encoding, options in ("cp1250", ["--encoding", "1250"]), ("utf-16", []):
                    row, = self.load(self.write(f"a.{extension}", text.encode(encoding)), *options)
                    self.assertIn("Řásnovka", row.values())


class OpenStreetMap(Layer):
    def osm(self, body):
        return self.write("a.osm", f"<?xml version='1.0'?>\n<!-- <x> -->\n<osm>{body}</osm>")

    def test_as_an_editor_saves_it(self):
        tags = "<tag k='note' v='&quot;a&quot; \\'/><tag k='source' v='b'/><tag k='leisure' v='c'/>"
        rows = self.load(self.osm(
            f"<way id='-5'>{ROAD}{tags}</way><way id='9' action='delete'>{ROAD}</way>{NODES}"
            f"<way id='8' visible='false'>{ROAD}</way><way id='3'>{ROAD}</way>"))
        self.assertEqual([(row["source_id"], row["points"]) for row in rows],
                         [(-5, POINTS), (3, POINTS)])
        self.assertEqual(rows[0]["other_tags"], r'"note"=>"\"a\" \\","source"=>"b","leisure"=>"c"')

    def test_as_overpass_sends_it(self):
        xml = ("<osm><way id='1'><nd ref='1' lat='50' lon='3'/><nd ref='2' lat='50.5' lon='3.001'/>"
               "<tag k='highway' v='path'/></way><way id='1'><nd ref='1'/></way></osm>")
        way = {"type": "way", "id": 1, "nodes": [1, 2], "tags": {"highway": "path"}}
        places = [{"lon": x, "lat": y} for x, y in POINTS]
        nodes = [{"type": "node", "id": k, **place} for k, place in enumerate(places, 1)]
        for name, content in (("a.xml", xml), ("a.osm.gz", gzip.compress(xml.encode())),
                              ("a.json", json.dumps({"elements": [{**way, "geometry": places}]})),
                              ("b.json", json.dumps({"osm3s": {}, "elements": [way, *nodes]}))):
            with self.subTest(name):
                row, = self.load(self.write(name, content))
                self.assertEqual((row["highway"], row["points"]), ("path", POINTS))
        self.assertIn("timed out", self.refusal(self.osm(
            f"{NODES}<way id='1'>{ROAD}</way><remark>runtime error: Query timed out</remark>")))

    def test_no_line_is_drawn_across_a_missing_node(self):
        path = self.osm(f"{NODES}<way id='1'>{ROAD}<nd ref='77'/><nd ref='-1'/></way>")
        self.assertEqual(self.load(path)[0]["points"], POINTS)
        self.assertIn("lacks some of their nodes: 1", self.warnings)

    def test_damage_is_refused(self):
        self.assertIn("line 3", self.refusal(self.osm("<node id='1' lat='fifty' lon='3'/>")))
        self.assertIn("cut short", self.refusal(self.write("a.osm", f"<osm>{NODES}<way id='1'>")))


class Shapefiles(Layer):
    def test_a_table_that_does_not_match_the_shapes(self):
        for name, options in ("all.shp", {}), ("one.shp", {"limit": 1}):
            gdal.VectorTranslate(str(self.folder / name), str(demo() / "old.gpkg"), **options)
        whole = (self.folder / "all.dbf").read_bytes()
        shutil.copy(self.folder / "one.dbf", self.folder / "all.dbf")
        self.assertIn(".dbf file has 1 rows", self.refusal(self.folder / "all.shp"))
        self.write("one.dbf", whole)
        self.assertIn("for 1 shapes", self.refusal(self.folder / "one.shp"))
        self.write("all.dbf", whole[:-100])
        self.assertIn(".dbf", self.refusal(self.folder / "all.shp"))
        (self.folder / "all.dbf").unlink()
        self.load(self.folder / "all.shp")
        self.assertIn(".dbf file is missing", self.warnings)

    def test_a_datum_that_can_only_be_guessed(self):
        for crs, is_guess in (("+proj=utm +zone=31 +ellps=intl", True), ("EPSG:23031", False),
                              ("+proj=utm +zone=31 +ellps=GRS80", False), ("EPSG:25831", False)):
            with self.subTest(crs):
                self.load(demo() / "old.gpkg", "--map-crs", crs, "--crs", "EPSG:4326")
                self.assertEqual("datum" in self.warnings, is_guess)
                message = cli("trace", demo() / "image.tif", "--tool", "wire", "--classic", "--old",
                              demo() / "old.gpkg", "--map-crs", crs).stderr
                self.assertEqual("datum" in message, is_guess)


if __name__ == "__main__":
    unittest.main()
