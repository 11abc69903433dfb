"""A small shop, whose functions ask for just the abilities that they use."""
