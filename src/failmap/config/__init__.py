"""From what a user wrote to checked problems: text, YAML, keys, schema, units, sweeps."""
