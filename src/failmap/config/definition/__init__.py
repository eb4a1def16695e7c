"""The keys of a config: their declarations in `schema`, and what follows from those."""
