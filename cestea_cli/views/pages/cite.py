"""A methods paragraph for one plant, and its references."""

from collections.abc import Iterable, Iterator
from typing import Any

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.equipment.sources import Source
from cestea_cli.diagnostics import some_of
from cestea_cli.ledger.lines import Line
from cestea_cli.studies.breakdown import accuracy_range
from cestea_cli.units.numbers import figure
from cestea_cli.version import __version__
from cestea_cli.views.bibliography import Bibliography, Work
from cestea_cli.views.blocks import Bullets, Page, Paragraph, View
from cestea_cli.views.formats.latex import OTHER_CHARACTERS, escape
from cestea_cli.views.labels import path_label, spelled_out
from cestea_cli.views.numbers import input_value, percent, scale_for
from cestea_cli.views.pages.plant_tables import heading

Text = list[str | list[Work]]
"""Words, and the works that are cited between them."""

_MOST_NAMES, _MOST_PRICES = 8, 12
_ASSUMPTIONS = {
    "economics.interest_rate": "an interest rate of {}",
    "economics.fixed_charge_rate": "a fixed charge rate of {}",
    "economics.lifetime": "a lifetime of {}",
    "economics.amortization": "an amortization period of {}",
    "economics.construction_time": "a construction time of {}",
    "economics.full_load_hours": "{} at full load",
    "finance.discount_rate": "a discount rate of {}",
    "finance.tax_rate": "a tax rate of {}",
    "finance.inflation": "an inflation of {}",
    "product.price": "a product price of {}",
}
_PHYSICAL_PROPERTIES = (".lhv", ".hhv", ".density")


class MethodsText:
    def __init__(self, plant: CostedPlant) -> None:
        self.plant, self.bibliography = plant, Bibliography()
        self.text: Text = [f"{plant.name} was costed with cestea {__version__}, ", *self._method(plant)]
        self.text += [*self._basis(), *self._one_plant(plant)]
        for name, supplier in plant.suppliers.items():
            self.text += [f"The supplier {name} ({supplier.product_name}) was costed as a plant of its own"]
            self.text += [". "] if supplier.method.name == plant.method.name else [", ", *self._method(supplier)]
            self.text += self._one_plant(supplier)
        self.text += [*self._other_data(), *self._result()]

    @property
    def works(self) -> list[Work]:
        return list(self.bibliography.works.values())

    @property
    def paragraph(self) -> str:
        """The text with numbered references."""
        return "".join(
            part if isinstance(part, str) else f" [{', '.join(str(work.number) for work in part)}]"
            for part in self.text
            if part
        ).strip()

    @property
    def latex(self) -> str:
        """The text with the keys of `bibtex`."""
        text = "".join(
            escape(part) if isinstance(part, str) else f"~\\cite{{{','.join(work.key for work in part)}}}"
            for part in self.text
            if part
        ).strip()
        return f"{OTHER_CHARACTERS}\n{text}\n" if r"\unicodechar" in text else f"{text}\n"

    @property
    def bibtex(self) -> str:
        entries = "\n".join(map(_bibtex_entry, self.works))
        return f'@preamble{{"{OTHER_CHARACTERS}"}}\n\n{entries}' if r"\unicodechar" in entries else entries

    def _cite(self, citations: Iterable[str], use: str, is_from_library: bool = False) -> list[Work]:
        works = (self.bibliography.cite(citation, use, is_from_library) for citation in citations if citation)
        return sorted({work.number: work for work in works}.values(), key=lambda work: work.number)

    def _cite_lines(self, lines: Iterable[Line], use: str) -> list[Work]:
        return self._cite((line.citation for line in lines), use)

    def _method(self, plant: CostedPlant) -> Text:
        method = plant.method
        citations = [method.data.get("citation", ""), *method.table("citations").values()]
        title = method.data.get("title", method.name)
        return [f"by the method “{title}”", self._cite(citations, "the method", method.is_built_in), ". "]

    def _basis(self) -> Text:
        plant, basis = self.plant, self.plant.basis
        inputs = [line for line in plant.ledger.lines.values() if line.place is not None]
        text: Text = [f"All costs are in {basis.currency} of {basis.year}. "]
        if indices := [line for line in inputs if line.local_name.startswith("basis.cost_index.")]:
            text += [
                "Costs of other years were escalated with a plant cost index",
                self._cite_lines(indices, "cost index"),
                ". ",
            ]
        if rates := [line for line in inputs if line.local_name.startswith(("basis.exchange_rates.", "exchange."))]:
            text += [
                "Other currencies were converted at yearly exchange rates",
                self._cite_lines(rates, "exchange rates"),
                ". ",
            ]
        if (accuracy := accuracy_range(plant)) is not None:
            low, high = (percent(end, True, 0) for end in accuracy)
            kind = plant.method.table("accuracy")["class"]
            text.append(f"The method states an accuracy of {low} to {high} for the fixed capital investment ({kind}). ")
        return text

    def _one_plant(self, plant: CostedPlant) -> Text:
        return [*self._assumptions(plant), *self._operation(plant), *self._equipment(plant), *self._prices(plant)]

    def _assumptions(self, plant: CostedPlant) -> Text:
        ledger, product = plant.ledger, plant.product
        stated = [words.format(_value(plant, ledger[path])) for path, words in _ASSUMPTIONS.items() if path in ledger]
        text: Text = [f"The calculation assumes {_listed(stated)}. "] if stated else []
        if product is not None:
            text.append(f"The plant makes {ledger.show(product.production)} of {product.name}. ")
            if "allocation" in product.block:
                text.append(
                    f"Costs and emissions are allocated to the co-products by {product.block.text('allocation')}. "
                )
        if plant.schedule is not None and (conventions := plant.timeline.conventions).citation:
            works = self._cite([conventions.citation], "cash-flow conventions", is_from_library=True)
            text += [f"The discounted cash flow follows the conventions of {conventions.title}", works, ". "]
        return text

    def _operation(self, plant: CostedPlant) -> Text:
        if plant.operation is None:
            return []

        works = self._cite((profile.citation for profile in plant.operation.profiles), "hourly profiles")
        profiles: Text = [", on hourly profiles", works] if works else []
        return ["Its operation was optimized hour by hour, with perfect foresight", *profiles, ". "]

    def _equipment(self, plant: CostedPlant) -> Text:
        """Name the items that have the same sources together. Sources that the ten-times rule excludes are left out."""
        by_citations: dict[tuple[str, ...], list[str]] = {}
        without_source, has_means = [], False
        for item in plant.items:
            citations = [_own_citation(plant, source) for source in item.sources if source.allowed.mean]
            has_means |= len(citations) > 1
            if any(citations):
                by_citations.setdefault(tuple(filter(None, citations)), []).append(item.block.name)
            if not all(citations):
                without_source.append(item.block.name)
        groups: dict[tuple[int, ...], tuple[list[str], list[Work]]] = {}
        for citations_of_group, names in by_citations.items():
            works = self._cite(citations_of_group, some_of(names, 3))
            groups.setdefault(tuple(work.number for work in works), ([], works))[0].extend(names)
        cited: list[Text] = [[some_of(names, _MOST_NAMES), works] for names, works in groups.values()]
        text = _sentence("Equipment costs were taken from these sources: ", cited)
        if without_source:
            text.append(f"Costs without a cited source were used for {some_of(without_source, _MOST_NAMES)}. ")
        if has_means:
            text.append(
                "Where an item has several sources, their mean was used; the lowest and the highest give the range. "
            )
        return text

    def _prices(self, plant: CostedPlant) -> Text:
        paths = (f"streams.{name}.price" for name in plant.root.node.block("streams"))
        prices = [
            plant.ledger[path]
            for path in (*paths, "operation.grid.price")
            if path in plant.ledger and plant.ledger[path].mean
        ]
        stated: list[Text] = []
        for line in prices[:_MOST_PRICES]:
            name = path_label(plant, line.local_name.removesuffix(".price")).removeprefix("Operation: ")
            stated.append([f"{name} {_value(plant, line)}", self._cite_lines([line], f"price of {name}")])
        if prices[_MOST_PRICES:]:
            stated.append([f"and {len(prices) - _MOST_PRICES:,} more"])
        return _sentence("The prices are: ", stated)

    def _other_data(self) -> Text:
        """Cite the sources of all remaining inputs, such as catalysts and emission factors."""
        plant, known = self.plant, len(self.bibliography.works)
        cited: dict[int, Work] = {}
        for line in plant.ledger.lines.values():
            is_other = not line.local_name.startswith(("equipment.", "basis.", "exchange.", "factors."))
            if line.place is not None and line.citation and is_other and not line.name.endswith(_PHYSICAL_PROPERTIES):
                is_of_library = line.place.origin in ("library", "default")
                work = self.bibliography.cite(line.citation, path_label(plant, line.name), is_of_library)
                cited |= {work.number: work} if work.number > known else {}
        uses: list[Text] = [[some_of(work.uses, 3), [work]] for work in cited.values()]
        return _sentence("Further data come from these sources: ", uses)

    def _result(self) -> Text:
        ledger = self.plant.ledger
        if not self.plant.items:
            estimates = [line for line in ledger.under("screening") if line.citation]
            works = self._cite(
                (line.citation.rpartition("; ")[2] for line in estimates), "early capital estimates", True
            )
            return ["The capital was estimated from the block diagram, without an equipment list", works, "."]
        line = ledger["delivered_cost" if "delivered_cost" in ledger else self.plant.headline]
        span = ledger.span(line)
        scale, name = scale_for(span[:3], span.unit), spelled_out(line.label)
        spread = f", with a range of {scale(span.min)} to {scale.with_unit(span.max)}" if span.min < span.max else ""
        return [f"The {name[0].lower()}{name[1:]} is {scale.with_unit(span.mean)}{spread}."]


def _own_citation(plant: CostedPlant, source: Source) -> str:
    """Return the citation of a source's cost, without that of the method's equation that scales it."""
    equation = plant.method.cite("escalation")
    return (
        source.citation.removesuffix(equation).removesuffix("; ") if source.size_ratio is not None else source.citation
    )


def _value(plant: CostedPlant, line: Line) -> str:
    value = input_value(line, line.mean, plant.ledger.currency)
    if not line.unit.dimensions and not value.endswith("%"):
        value = f"{figure(100 * line.mean)} %"
    return f"{value} (levelized)" if plant.timeline.changes(line) else value


def _listed(phrases: list[str]) -> str:
    return phrases[0] if len(phrases) == 1 else f"{', '.join(phrases[:-1])} and {phrases[-1]}"


def _sentence(start: str, entries: list[Text]) -> Text:
    """Return the entries as one sentence, or nothing if there are none."""
    separated: Text = [part for entry in entries for part in (*entry, "; ")]
    return [start, *separated[:-1], ". "] if entries else []


def _bibtex_entry(work: Work) -> str:
    def value(name: str, text: str) -> str:
        # BibTeX counts even escaped braces. A DOI has no character that needs escaping inside a link.
        escaped = text if name == "doi" else escape(text.replace("{", "(").replace("}", ")"))
        return f"{{{escaped}}}" if name == "title" else escaped

    fields = work.fields | ({} if "author" in work.fields else {"key": work.key})
    fields |= {"annote": "; ".join(work.remarks)} if work.remarks else {}
    lines = "".join(f"  {name} = {{{value(name, text)}}},\n" for name, text in fields.items())
    return f"@misc{{{work.key},\n{lines}}}\n"


def citation_view(methods: MethodsText) -> View:
    def page() -> Page:
        references = [
            f"[{work.number}] {work.in_full}" + (f" ({'; '.join(work.remarks)})" if work.remarks else "")
            for work in methods.works
        ]
        advice = "The references hold only what cestea's library and your file state. Complete them before you publish."
        return [
            heading(methods.plant),
            Paragraph(methods.paragraph),
            Bullets("References", references),
            Paragraph(advice, "faint"),
        ]

    def entry(work: Work) -> dict[str, Any]:
        texts = {
            "key": work.key,
            "citation": work.text,
            "checked": "; ".join(work.remarks),
            "used_for": "; ".join(work.uses),
        }
        return {"number": work.number, **texts}

    def rows() -> Iterator[list[Any]]:
        yield ["number", "key", "citation", "checked", "used_for"]
        yield from (list(entry(work).values()) for work in methods.works)

    def data() -> dict[str, Any]:
        return {"paragraph": methods.paragraph, "references": list(map(entry, methods.works)), "bibtex": methods.bibtex}

    return View(page, data, rows)
