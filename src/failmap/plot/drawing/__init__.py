"""The drawing of a scene in one matplotlib axes.

    failure_map   the failure map, of a plate or of a lap
    model_error   the map of the closed form's error
    curves        every kind that draws lines
    plane         what figures of the (a/h, ls/h) plane share: axes, borders and marked joints
    lines         single lines, and the labels on contours

The first three each have a function `draw`, which returns a `Drawing`: the entries of the legend,
any colour bar, and the labels that can be placed only once the page is laid out.
"""
