# SPDX-License-Identifier: GPL-3.0-or-later
"""Accuracy on the reference scenes. Name some parts to run only those."""
import json
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr

import papers
import reference

RIGHT_M = 5  # as in the scoring tools
MOVED_M = 12  # a road this near to a true one is misplaced, not gone
BINS = 0.95, 0.85, 0.5, 0.0
REVISE = "revise {image} {old} --accept -o {out}"
EXTRACT = "extract {image} --method phase-field -o {out}"
RIBBON = "extract {image} --method ribbon -o {out}"
TRACE = "trace {image} --tool"

SENSORS = {
    "as they are": "",
    "grey, 11 of 16 bits": "-b 2 -colorinterp gray -ot UInt16 -scale 0 255 100 2047",
    "2 m": "-tr 2 2 -r average",
    "hazy": "-scale 0 255 110 220 -exponent 0.6",
    "red and blue exchanged": "-b 3 -b 2 -b 1 -colorinterp red,green,blue",
    "negative": "-scale 0 255 254 1",
}

WARP = "gdalwarp -q -r cubic"
COPY = "gdal_translate -q"
FORMS = {  # commands that take an image and write the same ground in another form
    "as they are": COPY,
    "degrees": f"{WARP} -t_srs EPSG:4326 -dstalpha",
    "US feet": f"{WARP} -t_srs EPSG:2249 -dstnodata 0",
    "Web Mercator": f"{WARP} -t_srs EPSG:3857 -dstalpha",
    "turned, in a black collar": f"{WARP} -t_srs EPSG:32616",
    "turned, in a white collar": f"{WARP} -t_srs EPSG:32616 -wo INIT_DEST=255",
    "oblong pixels": f"{WARP} -tr 0.5 1",
    "11 of 16 bits": f"{COPY} -ot UInt16 -scale 0 255 0 2047",
    "floats": f"{COPY} -ot Float32 -scale 0 255 0 1",
    "JPEG 2000": f"{COPY} -of JP2OpenJPEG",
    "palette": "rgb2pct.py",
    "grey": "gdal_calc.py --quiet --calc 0.299*A+0.587*B+0.114*C --B_band 2 --C_band 3 "
            "-A {0} -B {0} -C {0} --outfile",
}

ALPS = f"--towns {reference.DATA}/alps"

RUNS = {
    "audit": [("audit", ""), ("audit --all", "")],
    "abroad": [("audit --extract", ""), (f"audit --extract {ALPS}", ""),
               (f"score --scenes {reference.DATA}/desert", EXTRACT),
               (f"score --scenes {reference.DATA}/desert", REVISE),
               (f"clicks ahead --scenes {reference.DATA}/towns", f"{TRACE} track"),
               (f"clicks ahead --scenes {reference.DATA}/alps", f"{TRACE} track")],
    "tracing": [("clicks ahead", f"{TRACE} track"), ("clicks ahead", TRACE + " track --old {old}"),
                ("clicks between", f"{TRACE} wire"), ("clicks between", f"{TRACE} snake")],
    "revise": [("score", REVISE), (f"score --scenes {reference.DATA}/satellite", REVISE),
               ("score", f"{REVISE} --no-non-local")],
    "extract": [("score", EXTRACT), ("score", f"{EXTRACT} --no-non-local"), ("score", RIBBON)],
    "classic": [("clicks ahead", f"{TRACE} track --classic"),
                ("clicks between", f"{TRACE} snake --classic"),
                ("clicks between", f"{TRACE} wire --classic"),
                ("score", f"{RIBBON} --classic"), ("score", RIBBON + " --classic --old {old}"),
                (f"audit --extract {ALPS}", "--method ribbon --classic")],
    "ablations": [("score", f"{EXTRACT} --classic {options}") for options in (
        "--old {old}", "--old {old} --no-non-local", "--examples {old}",
        "--examples {old} --no-non-local", "--examples {old} --no-coarse")],
}


def lines_of(path: Path, layer: int | str = 0) -> dict[int, tuple[dict[str, Any], Any]]:
    source = ogr.Open(str(path))
    return {feature.GetFID(): (feature.items(), feature.GetGeometryRef().Clone())
            for feature in source.GetLayer(layer)}


def merged(lines: Iterable[Any]) -> Any:
    whole = ogr.Geometry(ogr.wkbMultiLineString)
    for line in lines:
        whole.AddGeometry(line)
    return whole


def share_within(line: Any, area: Any) -> float:
    return float(line.Intersection(area).Length() / line.Length())


def revise_each(cli: str, layer: str, folder: Path, *options: str) -> list[tuple[Path, Path]]:
    pairs = [(scene, folder / f"{scene.name}-{layer}.gpkg")
             for scene in sorted((reference.DATA / "scenes").iterdir())]
    for scene, out in pairs:
        subprocess.run([cli, "revise", scene / "image.tif", scene / f"{layer}.geojson", *options,
                        "-o", out], stdout=subprocess.DEVNULL, check=True)
    return pairs


def calibration(cli: str, folder: Path) -> None:
    """A new road is right if two thirds of it are on a true one; a move, if it brings more of the
    road onto one; a removal, if under half of the road is near one."""
    outcomes = defaultdict(list)
    for scene, project in revise_each(cli, "old", folder):
        truth = merged(line for _, line in lines_of(scene / "truth.geojson").values())
        close, on, near = (truth.Buffer(metres, 4) for metres in (RIGHT_M / 2, RIGHT_M, MOVED_M))
        roads = lines_of(project, "roads")
        for values, line in lines_of(project, "suggestions").values():
            if values["kind"] == "rebuild" or values["kind"] == "move" and not values["road"]:
                continue  # it is about several roads
            if values["kind"] == "add":
                right = share_within(line, on) >= 2 / 3
            elif values["kind"] == "move":
                right = share_within(line, close) > share_within(roads[values["road"]][1], close)
            else:
                right = values["kind"] == "remove" and share_within(line, near) < 0.5
            for kind in values["kind"], "all":
                least = next(least for least in BINS if values["confidence"] >= least)
                outcomes[kind, least].append((values["confidence"], right))
    print("\nkind     from  count  confidence  right")
    for (kind, least), pairs in sorted(outcomes.items()):
        stated, found = (sum(column) / len(pairs) for column in zip(*pairs))
        print(f"{kind:8} {least:4.2f} {len(pairs):6} {stated:11.2f} {found:6.2f}")


def right_map(cli: str, folder: Path) -> None:
    print("\nwith the truth as the old map: length untouched, on roads not moved at all, removed")
    rows = []
    for scene, out in revise_each(cli, "truth", folder, "--accept"):
        before, after = (lines_of(path).values() for path in (scene / "truth.geojson", out))
        whole = sum(line.Length() for _, line in before)
        kept = merged(line for values, line in after if values["status"] != "added").Buffer(0.1, 2)
        metres: dict[str, float] = defaultdict(float)
        for values, line in after:
            metres[values["status"]] += line.Length()
        in_place = metres["unchanged"] + metres["edited"]  # edited: a new road has joined it
        rows.append((sum(line.Intersection(kept).Length() for _, line in before) / whole,
                     in_place / whole, max(0.0, 1 - (in_place + metres["moved"]) / whole)))
        print(f"{scene.name:16}", *(f"{share:.3f}" for share in rows[-1]))
    print(f"{'mean':16}", *(f"{sum(column) / len(rows):.3f}" for column in zip(*rows)))


def sensors(cli: str, folder: Path) -> None:
    """The scenes as other sensors might give them, with and without the scene model."""
    for sensor, options in SENSORS.items():
        for scene in (reference.DATA / "scenes").iterdir():
            copy = folder / scene.name
            shutil.copytree(scene, copy, dirs_exist_ok=True, copy_function=shutil.copyfile)
            copy.chmod(0o700)
            gdal.Translate(str(copy / "image.tif"), str(scene / "image.tif"), options=options)
        for command in REVISE, f"{REVISE} --no-adapt":
            print(f"\n{sensor}: roadwright-cli {command}", flush=True)
            subprocess.run([reference.TOOLS / "score", "--scenes", folder, "--", cli,
                            *command.split()], check=True)


def forms(cli: str, folder: Path) -> None:
    print("\nquality after Revise: the mean, and a scene's largest loss and gain")
    plain: list[float] = []
    for form, command in FORMS.items():
        qualities = []
        for scene in sorted((reference.DATA / "scenes").iterdir()):
            source, image, out = scene / "image.tif", folder / "image.tif", folder / "out.gpkg"
            words = command if "{0}" in command else command + " {0}"
            subprocess.run([*(word.format(source) for word in words.split()), image], check=True,
                           stdout=subprocess.DEVNULL)
            subprocess.run([cli, "revise", image, scene / "old.geojson", "--accept", "-o", out],
                           stdout=subprocess.DEVNULL, check=True)
            qualities.append(json.loads(subprocess.check_output(
                [cli, "compare", out, scene / "truth.geojson", "--json"]))["quality"])
            for path in folder.iterdir():
                path.unlink()
        plain = plain or qualities
        changes = [ours - theirs for ours, theirs in zip(qualities, plain)]
        print(f"{form:26} {sum(qualities) / len(plain):.3f}",
              f"{min(changes):+.3f} {max(changes):+.3f}", flush=True)


def main(build: str, *parts: str) -> None:
    reference.require()
    cli = reference.cli(build)
    others = {"calibration": calibration, "right-map": right_map, "sensors": sensors,
              "forms": forms, "time-cost": papers.time_cost, "pull-in": papers.pull_in}
    for part in parts or (*RUNS, *others):
        for tool, command in RUNS.get(part, []):
            print(f"\n{tool} -- roadwright-cli {command}", flush=True)
            program, *words = tool.split()
            subprocess.run([reference.TOOLS / program, *words, "--", cli, *command.split()],
                           check=True)
        if part not in RUNS:
            with tempfile.TemporaryDirectory() as folder:
                others[part](cli, Path(folder))


if __name__ == "__main__":
    main(*sys.argv[1:])
