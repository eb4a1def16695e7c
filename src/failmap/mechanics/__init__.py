"""The mechanics that needs no solver: pure functions of arrays."""
