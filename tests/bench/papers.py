# SPDX-License-Identifier: GPL-3.0-or-later
"""What the papers themselves measure, on the reference scenes and with their own image models."""
import subprocess
import sys
import time
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from typing import Any

import numpy as np

import reference

SECONDS_AN_INPUT = 4.0  # Zhou et al., equation 12
SECONDS_BY_HAND = 1167 / 342  # a click of their operator: table 1
ASIDE_M = 3.0
STRETCH_M = 240


def load_clicks() -> Any:
    """The simulated operator, which is read where it lies."""
    sys.path.insert(0, str(reference.TOOLS))
    loader = SourceFileLoader("clicks", str(reference.TOOLS / "clicks"))
    spec = spec_from_loader("clicks", loader)
    assert spec
    module = module_from_spec(spec)
    loader.exec_module(module)
    return module


def start(cli: str, scene: Any, *options: str) -> "subprocess.Popen[str]":
    return subprocess.Popen([cli, "trace", scene.image, "--tool", *options], text=True,
                            stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def list_scenes(clicks: Any, name: str) -> list[Any]:
    return [clicks.scenes.Scene(folder) for folder in sorted((reference.DATA / name).iterdir())]


def time_cost(cli: str, _: Path) -> None:
    """Equation 12 for each road: one on which the tracker strays costs as much as by hand."""
    clicks = load_clicks()
    print("\ntracker: the share of the time that is saved, by equation 12")
    for options in ["track"], ["track", "--classic"]:
        by_hand = with_tracker = 0.0
        for scene in list_scenes(clicks, "scenes"):
            with start(cli, scene, *options) as tool:
                operator = clicks.Operator(scene, tool)
                for road in clicks.roads_to_trace(scene, False, None):
                    operator.count.clear()
                    began, hand = time.perf_counter(), SECONDS_BY_HAND * clicks.by_hand(road)
                    operator.ahead(road)
                    by_hand += hand
                    with_tracker += hand if operator.count["strays"] else (
                        time.perf_counter() - began + SECONDS_AN_INPUT * operator.count["clicks"])
        print(f"{' '.join(options):16} {1 - with_tracker / by_hand:.2f}")


def pull_in(cli: str, _: Path) -> None:
    """Five seeds lie 3 m to one side of a street's axis, as the default snake finds that."""
    clicks = load_clicks()
    offsets = []
    for scene in list_scenes(clicks, "scenes"):
        with start(cli, scene, "snake") as sure, start(cli, scene, "snake", "--classic") as classic:
            for road in clicks.roads_to_trace(scene, False, None)[:5]:
                axis = clicks.Operator(scene, sure).ask(list(road[20:21 + STRETCH_M:30]))
                along = np.gradient(axis, axis=0)
                aside = axis + ASIDE_M * along[:, ::-1] * [-1, 1] / np.hypot(*along.T)[:, None]
                seeds = aside[np.linspace(0, len(axis) - 1, 5).astype(int)]
                curve = clicks.Operator(scene, classic).ask(list(seeds))
                offsets.append(float(clicks.roads.distance(curve, axis).mean()))
    print(f"\nclassic snake from {ASIDE_M:.0f} m aside: of {len(offsets)} roads,",
          f"{sum(offset < ASIDE_M / 2 for offset in offsets)} pull it in by half or more;",
          f"it ends {np.median(offsets):.1f} m off (median)")
