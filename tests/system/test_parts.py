# SPDX-License-Identifier: GPL-3.0-or-later
"""A revision in parts, or in several goes, gives the same project as a single run."""
import os
import sqlite3
import subprocess
import time
import unittest
from contextlib import closing

from osgeo import gdal

from cluster import RECIPES, SHEET_M, contents, sheet, single_run, with_killer
from common import CLI, Case, cli, demo, figures, on_demo, read, write_geojson


class Parts(Case):
    def part(self, share, *inputs, name=None):
        path = self.folder / f"{name or share.replace('/', '-')}.gpkg"
        cli("revise", *(inputs or sheet()), "--part", share, "-o", path)
        return path

    def refusal(self, *parts):
        message = cli("merge", *parts, "-o", self.folder / "no.gpkg", status=1).stderr
        self.assertFalse((self.folder / "no.gpkg").exists())
        return message

    def test_parts_in_any_order_and_more_of_them_than_tiles(self):
        parts = [self.part(f"{k}/5") for k in (3, 1, 5, 2, 4)]
        cli("merge", *parts, "-o", self.folder / "merged.gpkg")
        self.assertEqual(contents(self.folder / "merged.gpkg"), contents(single_run()))

        merged, single = self.folder / "merged.geojson", self.folder / "single.geojson"
        self.assertEqual(figures("merge", *parts, "--accept", "-o", merged),
                         figures("revise", *sheet(), "--accept", "-o", single))
        self.assertEqual(read(merged), read(single))

    def test_new_roads_are_whole_across_the_edges_of_tiles(self):
        edges = [on_demo(k * SHEET_M / 4, 0)[0] for k in (1, 2, 3)]
        new = [row["points"] for row in read(single_run(), "suggestions") if row["kind"] == "add"]
        ends = [line[k] for line in new for k in (0, -1)]
        self.assertTrue([line for line in new for x in edges if min(line)[0] < x < max(line)[0]])
        self.assertEqual([end for end in ends for x in edges
                          if abs(end[0] - x) < 0.01 and ends.count(end) == 1], [])

    def test_a_plan_gives_all_parts_one_scene_model(self):
        image, plan = self.folder / "negative.tif", self.folder / "plan.gpkg"
        gdal.Translate(str(image), str(demo() / "image.tif"), options="-tr 3 3 -scale 0 255 254 1")
        old = demo() / "old.gpkg"
        cli("revise", image, old, "--prepare", "-o", plan)
        parts = [self.part(share, image, plan) for share in ("1/2", "2/2")]
        cli("merge", *parts, "-o", self.folder / "merged.gpkg")
        cli("revise", image, old, "-o", self.folder / "single.gpkg")
        self.assertIn("scene-model", [row[0] for row in contents(plan)[4:]])
        self.assertEqual(*(contents(self.folder / name) for name in ("merged.gpkg", "single.gpkg")))
        other = self.part("2/2", image, old, "--no-adapt", name="other")
        self.assertIn("another scene model", self.refusal(parts[0], other))

    def test_a_missing_repeated_or_foreign_part_is_named(self):
        image, old = demo() / "image.tif", demo() / "old.gpkg"
        one, two = (self.part(share, image, old) for share in ("1/3", "2/3"))
        self.assertIn("1 part is missing: 3/3", self.refusal(one, two))
        self.assertRegex(self.refusal(one, two, two), r"2-3.gpkg: part 2/3 is repeated")

        moved = write_geojson(self.folder / "moved.geojson", [
            ({}, [(x + 0.1, y) for x, y in row["points"]]) for row in read(old)])
        gdal.Translate(str(self.folder / "other.tif"), str(image), options="-scale -exponent 0.8")
        for share, inputs, cause in (("1/4", (image, old), "another number of parts"),
                                     ("1/3", (image, moved), "another map"),
                                     ("1/3", (self.folder / "other.tif", old), "other imagery"),
                                     ("1/3", (image, old, "--tolerance", 2), "other options")):
            foreign = self.part(share, *inputs, name=cause)
            self.assertRegex(self.refusal(foreign, one, two), f": {foreign}: .* belong.*{cause}")

        self.assertIn("single.gpkg: this is a whole project", self.refusal(one, single_run()))
        self.assertIn("merge", cli("export", one, "-o", self.folder / "x.shp", status=1).stderr)
        with closing(sqlite3.connect(two)) as db, db:
            db.execute("UPDATE roadwright_settings SET value = value || 'A' WHERE key LIKE '%part'")
        self.assertIn("2-3.gpkg: this part is damaged", self.refusal(one, two))
        for words in ["0/3"], ["4/3"], ["3"], ["1/3", "--accept"]:
            cli("revise", image, old, "--part", *words, "-o", self.folder / "x.gpkg", status=2)

    def interrupt(self, *words):
        journals = self.folder / "roadwright/unfinished"
        env = {**os.environ, "XDG_CACHE_HOME": str(self.folder), "ROADWRIGHT_THREADS": "1"}
        with subprocess.Popen([CLI, *words], env=env) as process:
            while not any(path.read_text().count("\n") > 1 for path in journals.glob("*")):
                self.assertIsNone(process.poll())
                time.sleep(0.01)
            process.kill()
        return next(journals.iterdir())

    def test_an_interrupted_run_goes_on_from_its_finished_tiles(self):
        out, env = self.folder / "out.gpkg", {"XDG_CACHE_HOME": str(self.folder)}
        journal = self.interrupt("revise", *sheet(), "-o", out)
        journal.write_text(journal.read_text()[:-5])  # its last tile was being written
        self.assertRegex(cli("revise", *sheet(), "-o", out, env=env).stderr, "[1-3] of 4 tiles")
        self.assertEqual(contents(out), contents(single_run()))
        self.assertFalse(journal.exists())

    def test_tiles_whose_roads_have_changed_are_done_again(self):
        out, env = self.folder / "out.gpkg", {"XDG_CACHE_HOME": str(self.folder)}
        self.interrupt("revise", *sheet(), "-o", out)
        shorter = write_geojson(self.folder / "shorter.geojson",
                                [({}, row["points"]) for row in read(sheet()[1])[:-1]])
        self.assertNotIn("tiles", cli("revise", sheet()[0], shorter, "-o", out, env=env).stderr)

    def test_the_recipe_for_gnu_parallel_outlives_a_killed_part(self):
        out, (env, second_try) = self.folder / "my county.gpkg", with_killer(self.folder)
        subprocess.run([RECIPES / "revise-parallel.sh", *sheet(), "2", out, "--map-crs",
                        "EPSG:32631"], env={**env, "PARALLEL_HOME": str(self.folder)}, check=True,
                       stdout=subprocess.DEVNULL)
        self.assertIn("1 of 2 tiles", second_try.read_text())
        self.assertEqual(contents(out)[:4], contents(single_run())[:4])


if __name__ == "__main__":
    unittest.main()
