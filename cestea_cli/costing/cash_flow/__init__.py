"""The discounted cash flow: the project year by year, NPV, IRR and the minimum selling price."""
