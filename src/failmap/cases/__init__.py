"""Where a checked config meets a question: which model, which axes, which keys have an effect, and which cases."""
