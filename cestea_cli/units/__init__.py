"""Numbers, units and money, as engineers write them."""
