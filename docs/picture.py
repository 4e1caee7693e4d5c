"""Draws picture.svg, the README's picture, from real output."""

import subprocess
import sys
from html import escape
from pathlib import Path

DOCS = Path(__file__).parent
SHOWN = {
    "run power-to-methanol.yaml": slice(0, 12),
    "diff power-to-methanol.yaml power-to-methanol.yaml:outlook_2050": slice(2, 14),
}
COLUMN, ROW, MARGIN = 7.8, 17, 14


def picture() -> str:
    lines = []
    for command, part in SHOWN.items():
        arguments = [sys.executable, "-m", "cestea_cli", *command.split()]
        output = subprocess.run(
            arguments, cwd=DOCS.parent / "plants", capture_output=True, check=True, encoding="utf-8"
        ).stdout
        lines += [f"$ cestea {command}", *output.splitlines()[part], ""]
    width, height = round(80 * COLUMN + 2 * MARGIN), ROW * (len(lines) - 1) + 2 * MARGIN
    texts = [
        f'<text x="{MARGIN}" y="{MARGIN + ROW * row + 12}" textLength="{len(line) * COLUMN:.1f}" '
        f'fill="{"#56b4e9" if line.startswith("$") else "#e6e6e6"}">{escape(line).replace(" ", chr(0xA0))}</text>'
        for row, line in enumerate(lines)
        if line
    ]
    font = 'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="13"'
    frame = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" {font}>'
    return "\n".join([frame, f'<rect width="{width}" height="{height}" rx="8" fill="#1b1f24"/>', *texts, "</svg>\n"])


if __name__ == "__main__":
    (DOCS / "picture.svg").write_text(picture(), "utf-8")
