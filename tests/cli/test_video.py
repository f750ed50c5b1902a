# SPDX-License-Identifier: GPL-3.0-or-later
"""Roads from motion on a rendered video."""
import math
import struct
import subprocess
import unittest

from osgeo import gdal

from common import Case, cli, figures, nearest, read
from rendered import LANES, write_video


class Video(Case):
    def encode(self, frames, name, *options):
        subprocess.run(["ffmpeg", "-loglevel", "error", "-i", frames / "frame%d.png", "-pix_fmt",
                        "yuv420p", "-crf", "16", *options, self.folder / name], check=True)
        return self.folder / name

    def check_lanes(self, path):
        roads = read(path)
        speeds = []
        for start, end, _ in LANES:
            for share in 0.15, 0.3, 0.8:
                point = [a + share * (b - a) for a, b in zip(start, end)]
                distance, way, road = nearest(roads, point)
                self.assertLess(distance, 2)
                self.assertGreater(sum(w * (b - a) for w, a, b in zip(way, start, end)),
                                   0.95 * math.dist(start, end))
                self.assertEqual((road["travel"], road["origin"]), ("forward", "motion"))
            speeds.append(road["speed"])
        self.assertAlmostEqual(speeds[2] / speeds[0], 0.5, delta=0.2)
        length = sum(sum(map(math.dist, road["points"], road["points"][1:])) for road in roads)
        self.assertLess(length, sum(math.dist(start, end) for start, end, _ in LANES))

    def test_finds_carriageways_with_their_direction_and_speed(self):
        frames = write_video(self.folder / "frames", cut_away=(30, 31))
        for source in frames, self.encode(frames, "clip.mp4"):
            with self.subTest(source.name):
                found = figures("motion", source, "-o", self.folder / "out.gpkg", "--overwrite")
                self.assertEqual((found["frames"], found["dropped"]), (60, 2))
                self.check_lanes(self.folder / "out.gpkg")

    def test_a_video_is_read_as_a_player_shows_it(self):
        frames = write_video(self.folder / "frames", frames=30)
        clips = [self.encode(frames, "wide.mp4", "-vf", "scale=360:320,setsar=4/3"),
                 self.encode(frames, "late.mkv", "-output_ts_offset", "3600")]
        one = 1 << 16
        for name, stored, matrix in (("right", "transpose=cclock", (0, one, -one, 0)),
                                     ("left", "transpose=clock", (0, -one, one, 0)),
                                     ("over", "hflip,vflip", (-one, 0, 0, -one))):
            clips.append(self.encode(frames, f"{name}.mp4", "-vf", stored))
            content = bytearray(clips[-1].read_bytes())
            struct.pack_into(">2i4x2i", content, content.rindex(b"tkhd") + 44, *matrix)
            clips[-1].write_bytes(content)
        for clip in clips:
            with self.subTest(clip.name):
                cli("motion", clip, "--rasters", self.folder / clip.stem, "--overwrite", "-o",
                    self.folder / "out.gpkg")
                subprocess.run(["ffmpeg", "-loglevel", "error", "-i", clip, "-vf",
                                "scale=iw*sar:ih", "-frames:v", "1", clip.with_suffix(".png")],
                               check=True)
                ours, shown = (gdal.Open(str(path)).ReadAsArray()[:3].astype(int) for path in (
                    self.folder / clip.stem / "frame.tif", clip.with_suffix(".png")))
                self.assertEqual(ours.shape, (3, 320, 480))
                self.assertLess(abs(ours - shown).mean(), 3)
                start, end, _ = LANES[0]
                middle = [a + 0.3 * (b - a) for a, b in zip(start, end)]
                self.assertLess(nearest(read(self.folder / "out.gpkg"), middle)[0], 2)

    def test_a_camera_that_travels_and_clips_in_any_order_make_one_mosaic(self):
        clips = [write_video(self.folder / name, frames=40, travel=travel) for name, travel in (
            ("first", (0, -8)), ("far", (500, 0)), ("between", (150, 5)))]
        found = figures("motion", *clips, "--rasters", self.folder, "-o", self.folder / "out.gpkg")
        self.assertEqual((found["frames"], found["dropped"]), (120, 0))
        for column in -250, 100, 700, 900:
            distance, way, _ = nearest(read(self.folder / "out.gpkg"), (column, 170))
            self.assertLess(distance, 2.5, column)
            self.assertGreater(way[0], 0.95)
        mosaic = gdal.Open(str(self.folder / "mosaic.tif"))
        self.assertAlmostEqual(mosaic.GetGeoTransform()[0], -8 * 39, delta=10)
        self.assertAlmostEqual(mosaic.RasterXSize, 8 * 39 + 500 + 480, delta=20)
        self.assertRegex(cli("motion", *clips[:2], "-o", self.folder / "none.gpkg",
                             status=1).stderr,
                         "far: it shows too little of the ground that .*first")

    def test_slow_traffic_gets_a_longer_gap(self):
        frames = write_video(self.folder / "frames", frames=150, pace=0.12)
        found = figures("motion", frames, "-o", self.folder / "out.gpkg")
        self.assertGreater(found["gap"], 3)
        self.check_lanes(self.folder / "out.gpkg")

    def test_corners_place_the_roads_and_the_rasters(self):
        corners = self.folder / "corners.csv"
        corners.write_text("Corners\r\nLat;Lon;Col;Row\r\n0,00320;3;0;0\r\n0,00320;3,00480;480;0"
                           "\r\n0;3,00480;480;320\r\n0;3;0;320\r\n", encoding="utf-16")
        frames = write_video(self.folder / "frames", frames=40)
        cli("motion", frames, "--corners", corners, "--rasters", self.folder / "rasters",
            "-o", self.folder / "out.gpkg")
        distance, way, _ = nearest(read(self.folder / "out.gpkg"), (3.001, 0.0015))
        self.assertLess(distance, 2e-5)
        self.assertGreater(way[0], 0.95)
        east, north = gdal.Warp("", str(self.folder / "rasters/flow.tif"), format="MEM", width=1,
                                height=1, dstSRS="EPSG:4326",
                                outputBounds=(3.001, 0.0015, 3.00101, 0.00151)).ReadAsArray().flat
        self.assertAlmostEqual(east, 3 * 1.11, delta=0.8)  # metres a frame
        self.assertAlmostEqual(north, 0, delta=0.4)

    def test_bad_input_is_named_and_leaves_nothing(self):
        frames = write_video(self.folder / "frames", frames=30)
        clips = [self.encode(frames, "headless.mp4"), self.encode(frames, "cut.mkv"),
                 self.encode(frames, "cut.mp4", "-movflags", "faststart")]
        for clip in clips:
            clip.write_bytes(clip.read_bytes()[:clip.stat().st_size * 3 // 4])
        three = self.folder / "three.csv"
        three.write_text("col,row,lon,lat\n0,0,3,1\n9,0,4,1\n9,9,4,0\n")
        for words, message in [
                *(([clip], f"{clip.name}: .*cut short") for clip in clips),
                ([write_video(self.folder / "still", frames=12, pace=0)], "still: nothing moves"),
                ([self.folder / "absent.mp4"], "absent.mp4: there is no such file"),
                ([frames, "--corners", three], "three.csv: four points are needed")]:
            with self.subTest(message):
                result = cli("motion", *words, "-o", self.folder / "out.gpkg", status=1)
                self.assertRegex(result.stderr, message)
                self.assertFalse((self.folder / "out.gpkg").exists())


if __name__ == "__main__":
    unittest.main()
