# SPDX-License-Identifier: GPL-3.0-or-later
"""Real imagery, video, frames and a real layer. Skipped where the reference data is absent."""
import csv
import json
import statistics
import subprocess
import sys
import unittest

from osgeo import gdal, ogr

from common import DATA, Case, ask, cli, figures, nearest, read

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

    def test_a_city_layer_comes_back_from_a_project_unchanged(self):
        layer = DATA / "layers/cambridge-2013.geojson"
        cli("revise", DATA / "training/23279035/image.tif", layer, "--no-adapt", "-o",
            self.folder / "work.gpkg")
        cli("export", self.folder / "work.gpkg", "-o", self.folder / "out.geojson")
        before, after = (json.loads(path.read_text())["features"]
                         for path in (layer, self.folder / "out.geojson"))
        self.assertEqual(len(after), len(before))
        for old, new in zip(before, after):
            self.assertEqual(new["geometry"], old["geometry"])
            self.assertEqual({key: new["properties"][key] for key in old["properties"]},
                             old["properties"])

    def test_traffic_shows_the_roads_of_an_interchange(self):
        cli("motion", DATA / "video/interchange.mp4", "-o", self.folder / "out.gpkg")
        roads = read(self.folder / "out.gpkg")
        for probe in csv.DictReader((DATA / "video/interchange-probes.csv").read_text().split()):
            with self.subTest(probe):
                distance, way, _ = nearest(roads, (int(probe["col"]), int(probe["row"])))
                print(f"probe {probe['col']}, {probe['row']}: {distance:.1f} px")
                if probe["road"] == "0":
                    self.assertGreater(distance, 25)
                    continue
                self.assertLess(distance, 12)
                self.assertGreater(way[0] * int(probe["travel_col"])
                                   + way[1] * int(probe["travel_row"]), 0.5)

    def crop(self, name, window, *options):
        subprocess.run(["ffmpeg", "-loglevel", "error", *options, "-i",
                        DATA / "video/interchange.mp4", "-vf", window, "-preset", "ultrafast",
                        "-crf", "16", self.folder / name], check=True)
        return self.folder / name

    def test_a_travelling_camera_and_a_second_clip_find_the_whole_way(self):
        probes = list(csv.DictReader((DATA / "video/interchange-probes.csv").read_text().split()))
        for clips in ([self.crop("flight.mp4", "crop=960:1080:960*n/176:0")],
                      [self.crop("west.mp4", "crop=1100:1080:0:0", "-t", "3.5"),
                       self.crop("east.mp4", "crop=1400:1080:520:0,transpose=1", "-ss", "3.5")]):
            cli("motion", *clips, "--overwrite", "-o", self.folder / "out.gpkg")
            roads = read(self.folder / "out.gpkg")
            hits = [probe["road"] for probe in probes
                    if nearest(roads, (int(probe["col"]), int(probe["row"])))[0] < 12]
            self.assertGreaterEqual(hits.count("1"), 6)
            self.assertNotIn("0", hits)

    def height_error(self, folder, frames, cameras, terrain, raised, seeds):
        """The median distance from the true terrain, starting from a raised one."""
        true = gdal.Open(str(folder / terrain))
        wrong = self.folder / "raised.tif"
        gdal.Translate(str(wrong), true, scaleParams=[[0, 1, raised, raised + 1]])
        answer, = ask(["snake3d", *(next(folder.glob(f"*{name}*.tif")) for name in frames),
                       *cameras, "--dem", wrong], seeds)
        line = ogr.CreateGeometryFromJson(json.dumps(answer["geometry"]))
        points = [line.Value(line.Length() * i / 100).GetPoint() for i in range(101)]
        error = statistics.median(abs(z - gdal.Warp(
            "", true, format="MEM", outputBounds=(x - 0.1, y - 0.1, x + 0.1, y + 0.1), width=1,
            height=1, resampleAlg="bilinear").ReadAsArray()[0, 0]) for x, y, z in points)
        print(f"{folder.name}, raised by {raised} m: median height error {error:.2f} m")
        return error

    def test_frames_bring_a_raised_terrain_model_back(self):
        ngi, odm = DATA / "frames/ngi", DATA / "frames/odm"
        seeds = json.loads((ngi / "seeds-0182.geojsonl").read_text())["geometry"]["coordinates"]
        self.assertLess(self.height_error(
            ngi, ["0182", "0184"], ["--cameras", ngi / "ngi_xyz_opk.csv", "--interior",
                                    ngi / "ngi_int_param.yaml"], "dem.tif", 20, seeds), 8)
        self.assertLess(self.height_error(
            odm, ["0142", "0018", "0136", "0140"], ["--cameras", odm / "reconstruction.json"],
            "dsm.tif", 2, [[80, 897], [460, 858], [900, 816], [1280, 745]]), 0.5)


def wkt(points):
    return ", ".join(f"{x} {y}" for x, y in points)


if __name__ == "__main__":
    if not DATA.is_dir():
        print(f"skipped: there is no {DATA}")
        sys.exit(SKIPPED)
    unittest.main()
