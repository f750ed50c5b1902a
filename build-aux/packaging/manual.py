# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes the HTML manual from every Markdown page in a folder.

Usage: manual.py CMARK-GFM DOCS OUT DEPFILE

README.md becomes index.html, and the pages that it links to make the bar atop every page.
"""
import html
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path
from urllib.parse import urlsplit

STYLE = Path(__file__).with_name("manual.css")
LINK = re.compile(r'<a href="([^"]*)"([^>]*)>(.*?)</a>', re.S)
HEADING = re.compile(r"<h([1-6])>(.*?)</h\1>", re.S)
PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="stylesheet" href="manual.css">
</head>
<body>
<nav>
{bar}
</nav>
<main>
{body}</main>
</body>
</html>
"""


def html_name(page: str) -> str:
    return "index.html" if page == "README.md" else page.removesuffix(".md") + ".html"


def plain(markup: str) -> str:
    return html.unescape(re.sub(r"<[^>]*>", "", markup))


def add_anchors(body: str) -> str:
    """Names headings as code forges do, so that one link serves both forms of a page."""
    seen: Counter[str] = Counter()

    def anchor(heading: re.Match[str]) -> str:
        level, text = heading.groups()
        name = re.sub(r"[^\w -]", "", plain(text).lower()).replace(" ", "-")
        suffix = f"-{seen[name]}" if seen[name] else ""
        seen[name] += 1
        return f'<h{level} id="{name}{suffix}">{text}</h{level}>'

    return HEADING.sub(anchor, body)


def relink(link: re.Match[str]) -> str:
    """A link into the rest of the source tree, which is not installed, is left as its text."""
    target, attributes, text = link.groups()
    url = urlsplit(target)
    if url.path.startswith("../"):
        return text
    if not url.scheme and url.path.endswith(".md"):
        target = url._replace(path=html_name(url.path.removeprefix("./"))).geturl()
    return f'<a href="{target}"{attributes}>{text}</a>'


def convert(cmark: str, page: Path) -> str:
    body = subprocess.check_output([cmark, "-e", "table", "-e", "strikethrough", page],
                                   encoding="utf-8")
    return LINK.sub(relink, add_anchors(body))


def title(body: str) -> str:
    heading = re.search(r"<h1[^>]*>(.*?)</h1>", body, re.S)
    return html.escape(plain(heading[1])) if heading else "Roadwright"


def main(cmark: str, docs: Path, out: Path, depfile: Path) -> None:
    pages = sorted(docs.glob("*.md"))
    bodies = {html_name(page.name): convert(cmark, page) for page in pages}
    listed = ["index.html", *(link[1] for link in LINK.finditer(bodies["index.html"]))]
    titles = {name: title(bodies[name]) for name in listed if name in bodies}

    shutil.rmtree(out, ignore_errors=True)
    shutil.copytree(docs / "images", out / "images")
    shutil.copy(STYLE, out)
    for name, body in bodies.items():
        bar = "\n".join('<a href="{}"{}>{}</a>'.format(
            other, ' aria-current="page"' * (other == name), text)
            for other, text in titles.items())
        (out / name).write_text(PAGE.format(title=title(body), bar=bar, body=body), "utf-8")

    # A folder's time changes when a file is added to it.
    sources = [STYLE, docs, *pages, docs / "images", *(docs / "images").rglob("*")]
    target, *needs = (str(path).replace(" ", "\\ ") for path in [out, *sources])
    depfile.write_text(f"{target}: {' '.join(needs)}\n", "utf-8")


if __name__ == "__main__":
    main(sys.argv[1], *map(Path, sys.argv[2:]))
