# SPDX-License-Identifier: GPL-3.0-or-later
"""A project on the demo's imagery with suggestions that a test has chosen."""

import json

from osgeo import ogr

from common import demo, on_demo, write_geojson


def wkt(points):
    return "(" + ",".join("%f %f" % on_demo(*point) for point in points) + ")"


def new_road(x, y, **columns):
    """80 m of road eastwards from there."""
    return {"kind": "add", "lines": [[(x, y), (x + 40, y + 3), (x + 80, y)]], **columns}


def write_project(case, roads, suggestions):
    """@roads are (values, points) in metres on the demo. A suggestion has `lines` and columns."""
    old = write_geojson(case.folder / "old.geojson",
                        [(values, [on_demo(*p) for p in points]) for values, points in roads])
    window = case.start(demo() / "image.tif", old)
    window.keys("ctrl+q")
    window.process.wait()
    source = ogr.Open(str(window.project), 1)
    layer = source.GetLayer("suggestions")
    for number, suggestion in enumerate(suggestions, 1):
        row, columns = ogr.Feature(layer.GetLayerDefn()), dict(suggestion)
        lines = [wkt(line) for line in columns.pop("lines")]
        row.SetFID(number)
        row.SetGeometry(ogr.CreateGeometryFromWkt(
            f"MULTILINESTRING({','.join(lines)})" if lines[1:] else "LINESTRING" + lines[0]))
        for name, value in {"decision": "open", "confidence": 0.8, **columns}.items():
            row[name] = json.dumps(value) if isinstance(value, list) else value
        layer.CreateFeature(row)


def decisions(window):
    return [decision for decision, in window.query("SELECT decision FROM suggestions ORDER BY fid")]


def wait_for_decisions(window, letters):
    """@letters are the initials of all suggestions' decisions."""
    window.wait_for(lambda: "".join(word[0] for word in decisions(window)) == letters, letters)
