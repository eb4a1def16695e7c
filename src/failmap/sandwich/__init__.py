"""The paper's problem: a cracked adhesive layer between two elastic substrates, and its four models."""
