"""Cases through a pool of workers, to files or to standard output."""
