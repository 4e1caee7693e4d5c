"""Reading files in the encodings that people save, and writing them whole or not at all."""

import codecs
import io
import os
import re
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from cestea_cli import limits
from cestea_cli.diagnostics import Diagnostic, Findings, Place, input_error
from cestea_cli.interrupts import afterwards

_read: ContextVar[list[Path]] = ContextVar("read")
_GZIP = b"\x1f\x8b"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def named_file(name: str, folder: Path) -> Path:
    """Return the path of a file that another file names, with either kind of slash."""
    return folder / name.replace("\\", "/")


@contextmanager
def recording() -> Iterator[list[Path]]:
    """Collect every file that is read inside, so that even a run that fails knows which not to write over."""
    files: list[Path] = []
    token = _read.set(files)
    try:
        yield files
    finally:
        _read.reset(token)


def read_bytes(path: Path, named_at: Place | None = None, limit: int = limits.FILE_BYTES) -> bytes:
    """Return the file's content, unpacked if it is gzipped."""
    _read.get([]).append(path)
    place = named_at or Place(str(path))
    subject = f"'{path}' file" if named_at else "this file"
    too_large = input_error("limit", f"{subject} is larger than {limit // 10**6} MB", "split it", place)
    try:
        if path.is_dir():
            folder = f"'{path}'" if named_at else "this"
            raise input_error("file", f"{folder} is a folder, not a file", "name a file inside it", place)
        if (size := path.stat().st_size) > limit:
            raise too_large
        with path.open("rb") as stream:
            content = stream.read((size or limit) + 1)  # a pipe has no size
    except FileNotFoundError:
        raise input_error("file", f"{subject} does not exist", "check its name and folder", place) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise input_error(
            "file", f"{subject} cannot be read: {cause}", "check its name and permissions", place
        ) from None
    if content.startswith(_GZIP):
        content = _unpacked(content, limit + 1, Place(str(path)))
    if len(content) > limit:
        raise too_large
    return content


def _unpacked(content: bytes, most: int, place: Place) -> bytes:
    import gzip
    import zlib

    try:
        return gzip.GzipFile(fileobj=io.BytesIO(content)).read(most)
    except (OSError, EOFError, zlib.error):
        raise input_error(
            "file", "this gzip file is damaged or incomplete", "pack or download it again", place
        ) from None


def read_text(
    path: Path,
    named_at: Place | None = None,
    limit: int = limits.FILE_BYTES,
    *,
    encoding: str | None = None,
    findings: Findings | None = None,
) -> str:
    """Return the file's text with Unix line ends.

    Without an `encoding` it is UTF-8, UTF-16 or UTF-32, or else Windows-1252, for which `findings` gets a note.
    """
    content = read_bytes(path, named_at, limit)
    is_table = path.suffix.lower() not in (".yaml", ".yml", ".json")
    fix = "save it as UTF-8" + (", or state its encoding beside its name, as in encoding: gbk" if is_table else "")
    for candidate in _likely_encodings(content, encoding):
        try:
            text = content.decode(candidate)
        except UnicodeError:
            continue
        except (LookupError, ValueError):
            examples = "write one such as utf-8, cp1252, cp1250, cp1251, gbk or shift_jis"
            raise input_error("encoding", f"unknown encoding '{encoding}'", examples, named_at) from None
        if "\0" not in text:
            text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
            if candidate == "cp1252" and encoding is None and findings is not None:
                findings.add(_assumed_encoding(text, path, fix))
            return text
    known = f"the encoding {encoding}" if encoding else "a known encoding"
    raise input_error("encoding", f"this is not a text file in {known}", fix, Place(str(path)))


def _assumed_encoding(text: str, path: Path, fix: str) -> Diagnostic:
    start = next(at for at, character in enumerate(text) if not character.isascii())
    sample = (
        re.split(r"[\s,;]", text[max(0, start - 20) : start])[-1] + re.split(r"[\s,;]", text[start : start + 20])[0]
    )
    message = f"{path.name} is not UTF-8, so the encoding Windows-1252 was assumed, which reads '{sample}'"
    place = Place(str(path), text.count("\n", 0, start) + 1)
    return Diagnostic("encoding", message, f"if that is wrong, {fix}", place, severity="note")


def _likely_encodings(content: bytes, stated: str | None) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return (encoding,)
    if stated is not None:
        return (stated,)
    if b"\0" in content[:2]:
        return ("utf-16-be",) if content[0] == 0 else ("utf-16-le",)
    return "utf-8", "cp1252"


def check_target(target: Path, inputs: Iterable[Path]) -> None:
    """Refuse an output file that is one of the inputs, or whose folder does not exist."""
    place = Place(str(target))
    if os.path.isdir(target):
        raise input_error("output", "this is a folder", "name a file to write", place)
    if not os.path.isdir(target.parent):
        raise input_error("output", "its folder does not exist", "create the folder first", place)
    if os.path.exists(target) and any(os.path.exists(source) and target.samefile(source) for source in inputs):
        raise input_error("output", "this file is an input and would be overwritten", "choose another name", place)


@contextmanager
def replacing(target: Path, inputs: Iterable[Path] = ()) -> Iterator[Path]:
    """Yield a scratch path that takes the target's place, and its mode, only if the block ends well."""
    check_target(target, inputs)
    try:
        if os.path.exists(target) and not target.is_file():
            yield target  # a device or a pipe
            return
        final = target.resolve()
        scratch = final.with_name(f".cestea-{os.getpid()}-{id(target):x}.part")
        with afterwards(lambda: scratch.unlink(missing_ok=True)):
            if final.exists():
                scratch.touch(0o600)  # what replaces a private file is private from its first byte
            yield scratch
            with suppress(OSError):  # the file may be new, and some file systems have no modes
                scratch.chmod(stat.S_IMODE(final.stat().st_mode))
            scratch.replace(final)
    except OSError as error:
        fix = "close it in other programs, and check the folder's permissions and free space"
        raise input_error("output", f"cannot be written: {error.strerror}", fix, Place(str(target))) from None
