"""The conventions of a cash flow, in words."""

from cestea_cli.costing.cash_flow.depreciation import items_with_own_depreciation
from cestea_cli.costing.cash_flow.schedule import Schedule
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import some_of
from cestea_cli.plant.over_time.conventions import default_choices
from cestea_cli.plant.reading.nodes import Items
from cestea_cli.views.numbers import percent

MEANINGS = {
    "discount_to": {
        "year_0": "Values are discounted to year 0",
        "first_year": "Values are discounted to the first year of the table",
        "year_before": "Values are discounted to the year before the first payment",
    },
    "discount_rate_is": {
        "nominal": "The discount rate is nominal",
        "real": "The discount rate is given as a real one, and compounded with inflation",
    },
    "money_of": {
        "year_0": "Inputs and the minimum selling price are in money of year 0",
        "year_1": "Inputs and the minimum selling price are in money of year 1",
        "basis_year": "Inputs and the minimum selling price are in money of the basis year",
    },
    "inflates": {
        "costs": "Operating costs rise with inflation; the price, credits and capital do not",
        "operation": "Prices, operating costs and production credits rise with inflation; capital does not",
        "everything": "Prices, costs, capital, land, salvage and decommissioning rise with inflation",
    },
    "tax_losses": {
        "carried_forward": "Tax losses carry forward without limit",
        "refunded": "A loss gives a tax refund in its own year",
        "lost": "A loss lowers no tax",
    },
    "loan_drawn": {
        "as_spent": "The loan is drawn as FCI is spent",
        "at_start": "The whole loan is drawn and spent in the first year of construction",
    },
    "loan_repaid": {
        "equal_payments": "The loan is repaid in equal payments",
        "equal_principal": "The loan is repaid in equal parts, with the interest on top",
        "sculpted": "Each year pays the same share of its cash for the loan",
        "at_end": "The loan pays interest only, and is repaid at the end of its term",
    },
    "construction_interest": {
        "not_deducted": "Equity pays the interest during construction, which is not deducted",
        "deducted": "Equity pays the interest during construction, which is deducted at once",
        "none": "No interest is charged on the loan during construction",
    },
    "depreciation_base": {
        "capital": "All of FCI is depreciated, except for a credit's basis_reduction",
        "less_half_credit": "Half of an investment credit is taken off the depreciation base",
        "less_salvage": "The salvage value is not depreciated, and returns untaxed",
    },
    "depreciation_start": {
        "year_1": "Depreciation starts with year 1",
        "mid_year": "Depreciation starts in the middle of year 1",
    },
    "undepreciated": {
        "written_off": "What is left to depreciate is written off in the last year",
        "lost": "What is left to depreciate in the last year is lost",
    },
    "replacements_due": {
        "end_of_life": "A part is replaced in the year that its life ends",
        "year_after": "A part serves whole years, and is replaced in the year after",
    },
    "replacements_are": {
        "expensed": "A replacement is a cost of its year",
        "depreciated": "A replacement is capital, with a depreciation of its own",
        "not_deducted": "A replacement is neither deducted nor depreciated",
    },
    "working_capital": {
        "at_startup": "Working capital is paid in year 0, and returns in the last year",
        "follows_cost": "Working capital is a share of each year's operating cost, and returns in the last year",
    },
    "land_paid": {
        "first_year": "Land is paid in the first year of construction",
        "year_before": "Land is paid the year before construction",
    },
    "land_returned": {
        "at_cost": "Land returns at cost, untaxed",
        "as_salvage": "Land returns only by the salvage share",
    },
    "investment_credit_in": {
        "year_0": "An investment credit is paid in year 0",
        "year_1": "An investment credit is paid in year 1",
    },
    "returns_on": {
        "tci": "ROI is the mean yearly profit after tax over TCI; payback counts from year 0 until TCI is back",
        "fci": "ROI is the mean yearly profit after tax over FCI; payback counts from year 0 until FCI is back",
    },
    "levelized_price": {
        "break_even": "The minimum selling price is the one at which NPV is zero",
        "present_value": "Levelized price and cost are present values over the discounted output",
    },
    "production_starts": {
        "after_construction": "Production starts when all capital is spent",
        "in_last_year_of_spending": "The last share of FCI and the working capital are paid in year 1",
    },
    "fixed_costs_from": {
        "operation": "Fixed costs start with operation",
        "construction": "Fixed costs are paid in the years of construction too",
    },
    "shares_of_ccop": {
        "of_the_year": "Royalties and other shares of CCOP fall with the output",
        "at_full_output": "Royalties and other shares of CCOP stay as they are at full output",
    },
    "interest_on_working_capital": {
        "left_out": "The interest on working capital is left out, because discounting charges for it",
        "paid": "The interest on working capital is paid as a fixed cost",
    },
    "tax_paid": {
        "same_year": "Tax is paid in its own year",
        "year_after": "Tax is paid a year late, and that of the last year never",
    },
    "capital_paid": {
        "end_of_year": "Each year of construction is paid for at its end",
        "start_of_year": "Each year of construction is paid for at its start, in the row of the year before",
    },
}
_ALWAYS_ASKED = ("production_starts", "fixed_costs_from", "tax_paid", "capital_paid")


def conventions_title(schedule: Schedule) -> str:
    chosen = schedule.conventions
    whose = f" ({chosen.title})" if chosen.citation and chosen.title else ""
    return f"Conventions: {chosen.name}{whose}"


def conventions(plant: CostedPlant, schedule: Schedule) -> list[str]:
    """Describe the rules of every cash flow, and then each convention that affects this plant."""
    citation = schedule.conventions.citation
    return _general(plant, schedule) + _choices(schedule) + ([f"Source: {citation}."] if citation else [])


def _general(plant: CostedPlant, schedule: Schedule) -> list[str]:
    finance = schedule.finance
    rate, tax = percent(schedule.rate.mean, decimals=2), percent(finance.number("tax_rate").mean, decimals=2)
    tax = f"{tax} (levelized)" if finance.is_mapping("tax_rate") else tax
    rule = "as listed" if isinstance(finance.node.get("depreciation"), Items) else finance.text("depreciation")
    rule = rule.replace("macrs_", "MACRS ").replace("_", " ")
    if own := items_with_own_depreciation(schedule):
        rule += f", except for {some_of(own, 3)}"
    year_0 = "Year 0" if schedule.start_year is None else f"Year 0, {schedule.calendar_year(0)},"
    texts = [
        f"Flows fall at the end of each year, and are discounted at {rate}. {year_0} is the last year of construction.",
        f"The tax rate is {tax}. Depreciation is {rule}.",
        "LCOP's annuity is left out, because discounting charges for capital.",
    ]
    if schedule.has_loan:
        texts.append("NPV and the minimum selling price are on equity; project IRR and payback are without the loan.")
        texts.append("DSCR is EBITDA and salvage, without tax and credits, over interest and principal.")
    if "dscr" in finance.section("loan"):
        texts.append("The loan is sized to its DSCR, and is sized again at the minimum selling price.")
    if "npv" not in plant.ledger:
        texts.append("The product has no price, so the table is at the minimum selling price.")
    if "escalation" in plant.root.section("product"):
        texts.append("The minimum selling price rises by the product's escalation.")
    return texts


def _choices(schedule: Schedule) -> list[str]:
    chosen, texts = schedule.conventions, []
    for key, option in chosen.choices.items():
        # Every cash flow asks when land is paid, since the year before construction adds a row.
        is_about_no_land = (key, option) == ("land_paid", "first_year") and "land" not in schedule.finance
        is_usual = key in _ALWAYS_ASKED and option == default_choices()[key] and key not in chosen.overridden
        if key in chosen.consulted and not is_about_no_land and not is_usual:
            origin = ", set here" if key in chosen.overridden else ""
            texts.append(f"{MEANINGS[key][option]} ({key}: {option}{origin}).")
    return texts
