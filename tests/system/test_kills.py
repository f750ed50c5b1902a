# SPDX-License-Identifier: GPL-3.0-or-later
"""The window is killed at random moments of editing."""
import random
import time
import unittest

from common import SEED, cli, demo, read
from driver import WindowCase

KILLS = 50


class Kills(WindowCase):
    def draw(self, window, x, y):
        window.keys("Escape", "l")
        for step in 0, 40:
            window.click_pixel(x, y + step)
        self.screen.xdotool("key", "--delay", 0, "Return")

    def test_the_project_opens_with_every_edit(self):
        moments = random.Random(SEED)
        window = self.start(demo() / "old.gpkg")
        known = read(window.project, "roads")
        for kill in range(KILLS):
            # One line is known to be done. The kill comes somewhere in the next.
            self.draw(window, 100 + 18 * kill, 660)
            window.wait_for(lambda: window.count("roads") > len(known), "a line")
            known = read(window.project, "roads")
            self.draw(window, 100 + 18 * kill, 90)
            time.sleep(moments.uniform(0, 0.03))
            window.kill()

            cli("export", window.project, "--overwrite", "-o", self.folder / "out.geojson")
            self.assertEqual(window.query("PRAGMA integrity_check"), [("ok",)])
            found = read(window.project, "roads")
            self.assertEqual([row["points"][0] for row in found[:len(known)]],
                             [row["points"][0] for row in known])
            known, window = found, self.start()


if __name__ == "__main__":
    unittest.main()
