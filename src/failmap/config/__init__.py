"""From what a user wrote to a checked config and joint: text, YAML, keys, schema, units, sweeps."""
