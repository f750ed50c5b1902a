# SPDX-License-Identifier: GPL-3.0-or-later
"""The windows for oriented frames and for video, under Xvfb."""
import time
import unittest

from osgeo import ogr

from common import read
from driver import WindowCase
from rendered import FRAME_SIDE, road_errors, road_pixel, write_frames, write_video

FIRST_FRAME = 188, 51, 238  # its left, top and side on the screen


def measured_road(path):
    source = ogr.Open(str(path))
    points, = [feature.GetGeometryRef().GetPoints() for feature in source.GetLayer()
               if feature["origin"] == "snake3d"]
    return points


class Views(WindowCase):
    def test_a_road_measured_in_frames_keeps_its_heights(self):
        frames, *files = write_frames(self.folder, raised=10)
        window = self.start_demo()
        window.open_dialog("ctrl+3", "Roads in 3-D")
        window.open_dialog("alt+h", "Frames")
        window.type(f"{frames[0].parent}/")
        window.keys("Delete", "Return")
        time.sleep(2)  # the chooser lists the folder
        window.click_pixel(600, 185)
        window.keys("ctrl+a", "alt+o")
        window.wait_for_title("Roads in 3-D")
        for key, path in zip("cit", files):
            window.keys(f"alt+{key}")
            window.type(str(path))
        window.keys("Return")
        time.sleep(3)  # the frames open
        left, top, side = FIRST_FRAME
        for x in range(-120, 121, 40):
            column, row = (round(value * side / FRAME_SIDE) for value in road_pixel(x))
            window.click_pixel(left + column, top + row)
        window.keys("Return")
        window.wait_for_count("roads", "origin = 'snake3d'", 1)

        window.open_dialog("ctrl+w", "work.gpkg")
        window.save_as("ctrl+e", "Export", self.folder / "before.gpkg")
        before = measured_road(self.folder / "before.gpkg")
        self.assertLess(max(road_errors(before)), 0.6)

        window.wait_for_title("work.gpkg")
        window.locate()
        x, y, z = before[-1]
        window.click((x, y))
        time.sleep(0.5)  # or the drag would start with a double click
        window.drag((x, y), (x, y - 15))
        window.wait_for(lambda: read(window.project, "roads")[-1]["points"][-1] != (x, y), "a move")
        window.save_as("ctrl+e", "Export", self.folder / "after.shp")
        after = measured_road(self.folder / "after.shp")
        self.assertAlmostEqual(after[-1][1], y - 15, delta=1)
        self.assertEqual((after[:-1], after[-1][2]), (before[:-1], z))

    def test_roads_from_video_are_placed_by_point_pairs(self):
        video = write_video(self.folder / "video", frames=40)
        window = self.start_demo()
        window.open_dialog("ctrl+m", "Roads from Video")
        window.open_dialog("alt+f", "Folder of Frames")
        window.type(str(video))
        window.keys("Return")
        window.wait_for_title("Roads from Video")

        def offers_rasters():
            window.keys("alt+r")
            time.sleep(2)
            return "Rasters" in window.title()
        window.wait_for(offers_rasters, "the motion")
        window.open_dialog("Escape", "Roads from Video")
        for x, y in (50, 170), (550, 170), (550, 490), (50, 490):
            window.click_pixel(x, y)
            window.click_pixel(x + 605, y)
        window.save_as("alt+r", "Rasters", self.folder / "rasters")
        window.wait_for((self.folder / "rasters/specificity.tif").exists, "the rasters")
        window.open_dialog("alt+a", "work.gpkg")
        window.wait_for(lambda: window.count("roads", "origin = 'motion'"), "the roads")

        eastward = [row["points"][-1][0] - row["points"][0][0] for row
                    in read(window.project, "roads") if row["travel"] == "forward"]
        self.assertGreater(max(eastward), 200)
        self.assertLess(min(eastward), -200)
        window.keys("ctrl+z")
        window.wait_for_count("roads", "origin = 'motion'", 0)

    def test_without_imagery_the_roads_lie_on_their_frame(self):
        video = write_video(self.folder / "video", frames=40)
        corners = self.folder / "corners.csv"
        corners.write_text("col,row,lon,lat\n0,0,3,50.002\n480,0,3.004,50.002\n"
                           "480,320,3.004,50\n0,320,3,50\n")
        window = self.start(project=None)
        window.wait_for_title("Roadwright")
        window.open_dialog("ctrl+m", "Roads from Video")
        window.open_dialog("alt+f", "Folder of Frames")
        window.type(str(video))
        window.keys("Return")
        window.wait_for_title("Roads from Video")
        window.wait_for(lambda: window.keys("alt+c") or time.sleep(2) or "Corner" in window.title(),
                        "the motion")
        window.choose_file("Corner", corners)
        window.wait_for_title("Roads from Video")
        window.wait_for(lambda: window.keys("alt+a") or time.sleep(2) or "Unn" in window.title(),
                        "the project")
        window.project, = (self.folder / "DATA/roadwright/projects").glob("*.gpkg")
        window.wait_for(lambda: window.count("roads", "origin = 'motion'"), "the roads")
        window.shoot("video")
        self.assertIn("mosaic.tif", window.setting("imagery"))


if __name__ == "__main__":
    unittest.main()
