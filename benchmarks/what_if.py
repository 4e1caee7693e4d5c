"""How fast the what-if panel follows a control, in Chromium. The exit status is 1 if one takes more than 50 ms."""

import shutil
import sys
import tempfile
from pathlib import Path

from timing import HERE, print_table

import cestea

sys.path.append(str(HERE.parent / "tests"))
from browser import visit

MOST_MILLISECONDS = 50
PLANTS = (
    "power-to-methanol.yaml:financed",
    "biocarbon.yaml",
    "h2a-electrolysis.yaml",
    "chains/hydrogen-to-germany.yaml",
)
# Reading the height makes the browser lay the page out.
EACH_CONTROL = """return all("#controls input[data-path]").map((field) => {
    const start = performance.now();
    type(field, field.value * 1.01);
    page.body.offsetHeight;
    return performance.now() - start;
});"""


def main() -> int:
    rows, slowest = [], 0.0
    for plant in PLANTS:
        with tempfile.TemporaryDirectory() as folder:
            cestea.report(str(HERE.parent / "plants" / plant), Path(folder, "page.html"))
            (times,) = visit(
                lambda *names: next(filter(None, map(shutil.which, names))),
                folder,
                [("page.html", 'width="1280"', EACH_CONTROL)],
            )
        rows.append([plant, f"{sorted(times)[len(times) // 2]:.0f} ms", f"{max(times):.0f} ms"])
        slowest = max(slowest, *times)
    print_table(["From a change to the new layout", "Median", "Slowest"], rows)
    return int(slowest > MOST_MILLISECONDS)


if __name__ == "__main__":
    sys.exit(main())
