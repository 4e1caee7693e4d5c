"""Reading files in the encodings that people save, and writing them whole or not at all."""

import codecs
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from cestea_cli import limits
from cestea_cli.diagnostics import Place, refuse

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def named_file(name: str, folder: Path) -> Path:
    """A file that another one names, with either kind of slash."""
    return folder / name.replace("\\", "/")


def read_bytes(path: Path, named_at: Place | None = None, limit: int = limits.FILE_BYTES) -> bytes:
    place = named_at or Place(str(path))
    subject = f"'{path}'" if named_at else "this"
    try:
        if path.is_dir():
            raise refuse("file", f"{subject} is a folder, not a file", "name a file inside it", place)
        with path.open("rb") as stream:
            content = stream.read(min(path.stat().st_size or limit, limit) + 1)
    except FileNotFoundError:
        raise refuse("file", f"{subject} file does not exist", "check its name and folder", place) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise refuse("file", f"{subject} file cannot be read: {cause}", "check its name and rights", place) from None
    if len(content) > limit:
        raise refuse("limit", f"{subject} file is larger than {limit // 10**6} MB", "split it", place)
    return content


def read_text(path: Path, named_at: Place | None = None, limit: int = limits.FILE_BYTES) -> str:
    """The file's text with Unix line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252."""
    content = read_bytes(path, named_at, limit)
    for encoding in _likely_encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeError:
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    raise refuse("encoding", "this is not a text file in a known encoding", "save it as UTF-8", Place(str(path)))


def _likely_encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return (encoding,)
    if b"\0" in content[:2]:
        return ("utf-16-be",) if content[0] == 0 else ("utf-16-le",)
    return "utf-8", "cp1252"


def check_target(target: Path, inputs: Iterable[Path]) -> None:
    """Refuse an output file that is one of the inputs, or that has nowhere to go."""
    place = Place(str(target))
    if os.path.isdir(target):
        raise refuse("output", "this is a folder", "name a file to write", place)
    if not os.path.isdir(target.parent):
        raise refuse("output", "its folder does not exist", "create the folder first", place)
    if os.path.exists(target) and any(os.path.exists(source) and target.samefile(source) for source in inputs):
        raise refuse("output", "this file is an input and would be overwritten", "choose another name", place)


@contextmanager
def replacing(target: Path, inputs: Iterable[Path] = ()) -> Iterator[Path]:
    """Yield a scratch path that takes the target's place only if the block ends well."""
    check_target(target, inputs)
    is_device = os.path.exists(target) and not target.is_file()
    final = target if is_device else target.resolve()
    scratch = final if is_device else final.with_name(f".cestea-{os.getpid()}-{id(target):x}.part")
    try:
        yield scratch
        if not is_device:
            scratch.replace(final)
    except OSError as error:
        fix = "close it in other programs, and check the folder's rights and space"
        raise refuse("output", f"cannot be written: {error.strerror}", fix, Place(str(target))) from None
    finally:
        if not is_device:
            scratch.unlink(missing_ok=True)
