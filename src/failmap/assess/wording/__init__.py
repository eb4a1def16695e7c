"""The words of an assessment: its verdict, the facts of its report, its notes and its warnings.

`presenter` has what all types of joint share, and `plate` and `specimen` have the rest. They draw
on one module for each topic: `layer`, `substrates`, `temperature`, `width`, `probability` and
`requirement`. `many_joints` sums up a table or a sweep for its HTML report.

A warning says why a result may be wrong or unsafe. A note says why a result is missing, or how to
read it.
"""
