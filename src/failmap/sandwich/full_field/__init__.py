"""The strip-yield problem as one integral equation on the crack plane. See docs/full-field.md."""
