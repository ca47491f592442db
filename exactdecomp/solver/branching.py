"""Which variable to branch on. Any choice gives a valid proof, so floats may make it."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from fractions import Fraction

from exactdecomp.model.numbers import ONE

# How much the bound rises in the down (False) or up (True) case of a variable; None if infeasible.
Trial = Callable[[str, bool], Fraction | None]

_HALF = ONE / 2
_RELIABLE = 4
_MOST_TRIALS_IN_VAIN = 6
_SMALL, _LARGE = 1e-9, 1e30


def most_fractional(fractional: Mapping[str, Fraction]) -> str:
    """The textbook's choice: the value nearest to a half, and the first of equals."""
    return min(fractional, key=lambda name: abs(fractional[name] % 1 - _HALF))


class PseudoCosts:
    """Reliability branching: by the gains seen so far, or by trying a variable seldom seen."""

    def __init__(self) -> None:
        self.totals: dict[tuple[str, bool], float] = defaultdict(float)
        self.counts: dict[tuple[str, bool], int] = defaultdict(int)
        self.total, self.count = 0.0, 0

    def learn(self, name: str, value: Fraction, up: bool, gain: Fraction) -> None:
        """Note the rise of the bound in one case of a branch at this value."""
        per_unit = _approximate(gain) / _distance(value, up)
        self.totals[name, up] += per_unit
        self.counts[name, up] += 1
        self.total += per_unit
        self.count += 1

    def choose(self, fractional: Mapping[str, Fraction], trial: Trial) -> str:
        """The variable whose two gains have the greatest product."""
        scores = {
            name: self._expected(name, value, False) * self._expected(name, value, True)
            for name, value in fractional.items()
        }
        ranked = sorted(scores, key=scores.__getitem__, reverse=True)
        best, best_score, in_vain = ranked[0], 0.0, 0
        for name in ranked:
            score = scores[name]
            if min(self.counts[name, False], self.counts[name, True]) < _RELIABLE:
                down, up = trial(name, False), trial(name, True)
                if down is None or up is None:
                    return name
                score = max(_approximate(down), _SMALL) * max(_approximate(up), _SMALL)
                in_vain += 1
            if score > best_score:
                best, best_score, in_vain = name, score, 0
            if in_vain >= _MOST_TRIALS_IN_VAIN:
                break
        return best

    def _expected(self, name: str, value: Fraction, up: bool) -> float:
        count = self.counts[name, up]
        per_unit = self.totals[name, up] / count if count else self.total / (self.count or 1)
        return max(per_unit, _SMALL) * _distance(value, up)


def _distance(value: Fraction, up: bool) -> float:
    top, bottom = value.as_integer_ratio()
    return max((-top if up else top) % bottom / bottom, _SMALL)


def _approximate(gain: Fraction) -> float:
    try:
        return min(float(gain), _LARGE)
    except OverflowError:
        return _LARGE
