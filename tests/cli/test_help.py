# SPDX-License-Identifier: GPL-3.0-or-later
"""Man pages and completion follow --help, and an uninstalled program finds its translations."""
import os
import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from common import CLI, Case, cli

ROOT = Path(__file__).resolve().parents[2]
BUILT = Path(CLI).parents[2] / "docs"
APP = os.environ.get("ROADWRIGHT_APP")

COMPLETE = """
source /usr/share/bash-completion/bash_completion
source "$1"
shift
COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE="$*"
COMP_LINE=${COMP_LINE// = /=}
COMP_POINT=${#COMP_LINE}
"_${1//-/_}"
printf '%s\\n' "${COMPREPLY[@]}"
"""

GROWN = """#!/bin/sh
case $1 in
--help) printf 'Usage: roadwright-cli COMMAND [OPTION…]\\n\\n  knit A\\n      Knits.\\n' ;;
*) printf 'Usage:\\n  roadwright-cli knit A\\n\\nKnits.\\n\\nApplication Options:\\n  %s\\n' "{}" ;;
esac
"""


def output(*words, **options):
    return subprocess.run(words, capture_output=True, text=True, check=True, **options).stdout


def flags(text, margin):
    return set(re.findall(rf"^ {{{margin}}}(?:-\w, )?(--[\w-]+)", text, re.M))


class Help(Case):
    def complete(self, *words, folder=BUILT):
        return set(output("bash", "-c", COMPLETE, "bash", folder / words[0], *words,
                          cwd=self.folder).split())

    def man(self, name, folder=BUILT):
        result = subprocess.run(["man", "--warnings", "-l", folder / f"{name}.1"], check=True,
                                capture_output=True, text=True,
                                env={**os.environ, "MANWIDTH": "300"})
        self.assertEqual(result.stderr, "")
        return result.stdout

    def describe(self, option):
        program = self.folder / "bin/roadwright-cli"
        program.parent.mkdir()
        program.write_text(GROWN.format(option))
        program.chmod(0o755)
        names = "roadwright-cli.1", "roadwright-cli", "_roadwright-cli"
        return subprocess.run([sys.executable, ROOT / "build-aux/packaging/describe.py", program,
                               "1", *names], cwd=self.folder, capture_output=True, text=True)

    def test_every_command_has_exactly_its_options(self):
        commands = re.findall(r"^  (\w\S*)", cli("--help").stdout, re.M)
        self.assertIn("revise", commands)
        self.assertEqual(self.complete("roadwright-cli", ""), {*commands, "--help", "--version"})
        page, zsh = self.man("roadwright-cli"), (BUILT / "_roadwright-cli").read_text()
        for command in commands:
            with self.subTest(command):
                options = flags(cli(command, "--help").stdout, 2)
                section = re.split(r"\n {0,3}\S", page.split(f"\n   {command}\n")[1])[0]
                branch = zsh.split(f"\n{command})\n")[1].split(";;")[0]
                self.assertEqual(flags(section, 7), options)
                self.assertEqual(self.complete("roadwright-cli", command, "--"), options)
                self.assertEqual(set(re.findall(r"^ +'(--[\w-]+)", branch, re.M)), options)
        output("zsh", "-n", BUILT / "_roadwright-cli")

    @unittest.skipUnless(APP, "the window is not built")
    def test_the_window_has_exactly_its_options(self):
        options = flags(output(APP, "--help"), 2)
        self.assertIn("--demo", options)
        self.assertEqual(flags(self.man("roadwright"), 7), options)
        self.assertEqual(self.complete("roadwright", "--"), options)
        output("zsh", "-n", BUILT / "_roadwright")

    def test_values_and_files_are_completed(self):
        (self.folder / "work.gpkg").touch()
        for words, expected in {
            ("trace", "--tool", ""): {"track", "snake", "wire"},
            ("trace", "--tool", "=", "w"): {"wire"},
            ("revise", "--tolerance", ""): set(),
            ("revise", "-o", "w"): {"work.gpkg"},
            ("check", "w"): {"work.gpkg"},
        }.items():
            self.assertEqual(self.complete("roadwright-cli", *words), expected, words)

    def test_a_new_command_needs_no_other_edit(self):
        self.assertEqual(self.describe("--yarn=I/N     .A [new] one's: σ").returncode, 0)
        self.assertRegex(self.man("roadwright-cli", self.folder),
                         r"--yarn=I/N\s+\.A \[new\] one.s: σ")
        self.assertEqual(self.complete("roadwright-cli", "knit", "--", folder=self.folder),
                         {"--yarn"})
        output("zsh", "-n", self.folder / "_roadwright-cli")

    def test_help_that_is_not_understood_fails_the_build(self):
        result = self.describe("yarn")
        self.assertEqual(result.returncode, 1)
        self.assertIn("not an option", result.stderr)

    def test_a_build_folder_has_its_own_translations(self):
        for name in "meson-info", "src/cli", "po/eo/LC_MESSAGES":
            (self.folder / name).mkdir(parents=True)
        output("msgfmt", "-o", self.folder / "po/eo/LC_MESSAGES/roadwright.mo", "-",
               input='msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n'
                     'msgid "The file to write"\nmsgstr "La skribota dosiero"\n')
        copy = shutil.copy(CLI, self.folder / "src/cli")
        self.assertIn("La skribota dosiero",
                      output(copy, "revise", "--help", env={**os.environ, "LANGUAGE": "eo"}))


if __name__ == "__main__":
    unittest.main()
