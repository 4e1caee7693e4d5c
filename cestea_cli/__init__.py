"""Techno-economic analysis of Power-to-X and Biomass-to-X plants."""
