"""The command `size`, which finds the values of one input at which a joint holds.

`problem` checks the question, and `search` answers it. The other modules present the answer.
"""
