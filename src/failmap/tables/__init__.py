"""Tables of joints, from files as spreadsheets save them or from Python's own columns."""
