"""The cache that grows only if that saves work."""

from failmap.numerics.caching import GrowingCache


def squares(least, most):
    calls = []

    def square(number):
        calls.append(number)
        return number**2

    return GrowingCache(square, least, most), calls


def test_different_calls_do_not_make_it_grow():
    square, calls = squares(least=2, most=8)
    assert [square(number) for number in (1, 2, 3, 4, 4, 3, 2)] == [1, 4, 9, 16, 16, 9, 4]
    assert calls == [1, 2, 3, 4, 2]


def test_a_cycle_of_calls_is_computed_at_most_twice():
    square, calls = squares(least=2, most=8)
    for number in 4 * [*range(7)]:
        assert square(number) == number**2
    assert max(map(calls.count, calls)) == 2


def test_it_never_keeps_more_than_the_most():
    square, calls = squares(least=2, most=3)
    for number in 4 * [*range(4)]:
        square(number)
    assert len(calls) == 16
