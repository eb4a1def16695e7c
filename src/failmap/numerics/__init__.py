"""General numerical tools. Nothing here knows what a joint is.

arguments    converts a caller's numbers, perhaps with units or gaps, to float arrays
ranges       intervals of valid values, and the names of the array types
roots        root finding for expensive functions of one variable
pchip        monotone cubic interpolation along one axis
kriging      interpolation between scattered points, with an error estimate
load_scale   the logit scale on which loads up to collapse are sampled
caching      a cache for large values, which grows only if that saves work
blas         limits BLAS to one thread during a solve
"""
