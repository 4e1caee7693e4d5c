"""This checkout beside an earlier revision: `release.py REVISION`. docs/performance.md has the figures.

Both run in the same environment. A revision before the plain schema check needs jsonschema installed.
"""

import io
import shlex
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from scaling import COMMANDS, SIZES, write_batch, write_plants
from timing import HERE, Usage, print_row, print_table, process

LARGE = [command for command in COMMANDS if command.startswith(("diff", "optimize", "report financed"))]


def measured(source: Path, arguments: list[str], folder: Path) -> Usage:
    program = f"import sys; sys.path.insert(0, {str(source)!r}); from cestea_cli.__main__ import main; main()"
    return process(sys.executable, "-c", program, *arguments, folder=folder)()


def row(label: str, sources: list[Path], command: str, folder: Path, rounds: int) -> None:
    turns = [[measured(source, shlex.split(command), folder) for source in sources] for _ in range(rounds)]
    earlier, now = (min(usages) for usages in zip(*turns, strict=True))
    figures = (f"{used.cpu_seconds:.2f} s, {used.megabytes:.0f} MB" for used in (now, earlier))
    print_row([label, *figures, f"{earlier.cpu_seconds / now.cpu_seconds:.2f} ×"])


def main(revision: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        archive = subprocess.run(["git", "archive", revision], cwd=HERE.parent, capture_output=True, check=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder / "earlier", filter="data")
        sources = [folder / "earlier", HERE.parent.resolve()]
        write_batch(folder / "batch")
        write_plants(folder / "large", SIZES[-1])
        print_table(["Processor time and peak memory", "Now", revision, "As fast"], [])
        row("`run` of one plant", sources, "run batch/plant_0.yaml", folder, rounds=10)
        row("`run` of 1,000 plants", sources, "run batch", folder, rounds=3)
        row("`run` of 1,000 plants, as JSON", sources, "run batch --format json", folder, rounds=2)
        for command in LARGE:
            row(f"`{command.split()[0]}` of {SIZES[-1]:,} items", sources, command, folder / "large", rounds=1)


if __name__ == "__main__":
    main(*sys.argv[1:])
