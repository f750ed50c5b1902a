# SPDX-License-Identifier: GPL-3.0-or-later
"""What an installation must do. `build-aux/dev install-test` runs this."""
import os
import subprocess
import unittest
from pathlib import Path

from browser import Desktop
from common import CLI, cli, demo, figures
from driver import WindowCase

ROOT = Path(__file__).resolve().parents[2]
SHARE = Path(CLI).resolve().parents[1] / "share"
APP_ID = "org.roadwright.Roadwright"


class Installed(WindowCase):
    def test_the_files_are_there(self):
        patterns = [f"icons/hicolor/scalable/apps/{APP_ID}.svg", "roadwright/manual/images/*.png",
                    "glib-2.0/schemas/gschemas.compiled"]
        for name in "roadwright", "roadwright-cli":
            patterns += [f"man/man1/{name}.1*", f"bash-completion/completions/{name}",
                         f"zsh/*/_{name}"]
        for pattern in patterns:
            self.assertTrue(list(SHARE.glob(pattern)), pattern)
        for recipe in ROOT.glob("build-aux/recipes/*"):
            copy = SHARE / "roadwright/recipes" / recipe.name
            self.assertTrue(copy.exists(), copy)
            self.assertEqual(os.access(copy, os.X_OK), os.access(recipe, os.X_OK), copy)

    def test_the_desktop_files_are_valid(self):
        subprocess.run(["desktop-file-validate", SHARE / f"applications/{APP_ID}.desktop"],
                       check=True)
        subprocess.run(["appstreamcli", "validate", "--no-net",
                        SHARE / f"metainfo/{APP_ID}.metainfo.xml"], check=True)

    def test_each_language_is_spoken(self):
        for line in (ROOT / "po/LINGUAS").read_text().splitlines():
            for language in line.partition("#")[0].split():
                self.assertNotEqual(cli("--help", env={"LANGUAGE": language}).stdout,
                                    cli("--help").stdout, language)

    def test_revise_improves_the_demo(self):
        old, revised = demo() / "old.gpkg", self.folder / "revised.gpkg"
        cli("revise", demo() / "image.tif", old, "--accept", "-o", revised)
        before, after = (figures("compare", path, demo() / "truth.gpkg")["quality"]
                         for path in (old, revised))
        self.assertGreater(after, before)

    def test_the_window_opens_the_demo_and_the_manual(self):
        desktop = Desktop(self.folder)
        desktop.register()
        window = self.start("--demo", env=desktop.env)
        self.assertGreater(window.count("roads"), 0)
        window.keys("F1")
        self.assertEqual(window.wait_for(desktop.visited, "a browser"),
                         SHARE / "roadwright/manual/index.html")
        self.assertNotIn("Gtk-WARNING", window.log.read_text())


if __name__ == "__main__":
    unittest.main()
