"""Design maps, which show a joint's capacity and failure mode over two of its inputs.

`study` reads the config, `result` computes the cells, and `figure` draws them.
"""
