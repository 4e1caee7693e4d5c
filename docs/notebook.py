# %% [markdown]
# # A methanol study in a notebook
# Open this file as a notebook in VS Code, Spyder or Jupyter (with Jupytext), or run it: `python docs/notebook.py`.
# It needs pandas, and writes `price.png` and `methanol.html` into the working folder. All prices are illustrative.

# %%
import numpy as np

import cestea

plant = cestea.loads(
    """
    name: Methanol from bought hydrogen
    basis: {currency: EUR, year: 2023}
    product: {name: methanol, rate: 10 t/h, lhv: 19.9 MJ/kg, price: 1500 EUR/t}
    equipment:
      synthesis: {plant_type: fluid, library: dea_meoh, scale: 55 MW}
    streams:
      hydrogen: {kind: feedstock, per_product: 0.189 t/t, price: 4 EUR/kg}
      co2: {kind: feedstock, per_product: 1.37 t/t, price: 80 EUR/t}
    labor: {steps: 2}
    finance: {discount_rate: 8 %, tax_rate: 25 %}
    uncertainty:
      streams.hydrogen.price: {triangular: [3 EUR/kg, 4 EUR/kg, 6 EUR/kg]}
      streams.co2.price: {uniform: [40 EUR/t, 200 EUR/t]}
    """
)
result = cestea.evaluate(plant)
print(result["lcop"], "or", result["lcop"].to("USD/GJ"))

# %% [markdown]
# ## Where does the cost come from?

# %%
print(result.to_frame().filter(like="section.", axis=0))
result.plot()

# %% [markdown]
# ## What if hydrogen gets cheaper?

# %%
prices = cestea.sweep(plant, {"streams.hydrogen.price": (np.linspace(2, 6, 9), "EUR/kg")}, lines=["lcop", "msp"])
print(prices.to_frame())
prices.plot("price.png")

# %%
break_even = cestea.solve(plant, "streams.hydrogen.price", "npv=0 EUR")
print(f"The plant breaks even at {break_even:.2f} {break_even.unit}.")

cheaper = cestea.override(plant, {"streams.hydrogen.price": "3 EUR/kg", "economics.interest_rate": "5 %"})
cestea.diff(plant, cheaper).plot()

# %% [markdown]
# ## How sure is it?

# %%
simulation = cestea.montecarlo(plant, 20_000, lines=["lcop", "npv"])
print(f"NPV is positive in {np.mean(simulation['npv'] > 0):.0%} of the samples.")
simulation.plot()

# %%
cestea.sensitivity(plant).plot()

# %%
cestea.report(plant, "methanol.html")
