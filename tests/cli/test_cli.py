# SPDX-License-Identifier: GPL-3.0-or-later
"""roadwright-cli, as a script would use it."""
import json
import math
import shutil
import sqlite3
import unittest

import numpy as np
from osgeo import gdal, ogr, osr

from common import Case, cli, demo, figures, nearest, on_demo, read, write_geojson
from rendered import write_raster

BROOK_ROAD_START = [on_demo(494, 160), on_demo(523, 153)]


def trace(image, requests, *options):
    lines = [request if isinstance(request, str) else json.dumps(
        {"type": "Feature", "geometry": {"type": "LineString", "coordinates": request}})
        for request in requests]
    output = cli("trace", image, *options, stdin="\n".join(lines) + "\n").stdout
    return [json.loads(line) for line in output.splitlines()]


def distance_from(points, name):
    """The furthest that any of the points is from the demo's true road of that name."""
    axis = ogr.Geometry(ogr.wkbLineString)
    for point in next(row for row in read(demo() / "truth.gpkg") if row["name"] == name)["points"]:
        axis.AddPoint_2D(*point)
    return max(axis.Distance(ogr.CreateGeometryFromWkt(f"POINT ({x} {y})")) for x, y in points)


class Trace(Case):
    def test_every_tool_answers_on_the_road(self):
        rough = [on_demo(494, 160), on_demo(545, 146), on_demo(590, 140), on_demo(632, 166),
                 on_demo(670, 190)]
        for tool, seeds in ("track", BROOK_ROAD_START), ("snake", rough), ("wire", rough):
            for classic in [], ["--classic"]:
                with self.subTest(tool=tool, classic=classic):
                    answer, = trace(demo() / "image.tif", [seeds], "--tool", tool, *classic)
                    points = answer["geometry"]["coordinates"]
                    self.assertLess(distance_from(points[1:], "Brook Road"), 3.5)
                    self.assertGreater(math.dist(points[0], points[-1]), 70)
                    if tool != "wire" or not classic:  # that one wanders from kerb to kerb
                        self.assertAlmostEqual(answer["properties"]["width"], 7, delta=2)

    def test_a_bad_request_is_answered_and_the_tool_carries_on(self):
        hole = self.folder / "hole.tif"
        gdal.Translate(str(hole), str(demo() / "image.tif"), srcWin=[800, 800, 1400, 400], noData=0)
        start = BROOK_ROAD_START[0]
        answers = trace(hole, ["{", [start], [start, start], [start, on_demo(5000, 0)],
                               [start, on_demo(1050, 150)], BROOK_ROAD_START], "--tool", "track")
        self.assertEqual([answer["geometry"] is None for answer in answers], [True] * 5 + [False])
        for answer, cause in zip(answers[1:], ["Two seeds", "different", "outside", "no data"]):
            self.assertIn(cause, answer["properties"]["error"])
        self.assertEqual(answers[-1]["geometry"]["coordinates"][0], list(start))
        self.assertEqual(answers[-1]["properties"]["stop"], "edge")

    def test_grey_16_bit_imagery_in_degrees(self):
        grey = gdal.Translate("", str(demo() / "image.tif"), format="MEM", bandList=[3],
                              outputType=gdal.GDT_UInt16, scaleParams=[[0, 255, 200, 2000]])
        gdal.Warp(str(self.folder / "grey.tif"), grey, dstSRS="EPSG:4326", dstNodata=0)
        systems = [osr.SpatialReference(), osr.SpatialReference()]
        for system, code in zip(systems, (32631, 4326)):
            system.ImportFromEPSG(code)
            system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
        seeds = osr.CoordinateTransformation(*systems).TransformPoints(BROOK_ROAD_START)
        answer, = trace(self.folder / "grey.tif", [seeds], "--tool", "track")
        back = osr.CoordinateTransformation(*systems[::-1])
        points = [point[:2] for point in back.TransformPoints(answer["geometry"]["coordinates"])]
        self.assertLess(distance_from(points[1:], "Brook Road"), 2)
        self.assertGreater(math.dist(points[0], points[-1]), 300)


class Revise(Case):
    def revise(self, name, *options, **more):
        return figures("revise", demo() / "image.tif", demo() / "old.gpkg", *options,
                       "-o", self.folder / name, **more)

    def test_accepting_gives_the_true_map_on_any_number_of_threads(self):
        for threads in "1", "3":
            self.revise(f"{threads}.gpkg", "--accept", env={"ROADWRIGHT_THREADS": threads})
        self.assertEqual(read(self.folder / "1.gpkg"), read(self.folder / "3.gpkg"))
        result = figures("compare", self.folder / "1.gpkg", demo() / "truth.gpkg")
        self.assertGreater(result["quality"], 0.95)
        self.assertEqual(cli("check", self.folder / "1.gpkg").stdout.count("\n"), 0)

    def test_a_project_has_suggestions_and_the_map_as_it_was(self):
        counts = self.revise("project.gpkg")
        self.assertEqual((counts["moves"], counts["removals"], counts["accepted"]), (1, 1, 0))
        self.assertEqual([row["points"] for row in read(self.folder / "project.gpkg", "roads")],
                         [row["points"] for row in read(demo() / "old.gpkg")])
        self.assertEqual(len(read(self.folder / "project.gpkg", "suggestions")),
                         2 + counts["additions"])


class Extract(Case):
    def test_the_classic_phase_field_learns_from_the_old_map(self):
        out = self.folder / "roads.gpkg"
        command = "extract", demo() / "image.tif", "--method", "phase-field", "--classic", "-o", out
        self.assertIn("--old", cli(*command, status=1).stderr)
        cli(*command, "--old", demo() / "old.gpkg")
        self.assertGreater(figures("compare", out, demo() / "truth.gpkg")["quality"], 0.6)
        self.assertTrue(all(row["width"] > 0 for row in read(out)))

    def ribbons(self, *options, status=0):
        out = self.folder / "ribbons.gpkg"
        result = cli("extract", demo() / "image.tif", "--method", "ribbon", *options, "-o", out,
                     "--overwrite", status=status)
        return result.stderr if status else figures("compare", out, demo() / "truth.gpkg")

    def test_ribbons_have_widths_that_export_as_surfaces(self):
        self.assertGreater(self.ribbons()["quality"], 0.85)
        roads, out = self.folder / "ribbons.gpkg", self.folder / "surfaces.shp"
        cli("export", roads, "--surfaces", "-o", out)
        source = ogr.Open(str(out))
        areas = [feature.GetGeometryRef().GetArea() for feature in source.GetLayer()]
        rows = [row for row in read(roads) if row["width"]]
        self.assertEqual(len(areas), len(rows))
        for area, row in zip(areas, rows):
            length = sum(map(math.dist, row["points"], row["points"][1:]))
            self.assertAlmostEqual(area, length * row["width"], delta=row["width"] ** 2)
        self.assertAlmostEqual(nearest(rows, on_demo(590, 140))[2]["width"], 7, delta=0.8)

    def test_land_cover_changes_what_classic_ribbons_accept(self):
        cover = self.folder / "cover.csv"
        ring = ",".join("%d %d" % on_demo(*corner) for corner in
                        [(0, 0), (1000, 0), (1000, 640), (0, 640), (0, 0)])
        random = np.random.default_rng(1)
        grey = random.normal(115, 3, (200, 500))
        grey[96:104] += 75
        grey[:, 210:290] = random.normal(45, 14, (200, 80))  # crowns, over a gap of 80 m
        grey[:12, :200] = 255  # so that the stretch changes little
        image = write_raster(self.folder / "gap.tif", grey,
                             transform=(500000, 1, 0, 5600400, 0, -1))
        found = {}
        for kind in "forest", "residential":
            cover.write_text(f'WKT,landuse\n"POLYGON (({ring}))",{kind}\n')
            found[kind] = figures("extract", image, "--method", "ribbon", "--classic", "--context",
                                  cover, "--overwrite", "-o", self.folder / "gap.gpkg")["km"]
        self.assertAlmostEqual(found["forest"] - found["residential"], 0.1, delta=0.02)
        self.assertGreater(self.ribbons("--classic")["quality"], 0.5)
        self.assertIn("old.gpkg: ", self.ribbons("--context", demo() / "old.gpkg", status=1))


class Export(Case):
    def test_every_format_keeps_lines_and_fields(self):
        values = {"name": "Straße", "status": "open", "lanes": 2, "grade": 0.1}
        points = [on_demo(0.123456789, 0), on_demo(100, 50), on_demo(200, 20)]
        source = write_geojson(self.folder / "old.geojson", [(values, points)])
        for extension in "gpkg", "shp", "geojson", "fgb", "kml", "dxf":
            with self.subTest(extension):
                out = self.folder / f"out.{extension}"
                cli("export", source, "-o", out)
                row, = read(out)
                self.assertGreater(figures("compare", out, source)["quality"], 0.999)
                if extension == "kml":
                    self.assertEqual((row["Name"], row["lanes"]), ("Straße", 2))
                elif extension != "dxf":
                    self.assertEqual(row["points"], points)
                    self.assertEqual({name: row[name] for name in values}, values)
                    self.assertEqual(row["rw_status"], "unchanged")

    def test_another_crs(self):
        cli("export", demo() / "old.gpkg", "--crs", "EPSG:4326", "-o", self.folder / "out.gpkg")
        longitude, latitude = read(self.folder / "out.gpkg")[0]["points"][0]
        self.assertAlmostEqual(longitude, 3)
        self.assertAlmostEqual(latitude, 50.554, places=2)

    def test_check_names_a_fault(self):
        source = write_geojson(self.folder / "map.geojson", [
            ({}, [on_demo(0, 0), on_demo(900, 0)]), ({}, [on_demo(100, 2), on_demo(100, 500)])])
        self.assertIn("undershoot", cli("check", source).stdout)


class Train(Case):
    def test_training_repeats_and_its_model_can_be_used(self):
        tile = self.folder / "tile"
        tile.mkdir()
        shutil.copy(demo() / "image.tif", tile)
        gdal.VectorTranslate(str(tile / "truth.geojson"), str(demo() / "truth.gpkg"))
        models = [self.folder / "1.model", self.folder / "3.model"]
        for model in models:
            cli("train", tile, "--from", "starter", "--steps", 2, "-o", model,
                env={"ROADWRIGHT_THREADS": model.stem})
        self.assertEqual(models[0].read_bytes(), models[1].read_bytes())
        answer, = trace(tile / "image.tif", [BROOK_ROAD_START], "--tool", "track",
                        "--model", models[0])
        self.assertEqual(answer["properties"]["stop"], "edge")


class BadInput(Case):
    def refused(self, image, layer, culprit, cause, *options):
        before = set(self.folder.iterdir())
        result = cli("revise", image, layer, *options, "-o", self.folder / "out.gpkg", status=1)
        self.assertIn(culprit.name, result.stderr)
        self.assertIn(cause, result.stderr)
        self.assertEqual(set(self.folder.iterdir()), before)

    def cut(self, source):
        path = self.folder / f"cut{source.suffix}"
        path.write_bytes(source.read_bytes()[:source.stat().st_size // 2])
        return path

    def test_files(self):
        image, old = demo() / "image.tif", demo() / "old.gpkg"
        missing, text = self.folder / "missing.tif", self.folder / "notes.txt"
        text.write_text("not a map")
        far = write_geojson(self.folder / "far.geojson", [({}, [(3e5, 5e6), (3e5, 5.001e6)])])
        self.refused(missing, old, missing, "no such file")
        self.refused(text, old, text, "not")
        self.refused(old, old, old, "imagery is needed")
        self.refused(image, image, image, "layer")
        self.refused(image, far, far, "overlap")
        self.refused(self.cut(image), old, self.cut(image), "cut short")
        self.refused(image, self.cut(old), self.cut(old), "damaged")
        self.refused(image, old, text, "model", "--model", text)

    def test_a_newer_project_is_refused(self):
        newer = self.folder / "newer.gpkg"
        shutil.copy(__file__.replace("cli/test_cli.py", "fixtures/format-1.gpkg"), newer)
        with sqlite3.connect(newer) as database:
            database.execute("UPDATE roadwright_settings SET value = 99 "
                             "WHERE key = 'format-version'")
        self.refused(demo() / "image.tif", newer, newer, "newer")

    def test_nothing_is_replaced_unasked_and_a_source_never(self):
        source, out = self.folder / "old.gpkg", self.folder / "out.gpkg"
        shutil.copy(demo() / "old.gpkg", source)
        out.write_text("precious")
        self.assertIn("--overwrite", cli("export", source, "-o", out, status=1).stderr)
        self.assertEqual(out.read_text(), "precious")
        cli("export", source, "-o", source, "--overwrite", status=1)
        self.assertEqual(source.read_bytes(), (demo() / "old.gpkg").read_bytes())
        cli("export", source, "-o", out, "--overwrite")
        self.assertEqual(len(read(out)), 5)

    def test_bad_usage(self):
        for words in [], ["fly"], ["export"], ["trace", "image.tif", "--tool", "spade"]:
            self.assertTrue(cli(*words, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
