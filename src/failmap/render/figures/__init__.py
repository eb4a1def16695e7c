"""What all figures share: their look, their page, their labels and the sketch of a joint."""
