# SPDX-License-Identifier: GPL-3.0-or-later
"""Every string is translated into German and French, and the programs find the translations."""
import gettext
import io
import re
import subprocess
import unittest
from pathlib import Path

from common import Case, cli

ROOT = Path(__file__).resolve().parents[2]
LANGUAGES = {"de": "Aufruf:", "fr": "Utilisation\N{NO-BREAK SPACE}:"}
# As in Meson's "glib" preset.
KEYWORDS = ["_", "N_", "C_:1c,2", "NC_:1c,2", "g_dcgettext:2", "g_dngettext:2,3",
            "g_dpgettext2:2c,3"]
MARKED = re.compile(r'\b(N?C?_|\w*gettext2?)\s*\([^()";]*"|translatable=.(yes|true|1)')


def listed(name):
    lines = (ROOT / "po" / name).read_text().splitlines()
    return [word for line in lines for word in line.partition("#")[0].split()]


class Translations(Case):
    def tool(self, *words):
        result = subprocess.run(words, cwd=ROOT, capture_output=True, check=False)
        self.assertEqual(result.returncode, 0, result.stderr.decode(errors="replace"))
        return result.stdout

    def catalogue(self, language):
        compiled = self.tool("msgfmt", "--check", "-o", "-", f"po/{language}.po")
        return gettext.GNUTranslations(io.BytesIO(compiled))

    def test_every_file_with_strings_is_listed(self):
        files = [*ROOT.glob("src/**/*.[ch]"), *ROOT.glob("ui/**/*.ui")]
        marked = {str(path.relative_to(ROOT)) for path in files
                  if MARKED.search(path.read_text(encoding="utf-8"))}
        self.assertTrue(marked)
        self.assertEqual(sorted(marked - set(listed("POTFILES"))), [], "add to po/POTFILES")

    def test_every_string_is_translated(self):
        template = self.folder / "roadwright.pot"
        self.tool("xgettext", "--files-from=po/POTFILES", "--from-code=UTF-8", "-o", template,
                  *(f"--keyword={keyword}" for keyword in KEYWORDS))
        for language in LANGUAGES:
            with self.subTest(language):
                self.assertIn(language, listed("LINGUAS"))
                # This objects to strings that are missing, empty or fuzzy.
                self.tool("msgcmp", "--no-fuzzy-matching", f"po/{language}.po", template)

    def test_the_catalogues_are_well_formed(self):
        for language in listed("LINGUAS"):
            with self.subTest(language):
                self.assertEqual(self.catalogue(language).info()["language"], language)

    def test_the_command_line_answers_in_each_language(self):
        # LANGUAGE counts in any locale but C, so one serves for both.
        self.tool("localedef", "-i", "en_GB", "-f", "UTF-8", self.folder / "en_GB.UTF-8")
        missing = self.folder / "missing.gpkg"
        for language, usage in LANGUAGES.items():
            with self.subTest(language):
                env = {"LOCPATH": str(self.folder), "LC_ALL": "en_GB.UTF-8", "LANGUAGE": language}
                translate = self.catalogue(language).gettext
                self.assertIn(usage, cli("--help", env=env).stdout)
                self.assertIn(translate("The file to write"),
                              cli("revise", "--help", env=env).stdout)
                self.assertIn(translate("%s: there is no such file") % missing,
                              cli("check", missing, status=1, env=env).stderr)


if __name__ == "__main__":
    unittest.main()
