# SPDX-License-Identifier: GPL-3.0-or-later
"""A desktop whose only application is a mock web browser, or that has none."""
from pathlib import Path
from urllib.parse import unquote, urlsplit


class Desktop:
    def __init__(self, folder):
        self.share, self.visits = folder / "share", folder / "visits"
        (self.share / "applications").mkdir(parents=True)
        for name in "glib-2.0", "icons", "mime":
            (self.share / name).symlink_to(Path("/usr/share") / name)
        self.env = {"XDG_DATA_DIRS": str(self.share), "XDG_CONFIG_DIRS": str(self.share)}

    def register(self, kind="x-scheme-handler/https"):
        program = self.share / "mock"
        program.write_text(f'#!/bin/sh\necho "$1" >"{self.visits}.new"\n'
                           f'mv "{self.visits}.new" "{self.visits}"\n')
        program.chmod(0o755)
        (self.share / "applications/mock.desktop").write_text(
            f"[Desktop Entry]\nType=Application\nName=Mock\nExec={program} %u\nMimeType={kind};\n")
        (self.share / "mimeapps.list").write_text(
            f"[Default Applications]\n{kind}=mock.desktop\n"
            f"[Added Associations]\n{kind}=mock.desktop;\n")

    def visited(self):
        if not self.visits.exists():
            return None
        return Path(unquote(urlsplit(self.visits.read_text().strip()).path))
