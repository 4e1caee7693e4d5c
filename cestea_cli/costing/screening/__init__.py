"""Capital cost estimates from a block diagram, and the costs of whole plants for comparison."""
