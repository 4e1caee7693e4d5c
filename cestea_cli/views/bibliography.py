"""The published works behind a plant's citations, and their BibTeX entries."""

import re
import unicodedata
from dataclasses import dataclass, field

from cestea_cli.plant import data_files

_REMARK = re.compile(r" \[([^\]]*)\]")
_LOCATOR = re.compile(r"(, (Eqs?\.|Figs?\.|Tables?|sections?|chapters?|Examples?|Annex|supplement)(?= |,|$)|: |; ).*")
_DOI = re.compile(r"(?:doi:|https?://doi\.org/)(10\.\d{4,}/[^\s,;{}\\]*[^\s,;{}\\.:)])")
_NAME = r"(?:(?:van|von|de|del) )?[^\W\d_a-z][^\W\d_]*[a-z][^\W\d_]*"
_AUTHORS = re.compile(
    rf"(?P<names>{_NAME}(?:(?:, {_NAME})* & {_NAME})?)(?P<others> et al\.)?(?: (?P<year>(19|20)\d\d)\b)?"
)


@dataclass
class Work:
    """`remarks` say how the library's figures from it were checked, and `uses` what the plant takes from it."""

    text: str
    key: str
    number: int
    remarks: dict[str, None] = field(default_factory=dict)
    uses: dict[str, None] = field(default_factory=dict)

    @property
    def fields(self) -> dict[str, str]:
        """The bibliographic fields that the citation states. Whatever is not certain stays together in `note`."""
        if known := data_files.entries("bibliography").get(self.text):
            return dict(known)
        fields, rest = {}, self.text
        # One word before a year is an author in the library, but in a user's citation it may be anything.
        if (start := _AUTHORS.match(rest)) and (
            start["others"] or (self.remarks and (start["year"] or "&" in start["names"]))
        ):
            names = [*re.split(", | & ", start["names"]), *(["others"] if start["others"] else [])]
            fields, rest = {"author": " and ".join(names), "year": start["year"] or ""}, rest[start.end() :]
        if not fields.get("year") and self.remarks and (year := re.search(r"\(((19|20)\d\d)\)", rest)):
            fields["year"] = year[1]
        fields |= {"doi": doi[1] if (doi := _DOI.search(rest)) else "", "note": rest.lstrip(", ")}
        return {name: value for name, value in fields.items() if value}

    @property
    def in_full(self) -> str:
        known = data_files.entries("bibliography").get(self.text, {})
        details = [known[name] for name in ("title", "institution") if name in known]
        return ". ".join([self.text, *details, *([f"doi:{known['doi']}"] if "doi" in known else [])])


class Bibliography:
    """The works in the order in which they were first cited."""

    def __init__(self) -> None:
        self.works: dict[str, Work] = {}

    def cite(self, citation: str, use: str, is_from_library: bool = False) -> Work:
        """Add the work that a citation refers to. A citation from the library loses its page, table or equation.

        >>> work = Bibliography().cite("van Vliet et al. 2009, Fuel 88, Table 3 [grade B]", "Gasifier")
        >>> work.key, work.fields
        ('vanvliet2009', {'author': 'van Vliet and others', 'year': '2009', 'note': 'Fuel 88'})
        """
        remark = _REMARK.search(citation)
        text = (
            _LOCATOR.sub("", citation[: remark.start() if remark else None]) if remark or is_from_library else citation
        )
        if text not in self.works:
            self.works[text] = Work(text, self._new_key(text), len(self.works) + 1)
        work = self.works[text]
        work.uses[use] = None
        if remark:
            work.remarks[remark[1]] = None
        return work

    def _new_key(self, text: str) -> str:
        plain = unicodedata.normalize("NFKD", text.partition("doi:")[0]).encode("ascii", "ignore").decode().lower()
        words = re.findall("[a-z]+", re.split(r"[,&(]| et al| \d", plain)[0])[:3]
        stem = ("".join(words) or "source") + next(iter(re.findall(r"\b(?:19|20)\d\d(?![\w/-])", plain)), "")
        taken = {work.key for work in self.works.values()}
        return next(key for key in (stem, *(f"{stem}-{n}" for n in range(2, len(taken) + 2))) if key not in taken)
