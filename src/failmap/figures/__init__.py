"""Scenes in, matplotlib figures out. Nothing is solved here."""
