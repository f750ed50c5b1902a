# SPDX-License-Identifier: GPL-3.0-or-later
"""Nothing changes that the operator did not mean."""

import random
import shutil
import time
import unittest
from collections import Counter

from osgeo import gdal, ogr

from common import SEED, cli, demo, on_demo, read, write_geojson
from desk import new_road, write_project
from driver import WindowCase

KEYS = ("v v v l l l m b x x c c g o i a a d n n p u shift+a shift+l shift+o shift+s shift+y "
        "shift+p shift+r Delete Delete Return Return Return Escape BackSpace ctrl+z "
        "ctrl+shift+z").split()


def lines_of(rows):
    return Counter((row["name"], tuple(row["points"])) for row in rows)


class Intent(WindowCase):
    def test_a_box_from_near_a_vertex_selects(self):
        window = self.start_demo()
        before = read(window.project, "roads")
        x, y = window.road("Orchard Way")["points"][0]
        window.drag((x + 2, y + 2), (x - 40, y + 40))
        window.settle()
        self.assertEqual(read(window.project, "roads"), before)
        window.keys("Delete")
        window.wait_for_count("removed", "name = 'Orchard Way'", 1)

    def test_a_refused_value_keeps_the_keys(self):
        window = self.start_demo(write_geojson(self.folder / "old.geojson", [
            ({"lanes": 2}, [on_demo(100, 100), on_demo(300, 100)])]))
        window.click(on_demo(150, 100))
        time.sleep(0.5)
        window.click_pixel(1280, 180)
        window.keys("ctrl+a")
        window.type("x4")
        window.keys("Return")
        window.shoot("refused")
        window.keys("Home", "Delete", "Return")
        window.wait_for_count("roads", "lanes = 4", 1)

    def test_held_and_blind_keys_delete_no_road(self):
        window = self.start_demo(write_geojson(self.folder / "old.geojson", [
            ({"name": "Bent"}, [on_demo(100, 100), on_demo(200, 150), on_demo(300, 100)])]))
        window.click(on_demo(125, 112), on_demo(200, 150))
        window.hold("Delete", 1.2)
        self.screen.xdotool("keydown", "h", "key", "Delete", "keyup", "h")
        window.settle()
        self.assertEqual(window.road("Bent")["points"], [on_demo(100, 100), on_demo(300, 100)])

    def test_a_layer_is_only_merged_on_purpose(self):
        window = self.start(demo() / "image.tif")
        window.locate()
        window.keys("l")
        window.click(on_demo(100, 100), on_demo(200, 100))
        window.keys("Return", "ctrl+o")
        window.choose_file("Open Imagery", demo() / "old.gpkg")
        window.wait_for_title("Before It Is Opened")
        window.shoot("merge")
        window.keys("alt+s")
        window.wait_for(lambda: "old.gpkg" in window.setting("reference"), "the reference")
        self.assertEqual(window.count("roads"), 1)

        window.wait_for_title("work.gpkg")
        window.point_at(on_demo(850, 510))
        window.keys("shift+c")
        window.wait_for_count("roads", "name = 'Quarry Track' AND status = 'added'", 1)

        window.keys("ctrl+o")
        window.choose_file("Open Imagery", demo() / "truth.gpkg")
        window.wait_for_title("Before It Is Opened")
        window.keys("alt+m")
        window.wait_for(lambda: "truth.gpkg" in window.setting("old-map"), "the merge")

    def test_imagery_is_only_replaced_on_purpose(self):
        second = shutil.copy(demo() / "image.tif", self.folder / "second.tif")
        far = self.folder / "far.tif"
        gdal.Translate(str(far), str(second), outputBounds=[600000, 5700640, 601000, 5700000])
        window = self.start_demo()
        for image, key in (far, "Return"), (second, "Escape"), (second, "alt+s"):
            window.keys("ctrl+o")
            window.choose_file("Open Imagery", image)
            window.wait_for_title("Before It Is Opened")
            window.keys(key)
            window.wait_for_title("work.gpkg")
        window.wait_for(lambda: "second.tif" in window.setting("other-imagery"), "the other date")
        self.assertNotIn("second.tif", window.setting("imagery"))
        window.keys("ctrl+o")
        window.choose_file("Open Imagery", second)
        window.wait_for_title("Before It Is Opened")
        window.keys("alt+r")
        window.wait_for(lambda: "second.tif" in window.setting("imagery"), "the new imagery")

    def test_combine_asks_and_reverse_keeps_the_meaning(self):
        window = self.start_demo(write_geojson(self.folder / "old.geojson", [
            ({"name": "West", "oneway": "yes"}, [on_demo(100, 100), on_demo(300, 100)]),
            ({"name": "East", "oneway": "-1"}, [on_demo(500, 100), on_demo(300, 100)])]))
        window.click(on_demo(150, 100))
        window.click_with("shift", on_demo(450, 100))
        window.open_dialog("c", "Combine")
        window.shoot("combine")
        self.assertEqual(window.count("roads"), 2)
        window.keys("Down", "alt+o")
        window.wait_for_count("roads", "1", 1)
        self.assertEqual(window.query("SELECT name, oneway FROM roads"), [("East", "yes")])
        window.wait_for_title("work.gpkg")
        window.keys("shift+r")
        window.wait_for_count("roads", "oneway = '-1'", 1)
        self.assertEqual(window.road("East")["points"][0], on_demo(500, 100))

    def test_an_edit_by_another_program_is_read_and_not_overwritten(self):
        window = self.start_demo()
        source = ogr.Open(str(window.project), 1)
        source.ExecuteSQL("UPDATE roads SET name = 'Pit Lane' WHERE name = 'Quarry Track'")
        source = None
        window.click(on_demo(850, 510))
        window.keys("Delete")
        window.wait_for(lambda: "read again" in window.log.read_text(), "the notice")
        self.assertEqual(window.count("roads", "name = 'Pit Lane'"), 1)

    def random_input(self, window, chance, places):
        def place():
            x, y = chance.choice(places)
            near = chance.choice((0, 0, 5, 60))
            return window.pixel(on_demo(x + chance.uniform(-near, near),
                                        y + chance.uniform(-near, near)))

        roll = chance.random()
        if roll < 0.4:
            key = chance.choice(KEYS)
            # A decision moves the view.
            return ["key", key, *(["0"] if key in "a d n p u ctrl+z ctrl+shift+z".split() else [])]
        if roll < 0.7:
            return ["mousemove", *place(), "click", 1]
        if roll < 0.8:
            return ["keydown", "shift", "mousemove", *place(), "click", 1, "keyup", "shift"]
        return ["mousemove", *place(), "mousedown", 1, "mousemove", *place(), "mouseup", 1]

    def test_random_clicks_and_keys_are_reported_and_undone_exactly(self):
        """Set ROADWRIGHT_SEED to try another run."""
        chance = random.Random(SEED)
        nodes = [(x, y) for x in range(200, 801, 200) for y in range(150, 451, 150)]
        roads = [({"name": f"Row {y}"}, [(x, y), (x + 100, y + 10), (x + 200, y)])
                 for x, y in nodes if x < 800]
        roads += [({"name": f"Column {x}"}, [(x, 150), (x, 300), (x, 450)])
                  for x in range(200, 801, 200)]
        write_project(self, roads, [
            *(new_road(x, y) for x, y in nodes[:3]),
            {"kind": "remove", "road": 5, "lines": [roads[4][1]]},
            {"kind": "move", "road": 1, "lines": [[(200, 150), (300, 175), (400, 150)]]}])
        window = self.start()
        window.locate()

        def state():
            return (read(window.project, "roads"), read(window.project, "removed"),
                    [(row["kind"], row["decision"], row["confidence"], row["points"])
                     for row in read(window.project, "suggestions")])
        first = state()

        def is_past_dialogs():
            """Input may have opened a list in the dialog, or may open the dialog again."""
            for key in "alt+o", "Escape":
                time.sleep(0.4)
                if "work.gpkg" in window.title():
                    return True
                window.keys(key)
            return False

        places = [point for _, points in roads for point in points]
        for _ in range(12):
            inputs = [self.random_input(window, chance, places) for _ in range(25)]
            self.screen.xdotool(*(word for words in inputs for word in ["sleep", 0.01, *words]))
            window.wait_for(is_past_dialogs, "the map")
        window.keys("Escape", "v", "Escape")
        window.settle()
        window.shoot("random")

        cli("export", window.project, "-o", self.folder / "new.gpkg")
        cli("export", window.project, "--changes", "-o", self.folder / "changes.gpkg")
        changes = read(self.folder / "changes.gpkg")
        changed = {row["source_id"] for row in changes}
        self.assertGreater(len(changes), 5)
        self.assertEqual(
            lines_of(row for number, row in enumerate(read(self.folder / "old.geojson"))
                     if number not in changed)
            + lines_of(row for row in changes if row["status"] != "removed"),
            lines_of(read(self.folder / "new.gpkg")))

        window.keys("ctrl+h")
        window.shoot("history")
        window.keys("End", "Return")
        window.settle()
        self.assertEqual(state(), first)


if __name__ == "__main__":
    unittest.main()
