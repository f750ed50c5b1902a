# SPDX-License-Identifier: GPL-3.0-or-later
"""Accept All for so many suggestions that a worker checks them."""

import unittest

from desk import new_road, wait_for_decisions, write_project
from driver import WindowCase
from test_desk import ACCEPT_ALL, LONG


class AcceptAll(WindowCase):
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


if __name__ == "__main__":
    unittest.main()
