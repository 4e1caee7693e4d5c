"""Reading and replacing files."""

import gzip
import stat
from pathlib import Path

import pytest

from cestea_cli.diagnostics import InputError
from cestea_cli.files import read_bytes, replacing


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o755, 0o444])
def test_a_replaced_file_keeps_its_mode(mode):
    target = Path("out.txt")
    target.write_text("old")
    target.chmod(mode)
    with replacing(target) as scratch:
        scratch.write_text("new")
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == ("new", mode)


def test_an_oversized_file_is_refused_before_it_is_opened(monkeypatch):
    Path("large.json").write_bytes(bytes(11))
    monkeypatch.setattr(Path, "open", lambda *_: pytest.fail("the file was opened"))
    with pytest.raises(InputError, match="larger than"):
        read_bytes(Path("large.json"), limit=10)


@pytest.mark.parametrize(("end", "cause"), [(None, "larger than"), (12, "damaged")])
def test_a_gzipped_file_is_unpacked_within_the_limit(end, cause):
    Path("a.csv.gz").write_bytes(gzip.compress(bytes(5000))[:end])
    with pytest.raises(InputError, match=cause):
        read_bytes(Path("a.csv.gz"), limit=1000)
