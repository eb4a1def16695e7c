"""Results as text, CSV, HTML and figures, and files that appear whole or not at all."""
