# SPDX-License-Identifier: GPL-3.0-or-later
"""Speed and memory, each beside a baseline from the same run. Name some parts to run only those."""
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from skimage.graph import route_through_array

import bench_revise
import bench_window
import reference
from reference import report

SCENE = reference.DATA / "scenes/mill-town"
VIDEO = reference.DATA / "video/interchange.mp4"
Seeds = list[list[float]]


def long_roads() -> list[Seeds]:
    features = json.loads((SCENE / "truth.geojson").read_text())["features"]
    lines = [feature["geometry"]["coordinates"] for feature in features]
    return [line for line in lines if np.hypot(*np.subtract(line[0], line[-1])) > 150]


def waits(cli: str, options: list[str], requests: list[Seeds]) -> list[float]:
    """The seconds that each answer took, once the program had started."""
    seconds = []
    warm_up: list[Seeds] = [[]]
    with subprocess.Popen([cli, "trace", str(SCENE / "image.tif"), *options], text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as tool:
        assert tool.stdin and tool.stdout
        for seeds in warm_up + requests:
            start = time.perf_counter()
            print(json.dumps({"type": "LineString", "coordinates": seeds}), file=tool.stdin,
                  flush=True)
            tool.stdout.readline()
            seconds.append(time.perf_counter() - start)
    return seconds[1:]


def answers(cli: str) -> None:
    for tool in "track", "wire", "snake":
        requests = [[road[0], road[1 if tool == "track" else -1]] for road in long_roads()]
        learned = waits(cli, ["--tool", tool], 2 * requests)
        classic = waits(cli, ["--tool", tool, "--classic"], 2 * requests)
        ours, theirs = (1000 * float(np.percentile(times[len(requests):], 95))
                        for times in (learned, classic))
        report(f"{tool}: 95 % of answers, evidence cached", ours, "ms", "`--classic`", theirs)
        report(f"{tool}: first answer, cold", learned[0], "s", "`--classic`", classic[0])


def widest_blas() -> dict[str, str]:
    """Debian's OpenBLAS takes newer processors for AVX2 ones, which would halve the baseline."""
    wide = "avx512vl" in Path("/proc/cpuinfo").read_text()
    return {**os.environ, "OPENBLAS_CORETYPE": "SkylakeX"} if wide else dict(os.environ)


def kernels(build: str, folder: Path) -> None:
    chords = "".join(f"{road[0][0]} {road[0][1]} {road[-1][0]} {road[-1][1]}\n"
                     for road in long_roads())
    output = subprocess.run([f"{build}/tests/bench/bench", SCENE / "image.tif", folder], text=True,
                            input=chords, stdout=subprocess.PIPE, env=widest_blas(),
                            check=True).stdout
    rows = [line.split() for line in output.splitlines()]
    figures = {row[0]: float(row[1]) for row in rows}
    wires = [row[1:] for row in rows if row[0] == "wire"]
    peer = 0.0
    for number, wire in enumerate(wires):
        width, *ends = map(int, wire[1:])
        evidence = np.fromfile(folder / f"{number}.f32", np.float32).reshape(-1, width)
        costs = 1 + 5 / (1 + evidence / 0.07)  # the wire's own, less heading and chord
        start = time.perf_counter()
        route_through_array(costs, ends[:2], ends[2:])
        peer += time.perf_counter() - start
    report(f"wire: one search, mean of {len(wires)}",
           1000 * sum(float(wire[0]) for wire in wires) / len(wires), "ms",
           "`route_through_array`", 1000 * peer / len(wires))
    report(f"network, all cores ({figures['km2_per_s']:.2f} km²/s with reading)",
           figures["network_gflops"], "GFLOP/s", "`sgemm`", figures["sgemm_gflops"])
    report("phase field, one Fourier step", 1000 * figures["step_s"], "ms", "FFTW's two transforms",
           1000 * figures["transforms_s"])
    report("phase field, to one energy", figures["implicit_s"], "s", "explicit descent",
           figures["explicit_s"])


def convolutions(build: str, _: Path) -> None:
    output = subprocess.check_output([f"{build}/tests/bench/bench-conv"], text=True,
                                     env={**os.environ, "OMP_NUM_THREADS": "1"})
    (_name, ours), *peers = (line.split() for line in output.splitlines())
    for name, seconds in peers:
        report("a tile's 3 × 3 convolutions, one core", 1000 * float(ours), "ms",
               "our direct kernels" if name == "direct" else name, 1000 * float(seconds))


def cost(command: list[str], folder: Path) -> tuple[float, float]:
    usage = folder / "usage"
    subprocess.run(["/usr/bin/time", "-o", str(usage), "-f", "%e %M", *command, "--overwrite",
                    "-o", str(folder / "out.gpkg")], stdout=subprocess.DEVNULL, check=True)
    seconds, kilobytes = map(float, usage.read_text().split())
    return seconds, kilobytes / 1024


def revise(cli: str, folder: Path) -> None:
    image, old = str(SCENE / "image.tif"), str(SCENE / "old.geojson")
    ours = cost([cli, "revise", image, old, "--accept"], folder)
    theirs = cost([cli, "extract", image, "--method=phase-field", "--classic", "--old", old],
                  folder)
    report("revise, 2.25 km²", ours[0], "s", "classic phase field", theirs[0])
    report("revise, peak memory", ours[1], "MB", "classic phase field", theirs[1])


def release(build: str, folder: Path) -> None:
    """Beside the program that ROADWRIGHT_EARLIER_CLI names. Each time is the least of three."""
    earlier = os.environ.get("ROADWRIGHT_EARLIER_CLI")
    for place in (SCENE, reference.DATA / "towns/pardubice-centre") if earlier else ():
        words = ["revise", str(place / "image.tif"), str(place / "old.geojson"), "--accept"]
        rounds = [[cost([cli, *words], folder)[0] for cli in (reference.cli(build), str(earlier))]
                  for _ in range(3)]
        ours, theirs = (min(times) for times in zip(*rounds))
        report(f"revise `{place.name}`", ours, "s", "the earlier release", theirs)


def motion(cli: str, folder: Path) -> None:
    seconds, megabytes = cost([cli, "motion", str(VIDEO)], folder)
    length = subprocess.run(["ffprobe", "-v", "error", "-show_entries", "format=duration", "-of",
                             "csv=p=0", VIDEO], stdout=subprocess.PIPE, check=True).stdout
    start = time.perf_counter()
    subprocess.run(["ffmpeg", "-nostdin", "-v", "error", "-i", VIDEO, "-f", "null", "-"],
                   check=True)
    report(f"motion ({megabytes:.0f} MB)", seconds, "s", "`ffmpeg` decoding",
           time.perf_counter() - start)
    report("motion", seconds, "s", "the clip's length", float(length))


def scene(build: str, folder: Path) -> None:
    answers(reference.cli(build))
    kernels(build, folder)
    revise(reference.cli(build), folder)
    motion(reference.cli(build), folder)


def main(build: str, *parts: str) -> None:
    reference.require()
    known: dict[str, Callable[[str, Path], None]] = {
        "scene": scene, "convolutions": convolutions, "release": release,
        "revise": bench_revise.main, "window": bench_window.main}
    for part in parts or known:
        print("\n| Figure | Roadwright | Baseline | Ratio |\n|---|---|---|---|")
        with tempfile.TemporaryDirectory() as folder:
            known[part](build, Path(folder))


if __name__ == "__main__":
    main(*sys.argv[1:])
