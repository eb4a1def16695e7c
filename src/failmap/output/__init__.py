"""What is written: CSV, files that appear whole, and the index and gallery of a set."""
