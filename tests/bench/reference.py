# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the reference data and its scoring tools, which are not part of the project."""
import os
import sys
from pathlib import Path

DATA = Path(os.environ.get("ROADWRIGHT_DATA", Path(__file__).resolve().parents[3] / "shared/data"))
TOOLS = DATA.parent / "tools"


def require() -> None:
    if not (DATA / "scenes").is_dir():
        print(f"skipped: there is no {DATA / 'scenes'}")
        sys.exit(0)


def cli(build: str) -> str:
    return str(Path(build) / "src/cli/roadwright-cli")


def report(what: str, ours: float, unit: str, baseline: str, theirs: float) -> None:
    """One row of the benchmark's table."""
    def amount(value: float) -> str:
        return f"{value:,.0f} {unit}".strip() if value >= 100 else f"{value:.3g} {unit}".strip()
    print(f"| {what} | {amount(ours)} | {baseline}: {amount(theirs)} | {ours / theirs:.2f} |",
          flush=True)
