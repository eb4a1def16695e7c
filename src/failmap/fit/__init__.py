"""The command `fit`: a layer's yield stresses, toughnesses and mixed-mode exponent, from tests.

    command        The `Command` that the command line and the API run, and its `Result`.
    measurements   Reads and checks the table of tests, and the names of the properties to fit.

The computation starts in `estimate`. Its unknowns are the logarithms of the properties.

    estimate       Each property's value and confidence interval, and each test's predicted load.
    grouping       Groups the tests of one joint, so that they share their solves.
    likelihood     The censored log-normal likelihood of the loads, as a sum of squares.
    least_squares  Bounded least squares, and profile intervals by an F test.
    surrogate      Quick estimates of the joints' strengths, which direct solves correct.
    search         Fits on the surrogate, and checks the answer by direct solves.
    outliers       The test for outliers.

The rest presents the answer.

    result         The public `Fit`.
    report         The report's numbers and words.
    remarks        Its cautions, notes and warnings.
    figure         The figure of `--plot`.
    material       The material of `--save`.

docs/guide/fit.md is the manual, and docs/theory/statistics.md summarises the methods.
"""
