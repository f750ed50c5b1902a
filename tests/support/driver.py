# SPDX-License-Identifier: GPL-3.0-or-later
"""Drives the real window with real clicks and keys, and watches the project file."""
import os
import re
import sqlite3
import subprocess
import time
from contextlib import closing

from common import Case, demo, read

PATIENCE_S = float(os.environ.get("ROADWRIGHT_PATIENCE", 120))


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return result


class Screen:
    """An X server of its own, with a window manager."""

    def __init__(self):
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp"],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.env = {**os.environ, "DISPLAY": ":" + self.server.stdout.readline().strip()}
        self.manager = subprocess.Popen(["openbox"], env=self.env, stdout=subprocess.DEVNULL,
                                        stderr=subprocess.DEVNULL)
        # It can miss a window that appears while it starts, so wait until it obeys a request.
        wait_for(lambda: self.xdotool("set_num_desktops", 3, "get_num_desktops") == "3",
                 "the window manager")

    def xdotool(self, *words):
        return subprocess.run(["xdotool", *map(str, words)], env=self.env, capture_output=True,
                              text=True, check=False).stdout.strip()

    def close(self):
        for process in self.manager, self.server:
            process.terminate()
            process.communicate()


class Window:
    def __init__(self, screen, home, project, *files, **options):
        self.screen, self.project, self.log = screen, project, home / "log"
        env = {**screen.env, "HOME": str(home), "GSETTINGS_BACKEND": "memory", "NO_AT_BRIDGE": "1",
               "GDK_BACKEND": "x11", "GDK_SCALE": "1", "DBUS_SESSION_BUS_ADDRESS": "disabled:",
               **{f"XDG_{kind}_HOME": str(home / kind) for kind in ("DATA", "CONFIG", "CACHE")}}
        words = ["--project", project] if project else []
        with self.log.open("w") as log:
            self.process = subprocess.Popen([os.environ["ROADWRIGHT_APP"], *words, *files],
                                            env={**env, **options.pop("env", {})}, stderr=log,
                                            **options)
        self.origin = self.scale = None

    def wait_for(self, condition, what):
        def alive_and_met():
            assert self.process.poll() is None, (self.process.returncode, self.log.read_text())
            return condition()
        try:
            return wait_for(alive_and_met, what)
        except AssertionError:
            self.shoot("failed " + re.sub(r"\W+", " ", what)[:40])
            raise

    def title(self):
        return self.screen.xdotool("getactivewindow", "getwindowname")

    def wait_for_title(self, title):
        self.wait_for(lambda: title in self.title(), f"a window called {title}")
        time.sleep(0.5)  # it is named before it is laid out

    def open_dialog(self, key, title):
        self.keys(key)
        self.wait_for_title(title)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def keys(self, *keys):
        self.screen.xdotool("key", "--delay", 60, *keys)

    def type(self, text):
        self.screen.xdotool("type", "--delay", 15, text)

    def click_pixel(self, x, y):
        self.screen.xdotool("mousemove", x, y, "click", 1)

    def query(self, sql):
        with closing(sqlite3.connect(f"file:{self.project}?mode=ro", uri=True, timeout=30)) as db:
            return db.execute(sql).fetchall()

    def count(self, table, where="1"):
        return self.query(f"SELECT count(*) FROM {table} WHERE {where}")[0][0]

    def wait_for_count(self, table, where, count):
        self.wait_for(lambda: self.count(table, where) == count, f"{count} {table} with {where}")

    def road(self, name):
        return next(row for row in read(self.project, "roads") if row["name"] == name)

    def draft(self):
        """The vertices of the line in hand."""
        rows = self.query("SELECT value FROM roadwright_settings WHERE key = 'draft'")
        return [(float(x), float(y))
                for x, y in re.findall(r"\(([^,]+), ([^)]+)\)", rows[0][0] if rows else "")]

    def locate(self):
        """Finds which ground the screen shows, from a line that is drawn and cancelled."""
        self.keys("l")
        self.screen.xdotool("keydown", "ctrl")
        self.click_pixel(300, 300)
        self.click_pixel(800, 300)
        self.screen.xdotool("keyup", "ctrl")
        first, second = self.wait_for(self.draft, "a line")
        self.keys("Escape", "v")
        self.wait_for(lambda: not self.draft(), "the line to go")
        self.origin, self.scale = first, (second[0] - first[0]) / 500

    def pixel(self, point):
        return (round(300 + (point[0] - self.origin[0]) / self.scale),
                round(300 - (point[1] - self.origin[1]) / self.scale))

    def click(self, *points):
        for point in points:
            self.click_pixel(*self.pixel(point))

    def click_with(self, key, *points):
        self.screen.xdotool("keydown", key)
        self.click(*points)
        self.screen.xdotool("keyup", key)

    def right_click(self, point):
        self.screen.xdotool("mousemove", *self.pixel(point), "click", 3, "sleep", 0.5)

    def hold(self, key, seconds):
        self.screen.xdotool("keydown", key, "sleep", seconds, "keyup", key)

    def search(self, text):
        """Runs the first thing that Ctrl+K finds."""
        self.keys("ctrl+k")
        self.type(text)
        self.keys("Return")

    def settle(self):
        """Returns once the window has dealt with all input so far, and takes up the Select tool."""
        self.locate()

    def shoot(self, name):
        """Leaves a screenshot in $ROADWRIGHT_SHOTS, if that is set."""
        if folder := os.environ.get("ROADWRIGHT_SHOTS"):
            time.sleep(1)
            subprocess.run(["import", "-window", "root", f"{folder}/{name}.png"],
                           env=self.screen.env, check=True)

    def point_at(self, point):
        self.screen.xdotool("mousemove", *self.pixel(point))

    def drag(self, start, end, button=1):
        self.screen.xdotool("mousemove", *self.pixel(start), "mousedown", button, "sleep", 0.1,
                            "mousemove", *self.pixel(end), "sleep", 0.1, "mouseup", button)

    def choose_file(self, title, path):
        self.wait_for_title(title)
        self.type(str(path))
        time.sleep(1)  # a chooser heeds Return only once it has looked the name up
        self.keys("Return")

    def setting(self, key):
        rows = self.query(f"SELECT value FROM roadwright_settings WHERE key LIKE '{key}%'")
        return " ".join(value for value, in rows)

    def save_as(self, key, title, path, *keys):
        self.open_dialog(key, title)
        self.keys("ctrl+a")
        self.type(str(path))
        time.sleep(1)  # a chooser heeds Return only once it has looked the name up
        self.keys(*keys, "Return")
        self.wait_for(path.exists, path.name)


class WindowCase(Case):
    @classmethod
    def setUpClass(cls):
        cls.screen = Screen()
        cls.addClassCleanup(cls.screen.close)

    def start(self, *files, project="work.gpkg", **options):
        window = Window(self.screen, self.folder, project and self.folder / project, *files,
                        **options)
        self.addCleanup(window.kill)
        if project:
            window.wait_for_title(project)
        return window

    def start_demo(self, old=None):
        window = self.start(old or demo() / "old.gpkg", demo() / "image.tif")
        window.locate()
        return window
