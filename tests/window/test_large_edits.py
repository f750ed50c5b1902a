# SPDX-License-Identifier: GPL-3.0-or-later
"""Edits so large that a worker makes them, and lists so long that they fill in slices."""

import unittest

from common import read
from desk import decisions, new_road, wait_for_decisions, write_project
from driver import WindowCase
from test_desk import ACCEPT_ALL, LONG

LENGTH_HEADING = (1320, 234)


class LargeEdits(WindowCase):
    def test_many_are_one_step_and_an_island_stays_open(self):
        stubs = [{"kind": "add", "lines": [[(x, 32), (x, 120)]], "confidence": 0.95}
                 for x in range(50, 950, 15)]
        write_project(self, [LONG], [*stubs, new_road(400, 400, confidence=0.95)])
        window = self.start()
        window.locate()
        window.keys("F5")

        window.click_pixel(*ACCEPT_ALL)
        wait_for_decisions(window, "a" * len(stubs) + "o")
        self.assertEqual(window.count("roads", "status = 'added'"), len(stubs))
        window.shoot("accepted-on-a-worker")

        window.keys("ctrl+z")
        wait_for_decisions(window, "o" * (len(stubs) + 1))
        self.assertEqual(window.count("roads"), 1)

    def test_a_shift_and_the_undo_that_is_typed_before_it_has_ended(self):
        roads = [({"name": str(k)}, [(k % 80 * 12, k // 80 * 12), (k % 80 * 12 + 5, k // 80 * 12)])
                 for k in range(4000)]
        write_project(self, roads, [{"kind": "shift", "lines": [[(500, 500), (509, 504)]]}])
        window = self.start()
        before = read(window.project, "roads")
        window.locate()
        window.keys("F5", "n")
        window.settle()

        window.keys("a")
        window.wait_for_count("roads", "status = 'moved'", len(roads))
        window.shoot("shifted-on-a-worker")
        window.keys("ctrl+z")
        wait_for_decisions(window, "o")
        self.assertEqual(read(window.project, "roads"), before)

        window.settle()
        window.keys("ctrl+y", "ctrl+z")
        window.settle()
        wait_for_decisions(window, "o")
        window.settle()
        window.keys("ctrl+y", "ctrl+q")  # closing does not cut the edit short
        self.assertEqual(window.process.wait(), 0)
        self.assertEqual(window.count("roads", "status = 'moved'"), len(roads))
        self.assertNotIn("CRITICAL", window.log.read_text())

    def test_a_long_list_is_sorted_by_a_heading(self):
        stubs = [{"kind": "add", "lines": [[(k % 80 * 12, 100 + k // 80 * 25),
                                            (k % 80 * 12, 110 + k // 80 * 25 + 9 * (k == 777))]]}
                 for k in range(2400)]
        write_project(self, [LONG], stubs)
        window = self.start()
        window.locate()
        window.keys("F5")
        for _ in "up", "down":
            window.click_pixel(*LENGTH_HEADING)
            window.settle()
        window.shoot("sorted-by-length")
        window.keys("n")
        window.settle()
        window.keys("d")
        window.wait_for_count("suggestions", "decision = 'dismissed'", 1)
        self.assertEqual(decisions(window).index("dismissed"), 777)


if __name__ == "__main__":
    unittest.main()
