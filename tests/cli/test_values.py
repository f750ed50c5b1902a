# SPDX-License-Identifier: GPL-3.0-or-later
"""What comes out of an export is what went in, or the export names the field."""
import csv
import json
import math
import os
import random
import re
import sqlite3
import struct
import unittest
from contextlib import closing

from osgeo import gdal, ogr, osr

from common import Case, cli, demo, figures, on_demo, read, write_geojson

LINE = [on_demo(100, 100), on_demo(200, 130)]
NAMES = ["a b", "Straße_Länge_über", "道路の名前と番号", "=1+1", "-x", "select", 'say "so"', "a,b",
         "it's", "geom", "WKT", "description", "a.b", "<i>&", "1st", "long_field_name_1",
         "long_field_name_2", "x" * 70, "tab\there", "timestamp", "Name", "id", "%s", "visibility"]
TEXTS = ["", " padded ", "007", "1e5", "10/11/12", "2020-02-29", "=A1", "[1]", '{"a":1}', "true",
         "null", 'a "b", c;', "two\nlines", "cr\r\nlf", "bell\a", "é" * 300, "🛣", "<b>&amp;", "\\N"]
REALS = [0.0, 0.1, 0.1 + 0.2, 1 / 3, -1.5e300, 5e-324, 1e15 + 0.5, 1e22, math.inf, math.nan]
VALUES = [
    (ogr.OFTString, ogr.OFSTNone, TEXTS),
    (ogr.OFTInteger, ogr.OFSTNone, [0, -1, 2**31 - 1, -2**31]),
    (ogr.OFTInteger, ogr.OFSTBoolean, [0, 1]),
    (ogr.OFTInteger, ogr.OFSTInt16, [-32768, 32767]),
    (ogr.OFTInteger64, ogr.OFSTNone, [0, 2**53 + 1, 2**63 - 1, -2**63 + 1]),
    (ogr.OFTReal, ogr.OFSTNone, REALS),
    (ogr.OFTReal, ogr.OFSTFloat32, [0.5, 16777216.0, struct.unpack("f", struct.pack("f", 0.1))[0]]),
    (ogr.OFTDate, ogr.OFSTNone, ["2020/02/29", "1582/10/04", "9999/12/31"]),
    (ogr.OFTDateTime, ogr.OFSTNone, ["2020/02/29 23:59:58.123+00", "1969/12/31 00:00:00",
                                     "2024/05/31 14:30:00+0545"]),
    (ogr.OFTBinary, ogr.OFSTNone, ["00FF10", "0A0D"]),
]


def create(path, driver="GPKG", crs=32631):
    source = gdal.GetDriverByName(driver).Create(str(path), 0, 0, 0, gdal.GDT_Unknown)
    srs = osr.SpatialReference()
    srs.ImportFromEPSG(crs)
    srs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    options = {"GPKG": ["GEOMETRY_NAME=shape"], "FlatGeobuf": ["SPATIAL_INDEX=NO"]}[driver]
    return source, source.CreateLayer("roads", srs, ogr.wkbLineString, options)


def add(layer, values, points=LINE):
    feature = ogr.Feature(layer.GetLayerDefn())
    feature.SetGeometry(ogr.CreateGeometryFromJson(
        json.dumps({"type": "LineString", "coordinates": points})))
    for index, value in enumerate(values):
        if value is None:
            feature.SetFieldNull(index)
        elif layer.schema[index].type == ogr.OFTBinary:
            feature.SetFieldBinaryFromHexString(index, value)
        else:
            feature[index] = value
    layer.CreateFeature(feature)


def is_same(kind, subtype, given, found):
    """Whether @found, which may have become text, still says what @given does."""
    if given is None or found is None:
        return given is found
    if kind == ogr.OFTReal:
        packing = "f" if subtype == ogr.OFSTFloat32 else "d"
        return struct.pack(packing, given) == struct.pack(packing, float(found))
    if kind in (ogr.OFTInteger, ogr.OFTInteger64):
        return given == int(found)
    if kind in (ogr.OFTDate, ogr.OFTDateTime):
        def digits(text):
            return re.sub(r"\.000|\D", "", str(text).replace("Z", "00"))
        return digits(given) == digits(found)
    return given == found


def read_columns(path):
    """By name; not through GDAL where Python has a reader of its own."""
    if path.suffix == ".csv":
        with open(path, encoding="utf-8-sig", newline="") as table:
            headings, *rows = csv.reader(table)
        return {name: [row[k] for row in rows] for k, name in enumerate(headings)}
    if path.suffix == ".geojson":
        rows = [row["properties"] for row in json.loads(path.read_text(),
                                                        parse_constant=lambda _: 1 / 0)["features"]]
        return {name: [row.get(name) for row in rows] for name in set().union(*rows)}
    source = ogr.Open(str(path))
    layer = source.GetLayer(0)
    rows = list(layer)
    return {field.name: [row.GetField(k) for row in rows] for k, field in enumerate(layer.schema)}


class Values(Case):
    def export(self, source, name, *options):
        return figures("export", source, *options, "--overwrite", "-o",
                       self.folder / name)["warnings"]

    def check_round_trip(self, seed):
        draw, driver = random.Random(seed), ("GPKG", "FlatGeobuf")[seed % 2]
        path = self.folder / f"in{seed}.{'gpkg' if driver == 'GPKG' else 'fgb'}"
        source, layer = create(path, driver)
        kinds = [kind for kind in VALUES + [VALUES[0], VALUES[5]] * 6
                 if driver == "GPKG" or kind[0] != ogr.OFTDate]  # which FlatGeobuf lacks
        names, columns = draw.sample(NAMES, len(kinds)), []
        for name, (kind, subtype, choices) in zip(names, kinds):
            field = ogr.FieldDefn(name, kind)
            field.SetSubType(subtype)
            layer.CreateField(field)
            usable = [value for value in choices if driver != "GPKG" or value == value]
            columns.append([draw.choice(usable), draw.choice(usable), None])
        for row in zip(*columns):
            add(layer, row)
        del layer, source

        for extension in "gpkg", "shp", "geojson", "fgb", "kml", "csv":
            notes = self.export(path, f"out.{extension}")
            found = read_columns(self.folder / f"out.{extension}")
            for name, (kind, subtype, _), given in zip(names, kinds, columns):
                with self.subTest(seed=seed, extension=extension, name=name, given=given):
                    renamed = [note.split("“")[-1].split("”")[0] for note in notes
                               if f"“{name}” is called" in note]
                    values = found.get(renamed[0] if renamed else name, [None] * len(given))
                    if extension == "csv":  # which has no nulls
                        values = [None if was is None and now == "" else now
                                  for was, now in zip(given, values)]
                    is_whole = all(is_same(kind, subtype, *pair) for pair in zip(given, values))
                    is_named = any(f"Values of “{name}”" in note for note in notes)
                    self.assertEqual(is_whole, not is_named, values)

    def test_awkward_names_and_extreme_values_in_every_format(self):
        gdal.PushErrorHandler("CPLQuietErrorHandler")
        self.addCleanup(gdal.PopErrorHandler)
        for seed in range(int(os.environ.get("ROADWRIGHT_SEEDS", 4))):
            self.check_round_trip(seed)

    def test_lists_objects_and_text_in_geojson(self):
        values = {"sheet": "10/11/12", "day": "2020-02-29", "clock": "12:30:00", "refs": ["a", "b"],
                  "lanes": [1, 2**40], "widths": [0.1, 3.0], "more": {"lit": [True, None]}}
        source = write_geojson(self.folder / "in.geojson", [(values, LINE)])
        cli("revise", demo() / "image.tif", source, "--no-adapt", "-o", self.folder / "work.gpkg")
        self.assertEqual(self.export(self.folder / "work.gpkg", "out.geojson"), [])
        feature, = json.loads((self.folder / "out.geojson").read_text())["features"]
        self.assertLessEqual(values.items(), feature["properties"].items())

    def test_geojson_ids(self):
        for ids, own in ((["way/1", "a \"b\"", None], {}), ([7, -3, 7], {}),
                         (["x", "y", "z"], {"id": 5}), ([None] * 3, {"id": "kept"})):
            with self.subTest(ids):
                source = write_geojson(self.folder / "in.geojson", [({"n": 1, **own}, LINE)] * 3)
                content = json.loads(source.read_text())
                for feature, given in zip(content["features"], ids):
                    feature.update({} if given is None else {"id": given})
                source.write_text(json.dumps(content, indent=1))
                self.export(source, "out.geojson")
                features = json.loads((self.folder / "out.geojson").read_text())["features"]
                self.assertEqual([feature.get("id") for feature in features], ids)
                self.assertEqual({feature["properties"].get("id") for feature in features},
                                 {own.get("id")})

    def with_rules(self):
        source, layer = create(self.folder / "rules.gpkg")
        source.AddFieldDomain(ogr.CreateCodedFieldDomain(
            "surfaces", "", ogr.OFTInteger, ogr.OFSTNone, {1: "asphalt", 2: "gravel"}))
        source.AddFieldDomain(ogr.CreateRangeFieldDomain(
            "speeds", "", ogr.OFTInteger, ogr.OFSTNone, 5, True, 130, True))
        surface, limit, key = (ogr.FieldDefn(name, ogr.OFTInteger)
                               for name in ("surface", "maxspeed", "key"))
        surface.SetDomainName("surfaces"), surface.SetDefault("2"), surface.SetNullable(False)
        limit.SetDomainName("speeds"), key.SetUnique(True), key.SetNullable(False)
        layer.CreateFields([surface, limit, key])
        for k, row in enumerate(read(demo() / "old.gpkg")):
            add(layer, [1, 50, k], row["points"])
        return self.folder / "rules.gpkg"

    def rules_of(self, name):
        source = gdal.OpenEx(str(self.folder / name))
        self.assertEqual(source.GetFieldDomain("surfaces").GetEnumeration(),
                         {"1": "asphalt", "2": "gravel"})
        self.assertEqual(source.GetFieldDomain("speeds").GetMaxAsDouble(), 130)
        return [(field.GetDomainName(), field.GetDefault(), field.IsNullable(), field.IsUnique())
                for field in source.GetLayer(0).schema[:3]]

    def test_domains_defaults_and_constraints(self):
        source = self.with_rules()
        cli("revise", demo() / "image.tif", source, "--no-adapt", "-o", self.folder / "work.gpkg")
        self.assertEqual(self.export(self.folder / "work.gpkg", "out.gpkg"), [])
        self.assertEqual(self.rules_of("out.gpkg"), self.rules_of("rules.gpkg"))
        self.assertIn("“surface” loses these in this format: domain, default, NOT NULL",
                      "".join(self.export(source, "out.shp")))

    def test_a_new_road_takes_the_default_and_breaks_no_constraint_in_silence(self):
        notes = figures("revise", demo() / "image.tif", self.with_rules(), "--no-adapt", "--accept",
                        "-o", self.folder / "out.gpkg")["warnings"]
        self.assertEqual({row["surface"] for row in read(self.folder / "out.gpkg")
                          if row["status"] == "added"}, {2})
        self.assertIn("“key”, so it is no longer NOT NULL", "".join(notes))
        self.assertEqual(self.rules_of("out.gpkg")[0], ("surfaces", "2", False, False))

    def test_a_default_is_never_run_as_sql(self):
        source = self.with_rules()
        with closing(sqlite3.connect(source)) as db:
            db.executescript("DELETE FROM roads; ALTER TABLE roads ADD x INTEGER DEFAULT (1 + 1)")
        self.assertIn("“x” loses these in this format: default", self.export(source, "o.gpkg")[0])

    def test_a_table_has_one_geometry_and_no_formulas(self):
        (self.folder / "in.csv").write_text('WKT,=cmd\n"LINESTRING (0 0,1 1)",-2\n')
        self.export(self.folder / "in.csv", "out.csv")
        columns = read_columns(self.folder / "out.csv")
        self.assertEqual(list(columns)[:3], ["WKT", "'=cmd", "status"])

    def test_a_line_across_180_degrees_is_cut_there(self):
        source, layer = create(self.folder / "fiji.gpkg", crs=32760)
        add(layer, [], [(818000, 8140000), (822000, 8140000)])
        del layer, source
        for name in "out.geojson", "out.gpkg", "out.shp", "out.kml":
            with self.subTest(name):
                self.assertIn("180°", "".join(self.export(self.folder / "fiji.gpkg", name,
                                                          "--crs", "EPSG:4326")))
                out = gdal.OpenEx(str(self.folder / name))
                feature, = out.GetLayer(0)
                self.assertAlmostEqual(feature.geometry().Length(), 0.0375, delta=0.001)


if __name__ == "__main__":
    unittest.main()
