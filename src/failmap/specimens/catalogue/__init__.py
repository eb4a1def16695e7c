"""One module for each specimen, which lays out its blocks, supports and forces."""
