# SPDX-License-Identifier: GPL-3.0-or-later
"""The HTML manual, and how the window opens it."""
import os
import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path
from unittest import mock
from urllib.parse import unquote, urlsplit

from browser import Desktop
from common import CLI, Case
from driver import WindowCase

ROOT = Path(__file__).resolve().parents[2]
MANUAL = Path(CLI).resolve().parents[2] / "docs/manual"


class Pages(Case):
    def test_every_page_is_there_and_in_the_index(self):
        index = (MANUAL / "index.html").read_text()
        for page in (ROOT / "docs").glob("*.md"):
            name = "index.html" if page.name == "README.md" else page.stem + ".html"
            self.assertTrue((MANUAL / name).exists(), name)
            self.assertTrue(f'href="{name}"' in index, f"docs/README.md lacks {page.name}")

    def test_every_link_leads_somewhere(self):
        for page in MANUAL.glob("*.html"):
            for link in re.findall(r'<\w+ [^>]*?(?:href|src)="([^"]*)"', page.read_text()):
                url = urlsplit(link)
                target = MANUAL / unquote(url.path) if url.path else page
                if not url.scheme:
                    self.assertTrue(target.is_file(), f"{page.name}: {link}")
                if not url.scheme and url.fragment:
                    self.assertTrue(f'id="{unquote(url.fragment)}"' in target.read_text(),
                                    f"{page.name}: {link}")

    def test_tables_anchors_and_links(self):
        (self.folder / "images").mkdir()
        (self.folder / "README.md").write_text("# Index\n\n[New](new.md#a---b-größe)\n")
        (self.folder / "new.md").write_text(
            "# New\n\n## A: `--b`, Größe\n\n## New\n\n| x |\n|---|\n| 1 |\n\n"
            "[back](README.md) [licence](../COPYING) `[code](new.md)`\n")
        out = self.folder / "out"
        subprocess.run([sys.executable, ROOT / "build-aux/packaging/manual.py", "cmark-gfm",
                        self.folder, out, self.folder / "out.d"], check=True)
        self.assertIn('href="new.html#a---b-gr%C3%B6%C3%9Fe"', (out / "index.html").read_text())
        for part in ('id="a---b-größe"', 'id="new-1"', "<td>1</td>", "[code](new.md)",
                     '<a href="index.html">back</a> licence '):
            self.assertIn(part, (out / "new.html").read_text())


class Opening(WindowCase):
    def setUp(self):
        super().setUp()
        self.desktop = Desktop(self.folder)

    def press_f1(self):
        window = self.start(project=None, env=self.desktop.env)
        window.wait_for_title("Roadwright")
        window.keys("F1")
        return window

    def test_f1_opens_the_manual_of_the_build(self):
        self.desktop.register()
        window = self.press_f1()
        self.assertEqual(window.wait_for(self.desktop.visited, "a browser"), MANUAL / "index.html")

    def test_without_a_browser_it_says_where_the_manual_is(self):
        self.desktop.register("text/plain")
        window = self.press_f1()
        window.wait_for(lambda: f"is at {MANUAL}/index.html" in window.log.read_text(), "a message")
        self.assertIsNone(self.desktop.visited())

    def test_a_missing_manual_is_reported(self):
        self.desktop.register()
        for name in "meson-info", "src/app":
            (self.folder / name).mkdir(parents=True)
        copy = shutil.copy(os.environ["ROADWRIGHT_APP"], self.folder / "src/app")
        with mock.patch.dict(os.environ, ROADWRIGHT_APP=copy):
            window = self.press_f1()
        window.wait_for(lambda: "manual is missing" in window.log.read_text(), "a message")


if __name__ == "__main__":
    unittest.main()
