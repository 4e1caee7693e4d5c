"""Draw the manual's figures again: `python docs/draw_figures.py`. The picture of the page needs Chromium."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from contextlib import chdir, redirect_stdout
from io import StringIO
from pathlib import Path

from cestea_cli.commands.app import run_command

DOCS = Path(__file__).resolve().parent
CHARTS = {
    "lcop.svg": "run plants/power-to-methanol.yaml",
    "comparison.svg": "compare study.yaml",
}


def cestea(command: str) -> None:
    with redirect_stdout(StringIO()):
        if run_command(shlex.split(command)) != 0:
            sys.exit(f"cestea {command} failed")


def draw_charts(folder: Path) -> None:
    """Write the tutorial's files into the working folder, and the charts into `folder`."""
    shutil.copytree(DOCS.parent / "plants", "plants")
    tutorial = (DOCS / "tutorial.md").read_text("utf-8")
    for name, text in re.findall(r"^```yaml\n# (\S+)\n(.*?)^```$", tutorial, re.MULTILINE | re.DOTALL):
        Path(name).write_text(text, "utf-8")
    cestea(re.findall(r"^\$ cestea (init .*)$", tutorial, re.MULTILINE)[0])
    for name, command in CHARTS.items():
        cestea(f"{command} --plot {shlex.quote(str(folder / name))}")


def photograph_page(target: Path) -> None:
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if browser is None:
        sys.exit(f"{target.name} needs Chromium, which is not installed")
    cestea("report plants/power-to-methanol.yaml:financed --output page.html")
    flags = [
        "--headless",
        "--hide-scrollbars",
        "--window-size=1000,1010",
        f"--user-data-dir={Path('profile').resolve()}",
    ]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    page = Path("page.html").resolve().as_uri()
    subprocess.run([browser, *flags, f"--screenshot={target}", page], check=True, capture_output=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        draw_charts(DOCS / "figures")
        photograph_page(DOCS / "figures" / "what-if.png")
