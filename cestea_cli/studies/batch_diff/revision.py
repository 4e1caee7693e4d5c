"""Files as they were at a git revision, copied on demand into a scratch folder. The repository is only read."""

import io
import os
import shutil
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from cestea_cli.diagnostics import Diagnostic, Place, input_error
from cestea_cli.plant.reading.nodes import place_of

_ENVIRONMENT = {"GIT_OPTIONAL_LOCKS": "0", "GIT_TERMINAL_PROMPT": "0", "LC_ALL": "C"}


def _git(folder: Path, *arguments: str, given: bytes = b"") -> subprocess.CompletedProcess[bytes]:
    # Inside a git hook these are set, and would hide the repository that the folder belongs to.
    environment = {name: value for name, value in os.environ.items() if name not in ("GIT_DIR", "GIT_WORK_TREE")}
    try:
        command = ["git", "-c", "core.fsmonitor=false", "-C", str(folder), *arguments]
        return subprocess.run(command, input=given, capture_output=True, env=environment | _ENVIRONMENT, check=False)
    except OSError:
        raise input_error("git", "--since needs the program git", "install it, or compare two folders") from None


def _first_line(output: bytes) -> str:
    return os.fsdecode(output).partition("\n")[0].removeprefix("fatal: ")


@dataclass
class Revision:
    """A commit of the repository at `top`. Each file lies in `scratch` under its full path, so that `..` works.

    `borrowed` are the files that no revision can hold, and that were therefore taken as they are today.
    """

    name: str
    commit: str
    top: Path
    scratch: Path
    borrowed: set[Path] = field(default_factory=set)

    @classmethod
    def find(cls, name: str, path: Path, scratch: Path) -> "Revision":
        real = real_path(path)
        folder = next(parent for parent in (real, *real.parents) if parent.is_dir())
        if (found := _git(folder, "rev-parse", "--show-toplevel")).returncode:
            reason = _first_line(found.stderr)
            message = "this is not in a git repository" if "not a git repo" in reason else f"git failed: {reason}"
            raise input_error("git", message, "--since needs one; or compare two folders", Place(str(path)))
        top = Path(_first_line(found.stdout)).resolve()
        is_name = name and not name.startswith("-") and name.isprintable()
        commit = _git(top, "rev-parse", "--verify", "--quiet", f"{name}^{{commit}}") if is_name else None
        if commit is not None and not commit.returncode:
            return cls(str(name), _first_line(commit.stdout), top, scratch.resolve())
        if _first_line(_git(top, "rev-parse", "--is-shallow-repository").stdout) == "true":
            message = f"this clone is shallow, and does not have the revision '{name}'"
            fix = "run `git fetch --unshallow`; in GitHub Actions, give the checkout fetch-depth: 0"
        else:
            message, fix = (
                f"the repository has no revision '{name}'",
                "name a commit, a tag or a branch, such as origin/main",
            )
        raise input_error("git", message, fix, place_of(name))

    def copy_of(self, path: Path) -> Path:
        """Return where the old version of a file or folder lies, once it is fetched."""
        real = real_path(path)
        return self.scratch / real.relative_to(real.anchor)

    def _original(self, copy: Path) -> Path | None:
        copy = Path(os.path.abspath(copy))
        return self.top.anchor / copy.relative_to(self.scratch) if copy.is_relative_to(self.scratch) else None

    def fetch_plants(self, path: Path) -> None:
        """Fetch a file, or every YAML file in a folder."""
        inside = real_path(path).relative_to(self.top).as_posix()
        listing = _git(self.top, "--literal-pathspecs", "ls-tree", "-r", "-z", "--name-only", self.commit, "--", inside)
        names = (name for name in os.fsdecode(listing.stdout).split("\0") if name)
        wanted = (name for name in names if name == inside or name.lower().endswith((".yaml", ".yml")))
        root = self.copy_of(self.top)
        self.fetch(root / name for name in wanted)

    def fetch(self, copies: Iterable[Path]) -> bool:
        """Fetch those of the files that are missing in the scratch folder, and return whether any was found."""
        missing = {
            original: Path(os.path.abspath(copy))
            for copy in set(copies)
            if not os.path.exists(copy) and (original := self._original(copy)) and str(original).isprintable()
        }
        tracked = [original for original in missing if original.is_relative_to(self.top)]
        contents = dict(zip(tracked, self._contents(tracked), strict=True))
        is_any_new = False
        for original, copy in missing.items():
            content = contents.get(original)
            if copy.exists() or (content is None and not self._is_outside_git(original)):
                continue
            copy.parent.mkdir(parents=True, exist_ok=True)
            partial = copy.with_name(f".{os.getpid()}.part")  # another process may read the file meanwhile
            if content is None:
                shutil.copyfile(original, partial)
                self.borrowed.add(original)
            else:
                partial.write_bytes(content)
            partial.replace(copy)
            is_any_new = True
        return is_any_new

    def _contents(self, files: list[Path]) -> list[bytes | None]:
        if not files:
            return []
        requests = "".join(f"{self.commit}:{file.relative_to(self.top).as_posix()}\n" for file in files)
        answer = _git(self.top, "cat-file", "--batch", "--follow-symlinks", given=os.fsencode(requests))
        if answer.returncode:
            raise input_error(
                "git", f"git failed: {_first_line(answer.stderr)}", "check the repository with `git fsck`"
            )
        stream, contents = io.BytesIO(answer.stdout), list[bytes | None]()
        for _ in files:
            *kind, size = stream.readline().split()
            content = stream.read(int(size) + 1)[:-1] if size.isdigit() else None
            contents.append(content if kind[1:] == [b"blob"] else None)
        return contents

    def _is_outside_git(self, file: Path) -> bool:
        if not file.is_file():
            return False
        return not file.is_relative_to(self.top) or not _git(self.top, "check-ignore", "-q", "--", str(file)).returncode

    def check_read(self, files: Iterable[Path]) -> None:
        """Raise an error if the old plant read a file of the working tree, which an absolute path makes it do."""
        for file in files:
            if self._original(file) is None and real_path(file).is_relative_to(self.top):
                message = (
                    f"at {self.name}, the plant names this file by an absolute path, so its old version is not read"
                )
                raise input_error("git", message, "name it relative to the plant file", Place(str(file)))

    def described(self, found: Diagnostic) -> Diagnostic:
        """Return a finding with REVISION:PATH in place of each path in the scratch folder."""

        def renamed(text: str) -> str:
            return text.replace(f"{self.copy_of(self.top)}{os.sep}", f"{self.name}:").replace(str(self.scratch), "")

        place = found.place and found.place._replace(file=renamed(os.path.normpath(found.place.file)))
        return replace(found, message=renamed(found.message), fix=renamed(found.fix), place=place)


def real_path(path: Path) -> Path:
    """Return the absolute path with the links among its folders resolved."""
    return path.resolve() if path.is_dir() else path.absolute().parent.resolve() / path.name
