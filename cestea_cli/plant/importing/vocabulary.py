"""The words that simulators and engineers use in the headings of an equipment list, in English and German."""

import re


class Words:
    """Patterns for whole words, in any case. An underscore or a capital also separates words, as in purchaseCost."""

    def __init__(self, *patterns: str) -> None:
        self.pattern = re.compile(rf"(?<![^\W\d])(?:{'|'.join(patterns)})(?![^\W\d])", re.IGNORECASE)

    def __contains__(self, text: str) -> bool:
        return bool(self.pattern.search(re.sub(r"_|(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:300])))


COST = Words(
    r"costs?|prices?|capex|capital|invest\w*|quot(?:e|ation)|budget|t?pec|tic|fob|c ?p0?|c ?bm|purchased?|installed",
    r"\w*kosten|\w*preise?|\w*betrag|angebot\w*|anschaffung\w*|\w*invest\w*|ep|gp|coût|prix|costo?e?|precio",
    r"prezzo|preço|custo|prijs|pris|cena|koszt|цена|стоимость|[单总][价]|価格|价格",
)
AMOUNT = Words(r"total|amount|value|sum|estimate|extended|gesamt|summe|\w*wert|netto|montant")
NO_INVESTMENT = Words(
    r"utility|utilities|operating|opex|o&m|annual\w*|yearly|maintenance|hour|hourly|yr|npv|revenue|sales|specific",
    r"per (?!unit|item|piece|each)\w+|\w*/[kM]?Wh?|\w*/(?:t|kg|h|a)",
    r"betriebs\w*|energie\w*|strom\w*|wartung\w*|instandhaltung\w*|jährlich\w*|spez\w*|erlös\w*",
)
NO_MONEY = Words(
    r"weight|mass|index|cepci|factor|exponent|ratio|share|code|cent(?:er|re)|class|source|basis|type|date|accuracy",
    r"(?:cost|price|quote|of) year|year of|units|currency|no|number|method|power|duty|capacity|volume|area|flow",
    r"\w*gewicht|\w*faktor|\w*index|anteil|\w*jahr|\w*stand|\w*datum|\w*nummer|nr|\w*leistung",
)
PURCHASED = Words(
    r"purch\w*|equip\w*|t?pec|fob|c ?p0?|uninstalled|ex works|delivered",
    r"anschaffung\w*|einkauf\w*|kauf\w*|apparat\w*|ausrüstung\w*|beschaffung\w*|maschinen\w*|liefer\w*|ab werk",
)
WITHOUT = Words(r"excl\w*|without|w/o|not|ohne|exkl\w*")
INSTALLED = Words(
    r"installed|inst|module|c ?bm|direct|erected|tic|incl\w*\W+(?:installation|erection)",
    r"installiert\w*|montiert\w*|(?:inkl\w*|mit|einschl\w*)\W+(?:montage|installation)|modul\w*",
)
PART_OF_INSTALLING = Words(
    r"installation|erection|labou?r|piping|civil|steel|instrument\w*|electrical|insulation|paint|freight|shipping|spares?",
    r"montage\w*|installations\w*|rohrleitung\w*|fracht\w*|transport\w*|lohn\w*|brutto\w*",
)
SUPERSEDED = Words(
    r"c ?p0|base|reference|ref|original|old|previous|low|high|min|max|minimum|maximum|basis\w*|referenz\w*|alt"
)
FOR_ALL = Words(r"total|extended|ext|amount|scaled|gesamt\w*|summe|gp|montant|totale|totaal|总价")
FOR_EACH = Words(r"unit|each|ea|per|piece|einzel\w*|stück\w*|einheits\w*|je|pro|ep|unitaire|unitario|单价")
COUNT = Words(
    r"qty|quantity|count|pcs|units|(?:no|number|#)\W*(?:of \w+|req\w*|off)|n units|num\w* units",
    r"anzahl|anz|menge|stück|stückzahl|stk|stck|qté|quantité|cantidad|quantità|quantidade|aantal|antal|ilość|количество|数量|수량",
)
TAG = Words(
    r"repère|tag|id|label|code|item|no|number|ref|block",
    r"\w*kennzeichen|kennung|\w*nummer|nr|pos|position|akz|kks|kürzel|kurz\w*",
)
NAME = Words(
    r"name|description|service|equipment|component|unit|operation|title|designation|object",
    r"\w*bezeichnung|benennung|beschreibung|apparate?|aggregat|komponente|ausrüstung|anlagenteil|gerät|maschine",
)
NO_NAME = Words(
    r"type|class|category|material|vendor|supplier|source|status|errors?|remarks?|notes?|comments?|account",
    r"typ|art|werkstoff|hersteller|lieferant|quelle|bemerkung\w*|kommentar|kostenstelle",
)
SECTION = Words(r"area|section|subsystem|\w*bereich|\w*abschnitt|teilanlage|baugruppe|sektion")
COST_YEAR = Words(r"year|\w*jahr|preisstand|kostenstand")
BUILT = Words(r"built|install\w*|construct\w*|baujahr|errichtung\w*")
BROUGHT_UP_TO_DATE = Words(r"proj\w*|scaled|escalated|current|updated|adjusted|aktuell\w*|angepasst\w*")
SPARE = Words(r"spares?|standby|reserve|trays|stages|tubes|shells|böden")
CURRENCY = Words(r"currency|curr|ccy|währung")
DATES_MONEY = Words(r"basis|base|costs?|prices?|dollars?|euros?|usd|eur|cepci|\w*kosten\w*|preis\w*|basisjahr|\w*stand")
SURCHARGE = Words(
    r"contingenc\w+|vat|tax\w*|engineering|freight|installation|erection|piping|indirects?|fees?|working capital",
    r"lang|factor|escalation|discount|unvorhergesehen\w*|mwst|ust|\w*steuer|\w*zuschlag|montage|planung|rabatt|reserve",
    r"fracht|brutto\w*",
)
EQUIPMENT_SHEET = Words(r"^equipment(?: list| costs?| summary)?$|^apparate(?:liste)?$|^ausrüstung\w*$")
OTHER_SHEET = Words(
    r"(?<!equipment )summary|utilit\w+|streams?|opex|old|übersicht|zusammenfassung|betriebs\w*|alt",
    r"monte carlo|sensitivit\w+|cash ?flows?|options",
)
GERMAN = Words(r"\w*kosten|\w*preis|\w*bezeichnung|anzahl|menge|apparat\w*|benennung|nr|\w*betrag|summe|gesamt\w*")
