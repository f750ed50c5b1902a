# SPDX-License-Identifier: GPL-3.0-or-later
"""3-D snakes on rendered frames."""
import json
import unittest

import numpy as np

from common import Case, ask, cli
from rendered import road_errors, road_pixel, write_frames

SEEDS = [[column + (-1) ** i, row + 1] for i, (column, row)
         in enumerate(road_pixel(x) for x in range(-120, 121, 40))]


def command(frames, cameras, interior, terrain):
    return ["snake3d", *frames, "--cameras", cameras, "--interior", interior, "--dem", terrain]


class Frames(Case):
    def test_four_frames_fix_the_height_from_a_wrong_terrain_model(self):
        answer, = ask(command(*write_frames(self.folder, raised=10)), SEEDS)
        across, height = road_errors(answer["geometry"]["coordinates"])
        print(f"in view in all: {across:.2f} m across, {height:.2f} m in height")
        self.assertLess(across, 0.3)
        self.assertLess(height, 0.6)
        self.assertAlmostEqual(answer["properties"]["width"], 6, delta=1)
        self.assertEqual(answer["properties"]["frames"], 4)
        self.assertNotIn("warning", answer["properties"])

    def test_robust_weights_reject_the_frames_where_the_road_is_hidden(self):
        words = command(*write_frames(self.folder, hidden=(1, 3), raised=10))
        robust, plain = (road_errors(ask(words + options, SEEDS)[0]["geometry"]["coordinates"])
                         for options in ([], ["--no-robust"]))
        print("hidden in two, across and in height: robust %.2f, %.2f m; plain %.2f, %.2f m"
              % (*robust, *plain))
        self.assertLess(robust[0], 0.3)
        self.assertLess(robust[1], 1)
        self.assertLess(1.5 * np.hypot(*robust), np.hypot(*plain))

    def test_one_frame_takes_the_terrain_and_says_so(self):
        frames, *rest = write_frames(self.folder)
        answer, = ask(command(frames[:1], *rest), SEEDS)
        self.assertLess(max(road_errors(answer["geometry"]["coordinates"])), 0.4)
        self.assertIn("Only one frame", answer["properties"]["warning"])

    def test_bad_seeds_get_a_message_and_the_next_is_served(self):
        answers = ask(command(*write_frames(self.folder)), [[2, 2], SEEDS[0]],
                      [SEEDS[0], [900, 9]], [SEEDS[0], SEEDS[0]], SEEDS)
        for answer, cause in zip(answers, ["Seed 1 is off the terrain", "Seed 2 is outside",
                                           "Two seeds"]):
            self.assertIsNone(answer["geometry"])
            self.assertIn(cause, answer["properties"]["error"])
        self.assertIsNotNone(answers[3]["geometry"])

    def test_seed_lines_as_people_save_them(self):
        frames, *rest = write_frames(self.folder)
        words = command(frames[:1], *rest)
        lines = [json.dumps({"type": "Feature", "properties": {"name": "Brücke"},
                             "geometry": {"type": "LineString", "coordinates": seeds}},
                            ensure_ascii=False) for seeds in (SEEDS[:2], SEEDS[2:4])]
        expected = ask(words, SEEDS[:2], SEEDS[2:4])
        self.assertTrue(all(answer["geometry"] for answer in expected))
        for mark, end, encoding in [
                ("\ufeff", "\r\n", "utf-8"), ("", "\r", "utf-8"), ("\x1e", "\n\n", "utf-8"),
                ("", "\r\n", "cp1252"), ("\ufeff", "\r\n", "utf-16-le"),
                ("\ufeff", "\n", "utf-16-be"), ("", "\r\n", "utf-16-le"), ("", "\n", "utf-16-be")]:
            with self.subTest(mark=mark, end=end, encoding=encoding):
                text = end.join(mark + line for line in lines)
                answers = cli(*words, stdin=text.encode(encoding)).stdout.splitlines()
                self.assertEqual([json.loads(answer) for answer in answers], expected)

    def test_bad_files_are_named(self):
        frames, cameras, interior, terrain = write_frames(self.folder)
        stranger = frames[3].rename(self.folder / "stranger.tif")
        for words, message in [
                (command([frames[0], stranger], cameras, interior, terrain),
                 "stranger.tif: .* no camera"),
                (["snake3d", frames[0], "--dem", terrain], "0.tif: this frame has no camera"),
                (command(frames[:2], cameras, cameras, terrain), "cameras.csv: "),
                (command(frames[:2], interior, interior, terrain), "interior.yaml: .* not a table"),
                (command(frames[:2], cameras, interior, frames[2]), "2.tif: .* no position")]:
            with self.subTest(message):
                self.assertRegex(cli(*words, status=1, stdin="").stderr, message)


if __name__ == "__main__":
    unittest.main()
