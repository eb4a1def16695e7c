"""What the user asks for: a config with its overrides and sweeps, and its validation."""
