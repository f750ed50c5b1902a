# SPDX-License-Identifier: GPL-3.0-or-later
"""The review desk and the checks."""

import math
import time
import unittest

from common import demo, on_demo, read, write_geojson
from desk import decisions, new_road, wait_for_decisions, write_project
from driver import WindowCase

LONG = ({"name": "Long"}, [(-20, 30), (1020, 30)])
LISTS, BEST_FIRST, ACCEPT, ACCEPT_ALL, ABOVE_BUTTONS = (
    (1150, 150), (1295, 150), (1320, 620), (1130, 672), (1200, 580))


class Desk(WindowCase):
    def start_review(self, *suggestions, roads=None):
        # By default each new road has one that leads to it, or it would be refused as an island.
        roads = roads or [({"name": "Access"}, [(x - 15, -20), (x - 15, y), (x, y)])
                          for x, y in (suggestion["lines"][0][0] for suggestion in suggestions)]
        write_project(self, roads, suggestions)
        window = self.start()
        window.locate()
        window.keys("F5")
        return window

    def choose_list(self, window, place):
        window.click_pixel(*LISTS)
        time.sleep(0.7)
        window.keys("Home", *["Down"] * place, "Return")
        time.sleep(0.3)

    def test_one_press_is_one_decision_on_what_shows(self):
        window = self.start_review(*(new_road(100 + 150 * k, 400, confidence=0.9 - k / 50)
                                     for k in range(5)))
        window.click_pixel(*BEST_FIRST)
        window.keys("n")
        window.hold("a", 1.5)
        window.settle()
        self.assertEqual(decisions(window), ["accepted"] + ["open"] * 4)

        self.screen.xdotool("mousemove", *ACCEPT, "click", "--repeat", 2, "--delay", 150, 1)
        window.settle()
        self.assertEqual(decisions(window), ["accepted"] * 2 + ["open"] * 3)

        window.keys("ctrl+z", "d")  # Undo leads back to the second
        wait_for_decisions(window, "adooo")

        window.keys(*["Up"] * 8, "a")  # the third is out of view, and is only brought back
        window.settle()
        wait_for_decisions(window, "adooo")
        window.keys("a")
        wait_for_decisions(window, "adaoo")

    def test_the_sheet_is_gone_through_by_neighbourhood(self):
        places = [(50, 100), (850, 550), (50, 130), (850, 520), (50, 160), (850, 490)]
        window = self.start_review(*(new_road(*place, confidence=0.9 - k / 50)
                                     for k, place in enumerate(places)))
        window.keys("n", "d", "d", "d")
        window.wait_for_count("suggestions", "decision = 'dismissed'", 3)
        self.assertIn("".join(word[0] for word in decisions(window)), ("dododo", "ododod"))

    def test_what_is_like_the_dismissed_ones_sinks(self):
        parks = [new_road(50 + 110 * k, 500, confidence=0.9 - k / 100, traits=[1] * 8)
                 for k in range(6)]
        window = self.start_review(*parks, new_road(400, 200, confidence=0.7, traits=[-3] * 8))
        window.click_pixel(*BEST_FIRST)
        window.keys("n", "d", "d", "d", "d", "d")
        window.wait_for_count("suggestions", "decision = 'dismissed'", 5)
        window.shoot("ranked")
        self.assertEqual(decisions(window)[6], "dismissed", "it has overtaken the car parks")

    def test_groups_flags_and_bulk_decisions(self):
        window = self.start_review(
            new_road(100, 400, confidence=0.95, reason="A paved street shows along all of it."),
            new_road(300, 400, confidence=0.6), new_road(500, 400, confidence=0.3),
            new_road(100, 200, confidence=0.95, group="left-out"),
            new_road(300, 200, confidence=0.95, group="beyond"))
        window.keys("shift+b")
        window.drag(on_demo(480, 450), on_demo(600, 350))
        wait_for_decisions(window, "oodoo")
        window.click(on_demo(140, 403))
        window.shoot("reason")
        window.click_pixel(*ACCEPT_ALL)
        wait_for_decisions(window, "aodoo")

        window.keys("f")
        window.type("Ask the farmer")  # these letters are keys too
        window.keys("Return")
        wait_for_decisions(window, "afdoo")
        self.assertEqual(window.count("suggestions", "note = 'Ask the farmer'"), 1)
        window.keys("0")
        window.shoot("summary")

        self.choose_list(window, 1)
        window.click_pixel(*ACCEPT_ALL)
        window.keys("shift+d")
        wait_for_decisions(window, "afddo")
        self.choose_list(window, 3)
        window.keys("n", "a")
        window.shoot("flagged")
        window.keys("u")
        wait_for_decisions(window, "aoddo")

    def test_a_compound_is_one_decision_and_a_stretch_can_be_accepted(self):
        window = self.start_review(
            {"kind": "add", "lines": [[(100, 30), (100, 430)]], "start_road": 1},
            {"kind": "rebuild", "lines": [[(600, 300), (700, 340), (800, 300)],
                                          [(600, 300), (800, 300)]],
             "parts": [{"kind": "add", "decision": "open", "confidence": 0.8},
                       {"kind": "remove", "decision": "open", "confidence": 0.8, "road": 2}]},
            roads=[LONG, ({"name": "Old"}, [(600, 300), (800, 300)]),
                   ({"name": "West"}, [(600, 30), (600, 300)]),
                   ({"name": "East"}, [(800, 30), (800, 300)])])
        window.click(on_demo(700, 340))
        window.shoot("compound")
        window.keys("a")
        wait_for_decisions(window, "oa")
        self.assertEqual((window.count("removed"), window.count("roads")), (1, 4))

        window.keys("Escape", "0")
        window.click(on_demo(100, 330))
        window.keys("shift+a")
        window.click(on_demo(100, 30), on_demo(100, 230))
        wait_for_decisions(window, "aao")
        added = read(window.project, "roads")[-1]["points"]
        self.assertAlmostEqual(math.dist(added[0], added[-1]), 200, delta=3)

    def test_a_fault_is_only_accepted_on_purpose(self):
        window = self.start_review(
            {"kind": "move", "road": 2, "lines": [[(200, 100), (300, 135), (400, 100)]]},
            roads=[LONG, ({"name": "Moved"}, [(200, 100), (300, 100), (400, 100)]),
                   ({"name": "Beside"}, [(-20, 120), (1020, 120)])])
        window.keys("n", "a")
        window.settle()
        window.shoot("refusal")
        self.assertEqual(decisions(window), ["open"])
        window.click_pixel(*ABOVE_BUTTONS)
        wait_for_decisions(window, "a")

    def test_the_checks_have_the_same_keys(self):
        old = write_geojson(self.folder / "old.geojson", [
            ({"name": "Long"}, [on_demo(50, 550), on_demo(950, 550)]),
            *(({"name": "Short"}, [on_demo(x, 547), on_demo(x, 50)])
              for x in range(100, 600, 100))])
        window = self.start_demo(old)
        window.keys("F6", "n", "a")
        window.wait_for(lambda: len(window.road("Long")["points"]) == 3, "the fix")
        time.sleep(0.5)
        window.keys("d")
        window.wait_for(lambda: window.setting("intended"), "the mark")
        window.click_pixel(1150, 549)
        time.sleep(0.7)
        window.keys("Home", "Down", "Return")
        window.shoot("checks")
        time.sleep(0.3)
        window.click_pixel(1310, 549)  # Fix All
        window.wait_for(lambda: len(window.road("Long")["points"]) == 6, "the other three")
        window.keys("ctrl+z")
        window.wait_for(lambda: len(window.road("Long")["points"]) == 3, "one step back")
        window.click_pixel(1150, 691)  # only on added and moved roads, which leaves none to fix
        window.shoot("checks of changes")
        window.click_pixel(1310, 549)
        window.settle()
        self.assertEqual(len(window.road("Long")["points"]), 3)

    def test_the_other_date_shows_beside_a_suggestion(self):
        window = self.start_review(new_road(400, 300))
        window.keys("ctrl+d")
        window.choose_file("Another Date", demo() / "image.tif")
        window.wait_for(lambda: window.setting("other-imagery"), "the other imagery")
        window.wait_for_title("work.gpkg")
        window.keys("n", "7", "l")
        window.shoot("insets")
        window.click_pixel(900, 150)  # on the inset, which takes the click
        window.click_pixel(500, 500)
        window.click_pixel(600, 500)
        self.assertEqual(len(window.wait_for(window.draft, "a line")), 2)
        window.keys("Escape")
        window.wait_for(lambda: not window.draft(), "the line to go")
        window.click_pixel(66, 66)  # the overview's north-west corner
        window.locate()
        self.assertLess(math.dist(window.origin, on_demo(0, 640)), 150)


if __name__ == "__main__":
    unittest.main()
