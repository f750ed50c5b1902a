# SPDX-License-Identifier: GPL-3.0-or-later
"""The editing operations and tools, the context menu and the search."""

import math
import time
import unittest

from common import demo, nearest, on_demo, read, write_geojson
from driver import WindowCase


def named(**lines):
    return [({"name": name}, [on_demo(*point) for point in points])
            for name, points in lines.items()]


class Editor(WindowCase):
    def start_with(self, **lines):
        return self.start_demo(write_geojson(self.folder / "old.geojson", named(**lines)))

    def wait_for_points(self, window, name, condition):
        window.wait_for(lambda: condition(window.road(name)["points"]), f"{name} to change")
        return window.road(name)["points"]

    def test_shapes(self):
        window = self.start_with(
            Crooked=[(100, 550), (200, 570), (300, 540), (400, 550)],
            Side=[(200, 570), (200, 620)],
            Ring=[(600, 500), (660, 560), (720, 500), (660, 440), (600, 500)],
            Bend=[(100, 300), (200, 380), (300, 300)],
            Corner=[(500, 300), (600, 300), (600, 200)],
            Busy=[(100, 100), (200, 100.2), (300, 99.9), (400, 100)])
        window.click(on_demo(350, 545))
        window.keys("shift+l")
        line = self.wait_for_points(window, "Crooked", lambda points: len(points) == 3)
        self.assertEqual((line[1], window.road("Side")["points"][0]), (on_demo(200, 550),) * 2)

        window.right_click(on_demo(630, 530))
        window.shoot("context-menu")
        window.keys("Escape", "o")
        ring = self.wait_for_points(window, "Ring", lambda points: len(points) > 16)
        self.assertEqual(ring[0], ring[-1])
        self.assertLess(max(abs(math.dist(p, on_demo(660, 500)) - 60) for p in ring), 0.01)

        window.click(on_demo(130, 324))
        window.keys("shift+o")
        arc = self.wait_for_points(window, "Bend", lambda points: len(points) > 16)
        self.assertLess(max(abs(math.dist(p, on_demo(200, 277.5)) - 102.5) for p in arc), 0.01)

        window.click(on_demo(530, 300))
        window.search("smoo")
        corner = self.wait_for_points(window, "Corner", lambda points: len(points) > 3)
        self.assertNotIn(on_demo(600, 300), corner)

        window.click(on_demo(130, 100))
        window.keys("shift+y")
        self.wait_for_points(window, "Busy", lambda points: len(points) == 2)
        window.shoot("shapes")

    def test_move_reshape_extend_disconnect_and_parallel(self):
        window = self.start_with(Main=[(100, 400), (300, 400), (700, 400)],
                                 Side=[(300, 400), (300, 200)])
        window.keys("m")
        window.drag(on_demo(600, 400), on_demo(600, 450))
        main = self.wait_for_points(window, "Main", lambda points: points[0] != on_demo(100, 400))
        self.assertLess(math.dist(main[0], on_demo(100, 450)), 2)
        self.assertEqual(window.road("Side")["points"], [main[1], on_demo(300, 200)])

        window.keys("ctrl+z", "b")
        window.click(on_demo(400, 400), on_demo(500, 480), on_demo(600, 400))
        window.keys("Return")
        window.click(on_demo(700, 400), on_demo(800, 350))
        window.keys("Return")
        main = self.wait_for_points(window, "Main", lambda points: len(points) == 7)
        self.assertLess(math.dist(main[3], on_demo(500, 480)), 2)
        self.assertEqual(window.count("roads"), 2)

        window.keys("v")
        window.click(on_demo(300, 240), on_demo(300, 400))
        window.keys("g")
        self.wait_for_points(window, "Side", lambda points: points[0] == on_demo(300, 399))
        self.assertIn(on_demo(300, 400), window.road("Main")["points"])

        window.keys("shift+p")
        window.point_at(on_demo(340, 300))
        window.shoot("parallel")
        window.click(on_demo(340, 300))
        window.wait_for_count("roads", "status = 'added'", 1)
        (x0, y0), (x1, y1) = window.road(None)["points"]
        self.assertAlmostEqual(x0, x1)
        self.assertLess(math.dist((x0, y0), on_demo(340, 399)), 2)

        window.keys("ctrl+shift+m")
        window.click(on_demo(100, 400), on_demo(300, 200))
        window.shoot("measure")
        window.keys("Return")
        window.settle()
        self.assertEqual(window.count("roads"), 3)

    def test_the_lasso_the_context_menu_and_the_search_select(self):
        window = self.start_with(Inner=[(450, 350), (550, 350)], Outer=[(580, 470), (620, 470)],
                                 Last=[(100, 100), (400, 100)])
        words = ["keydown", "ctrl", "mousemove", *window.pixel(on_demo(400, 300)), "mousedown", 1]
        for point in (500, 300), (650, 300), (420, 500), (410, 480):
            words += ["sleep", 0.2, "mousemove", *window.pixel(on_demo(*point))]
        self.screen.xdotool(*words, "sleep", 0.2, "mouseup", 1, "keyup", "ctrl")
        window.keys("Delete")
        window.wait_for_count("removed", "1", 1)
        self.assertEqual(window.count("removed", "name = 'Inner'"), 1)

        window.right_click(on_demo(200, 100))
        window.keys("Home", "Down", "Down", "Down", "Return")  # Split
        window.wait_for_count("roads", "name = 'Last'", 2)

        window.keys("ctrl+k")
        window.type("e")
        window.shoot("search")
        window.keys("Escape")
        window.search("outer")  # these letters are keys of tools too
        window.keys("Delete")
        window.wait_for_count("removed", "name = 'Outer'", 1)

        window.search("%d %d" % on_demo(800, 200))
        time.sleep(1)
        window.locate()
        self.assertLess(math.dist(window.pixel(on_demo(800, 200)), (555, 385)), 25)
        window.keys("ctrl+question")
        window.shoot("shortcuts")

    def test_one_line_mixes_the_tools(self):
        window = self.start_demo()
        window.keys("l")
        window.click(on_demo(300, 330), on_demo(245, 298))
        window.keys("s")
        window.click(on_demo(140, 130))
        window.wait_for(lambda: len(window.draft()) > 3, "the snake")
        window.shoot("snake")
        window.keys("l")
        window.click(on_demo(30, 130))
        window.keys("Return")
        window.wait_for_count("roads", "status = 'added'", 1)
        line = window.road(None)["points"]
        for vertex, click in (line[0], (300, 330)), (line[1], (245, 298)), (line[-1], (30, 130)):
            self.assertLess(math.dist(vertex, on_demo(*click)), 9)  # a click may snap
        truth = read(demo() / "truth.gpkg")
        self.assertLess(max(nearest(truth, point)[0] for point in line[3:-3]), 3)

    def test_the_snake_closes_a_loop(self):
        window = self.start(demo() / "image.tif")
        window.locate()
        window.keys("s")
        window.click(on_demo(500, 100), on_demo(600, 100), on_demo(600, 180), on_demo(500, 180))
        window.wait_for(lambda: window.draft() and
                        math.dist(window.draft()[-1], on_demo(500, 180)) < 20, "the snake")
        window.click(window.draft()[0])
        window.keys("Return")
        window.wait_for_count("roads", "1", 1)
        loop = window.road(None)["points"]
        self.assertEqual(loop[0], loop[-1])


if __name__ == "__main__":
    unittest.main()
