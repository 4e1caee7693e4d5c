"""Plants whose days are all alike, so that their year can be worked by hand."""

from helpers import plant


def every_day(*hours):
    return " ".join(str(value) for value in hours * 365)


SUN = {"values": every_day(*[0] * 6, *[1] * 12, *[0] * 6)}
"""4,380 full-load hours."""
PRICES = {"values": every_day(*[20] * 8, *[100] * 16), "unit": "EUR/MWh"}
"""2,920 cheap hours, and 5,840 dear ones."""


def priced(part, cost, **keys):
    return {"plant_type": "turnkey", "scale": f"= operation.{part}.capacity", "specific_cost": cost} | keys


def hourly_plant(operation, equipment=None, rate=None, **blocks):
    """A tenth of each investment falls due in a year. The electrolyzer makes 0.2 t/h, and costs 1 MEUR/a."""
    whole = {
        "method": "annuity",
        "economics": {"interest_rate": 0, "lifetime": "10 a"},
        "product": {"name": "product"} | ({"rate": rate} if rate else {}),
        "operation": {"electrolyzer": {"capacity": "10 MW", "demand": "50 kWh/kg"}} | operation,
        "equipment": {"electrolyzer": priced("electrolyzer", "1000 EUR_2023/kW")} | (equipment or {}),
    }
    return plant(**whole | blocks)


def on_sun(operation=None, equipment=None, **keys):
    """The solar field gives 20 MW by day, and costs 1 MEUR/a."""
    generators = {"generators": {"solar": {"capacity": "20 MW", "profile": SUN}}}
    field = {"solar": priced("generators.solar", "500 EUR_2023/kW")}
    return hourly_plant(generators | (operation or {}), field | (equipment or {}), **keys)


def on_prices(operation=None, equipment=None, **keys):
    return hourly_plant({"grid": {"price": PRICES}} | (operation or {}), equipment, **keys)
