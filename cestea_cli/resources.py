"""Where the shipped schemas, reference data and example plants are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A wheel carries the three folders inside the package; a checkout has them beside it.
_ROOT = _PACKAGE.parent if (_PACKAGE.parent / "reference_data" / "cepci.csv").is_file() else _PACKAGE / "_data"

SCHEMAS = _ROOT / "schemas"
REFERENCE_DATA = _ROOT / "reference_data"
PLANTS = _ROOT / "plants"
