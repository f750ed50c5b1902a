# SPDX-License-Identifier: GPL-3.0-or-later
"""Input far beyond real use is refused at once, with its name and the cause."""
import functools
import json
import select
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from osgeo import gdal

from common import CLI, Case, ask, cli, demo, on_demo
from rendered import FRAME_SIDE, road_pixel, write_frames

PATIENCE_S = 10
_scratch = tempfile.TemporaryDirectory()


@functools.cache
def block():
    return write_frames(Path(_scratch.name))


def write_blank(path, width, height):
    """An image whose pixels take no room."""
    path.write_text(f'<VRTDataset rasterXSize="{width}" rasterYSize="{height}">'
                    '<VRTRasterBand dataType="Byte" band="1"/></VRTDataset>')
    return path


def write_sparse(path, start, size):
    with path.open("wb") as file:
        file.write(start)
        file.truncate(size)
    return path


class Limits(Case):
    def refused(self, message, *words):
        with self.subTest(message):
            start = time.monotonic()
            self.assertRegex(cli(*words, status=1).stderr, message)
            self.assertLess(time.monotonic() - start, PATIENCE_S)

    def check_answers(self, words, refusals, sound):
        """Each of @refusals is seeds and a cause. A @sound request after them is served."""
        start = time.monotonic()
        *answers, last = ask(words, *(seeds for seeds, _ in refusals), sound)
        self.assertLess(time.monotonic() - start, PATIENCE_S)
        self.assertEqual(len(answers), len(refusals))
        for answer, (_, cause) in zip(answers, refusals):
            self.assertIsNone(answer["geometry"])
            self.assertIn(cause, answer["properties"]["error"])
        self.assertIsNotNone(last["geometry"])

    def test_trace_requests(self):
        wide = self.folder / "wide.vrt"
        gdal.Translate(str(wide), str(demo() / "image.tif"),
                       outputBounds=(*on_demo(0, 8000), *on_demo(8000, 0)))
        a, b = on_demo(100, 100), on_demo(400, 100)
        self.check_answers(["trace", wide, "--tool", "wire"], [
            ([a, b] * 5000 + [a], "10001 seeds; the limit is 10000"),
            ([a, b] * 120000, "larger than 4 MB"),
            ([a, b] * 200, "more than 100 km long"),
            ([a, on_demo(7000, 100)], "more than 5 km apart"),
            ([a, [1e300, -1e300]], "Seed 2 is outside")], [a, on_demo(150, 100)])

    def test_an_endless_request_is_refused_before_it_ends(self):
        words = CLI, "trace", demo() / "image.tif", "--tool", "wire", "--classic"
        with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            process.stdin.write(b"[" * (4 * 2**20 + 2))
            process.stdin.flush()
            self.assertTrue(select.select([process.stdout], [], [], 120)[0])
            self.assertIn(b"larger than 4 MB", process.stdout.readline())
            rest, _ = process.communicate(b"[" * 2**23 + b"\n{}\n")
        self.assertEqual(len(rest.splitlines()), 1)
        self.assertIn(b"not a GeoJSON Feature", rest)

    def test_snake3d_requests(self):
        frames, cameras, interior, terrain = block()
        a, b = road_pixel(-100), road_pixel(100)
        self.check_answers(
            ["snake3d", frames[0], "--cameras", cameras, "--interior", interior, "--dem", terrain],
            [([a, b] * 500 + [a], "1001 seeds; the limit is 1000"),
             ([a, b] * 100, "more than 20000 pixels long"),
             ([a, [1e300, -1e300]], "Seed 2 is outside")], [road_pixel(0), road_pixel(30)])

    def test_video_frames(self):
        output = "-o", self.folder / "out.gpkg"
        for width, height in (9000, 8000), (20000, 16):
            message = f": a frame is {width} × {height} pixels; the limit is 16384 a side, and 70 m"
            clip, folder = self.folder / "clip.y4m", self.folder / str(width)
            clip.write_text(f"YUV4MPEG2 W{width} H{height} F25:1 Cmono\nFRAME\n")
            self.refused("clip.y4m" + message, "motion", clip, *output)
            folder.mkdir()
            write_sparse(folder / "1.pgm", b"P5\n%d %d\n255\n" % (width, height),
                         width * height + 99)
            self.refused("1.pgm" + message, "motion", folder, *output)

    def test_a_video_whose_frames_grow(self):
        clip = self.folder / "clip.mjpeg"
        clip.write_bytes(b"".join(
            subprocess.check_output(["ffmpeg", "-loglevel", "error", "-f", "lavfi", "-i",
                                     f"testsrc={size}", "-frames", "2", "-f", "mjpeg", "-"])
            for size in ("128x128", "20000x16")))
        self.refused("clip.mjpeg: a frame is 20000 × 16", "motion", clip,
                     "-o", self.folder / "out.gpkg")

    def test_oriented_frames_and_their_cameras(self):
        frames, cameras, interior, terrain = block()

        def refused(message, frame=frames[0], cameras=cameras, interior=interior):
            self.refused(message, "snake3d", frame, "--cameras", cameras, "--interior", interior,
                         "--dem", terrain)

        for width, height in (200000, 200000), (2 ** 31 - 1, 1):
            refused(f"0.vrt: a frame is {width} × {height} pixels; the limit is 500000 a side",
                    frame=write_blank(self.folder / "0.vrt", width, height))
        refused("big.json: the file is larger than 256 MB",
                cameras=write_sparse(self.folder / "big.json", b"[", 1 << 30))

        lens = json.dumps({"im_size": [FRAME_SIDE] * 2, "focal_len": 1.5})
        big = self.folder / "big.yaml"
        for text, message in [
                ("# remark\n" * 30000, "the interior file is larger than 256 kB"),
                ("a: " + "[" * 200000, "it is nested more than 32 deep"),
                (f"a: &a {lens}\n" + "b: *a\n" * 1000, "there are more than 1000 cameras"),
                ("a:\n" + " k: 1\n" * 101, "a camera has more than 100 keys")]:
            big.write_text(text)
            refused("big.yaml: " + message, interior=big)

    def test_the_most_cameras_that_a_table_may_have_are_read(self):
        frames, cameras, interior, terrain = block()
        with Path(shutil.copy(cameras, self.folder)).open("a") as file:
            file.writelines(f"other{i}.tif,500000.5,5600000.5,700,1,2,3\n" for i in range(199995))
        self.check_answers(
            ["snake3d", frames[0], "--cameras", file.name, "--interior", interior, "--dem",
             terrain], [], [road_pixel(0), road_pixel(30)])

    def test_tables(self):
        table = self.folder / "big.csv"
        for text, message in [("0,0,3,1\n" * 200001, "the table has more than 200000 lines"),
                              ("0,0,3,1\n" + "1," * 3000, "line 2 is longer than 4096 bytes"),
                              (("1," * 1000 + "\n") * 17000, "the table is larger than 32 MB")]:
            table.write_text(text)
            self.refused("big.csv: " + message, "motion", self.folder, "--corners", table,
                         "-o", self.folder / "out.gpkg")

    def test_models(self):
        model = write_sparse(self.folder / "big.model", b"RWMODEL\n\1\0\0\0", 1 << 30)
        self.refused("big.model: the model is larger than 16 MB", "trace", demo() / "image.tif",
                     "--tool", "wire", "--model", model)


if __name__ == "__main__":
    unittest.main()
