"""A config's joint with other values of some of its inputs, for `size` and design maps."""
