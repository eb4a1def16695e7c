"""From scattered inputs to a probability of failure. Each input is a function of one standard normal variable, u."""
