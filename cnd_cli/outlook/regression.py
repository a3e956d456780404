"""A robust ridge regression for each horizon, with the errors that it makes out of sample."""

from dataclasses import dataclass

import numpy as np

from cnd_cli.outlook.series import Floats

_REWEIGHTINGS = 2
# Errors under this many points are as good as none. It keeps a flawless history from dividing by 0.
_TINY_PP = 1e-3


@dataclass(frozen=True)
class Fit:
    # Predictors by horizons.
    coefficients: Floats
    # Days by horizons: the outcome less a forecast that was fitted without that part of history.
    errors: Floats


def _solved(gram: Floats, moments: Floats, penalty: Floats) -> Floats:
    """The first predictor is the constant, so that `gram` starts with the sum of the weights."""
    total_weight = gram[..., :1, :1] + _TINY_PP
    found = np.linalg.solve(gram + total_weight * np.diag(penalty), moments[..., None])
    return np.asarray(found[..., 0], dtype=np.float64)


def _sums(x: Floats, y: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The two sides of the normal equations, for each horizon."""
    return np.array([(x.T * w) @ x for w in weights.T]), (weights * y).T @ x


def ridge(x: Floats, y: Floats, weights: Floats, penalty: Floats) -> Floats:
    return _solved(*_sums(x, y, weights), penalty).T


def fit(x: Floats, y: Floats, block: Floats, penalty: Floats) -> Fit:
    """`block` numbers spans of days, none shorter than the horizon. NaN in `y` is left out."""
    known = np.isfinite(y)
    outcomes, weights = np.nan_to_num(y), known.astype(float)
    for _ in range(_REWEIGHTINGS):
        # Huber's weights: past the mean error a day counts in proportion, not squared.
        missed = np.abs(outcomes - x @ ridge(x, outcomes, weights, penalty)) * known
        usual = missed.sum(axis=0) / known.sum(axis=0) + _TINY_PP
        weights = known / np.maximum(missed / usual, 1)

    numbers, starts = np.unique(block, return_index=True)
    spans = [slice(*ends) for ends in zip(starts, [*starts[1:], len(block)], strict=True)]
    sums = [_sums(x[span], outcomes[span], weights[span]) for span in spans]
    grams, moments = (np.array(side) for side in zip(*sums, strict=True))
    # The neighbouring blocks go too: their outcomes overlap this one's.
    apart = (np.abs(numbers[:, None] - numbers) > 1).astype(float)
    without = _solved(np.tensordot(apart, grams, 1), np.tensordot(apart, moments, 1), penalty)
    forecasts = np.vstack([x[span] @ found.T for span, found in zip(spans, without, strict=True)])
    return Fit(_solved(grams.sum(axis=0), moments.sum(axis=0), penalty).T, y - forecasts)


def error_sizes(x: Floats, errors: Floats, at: Floats, penalty: Floats) -> tuple[Floats, Floats]:
    """How large an error to expect on each day of `x`, and at `at`, up to a common factor."""
    size = np.abs(errors)
    logs = np.log(size + size.mean(axis=0) / 2 + _TINY_PP)
    coefficients = ridge(x, logs, np.ones_like(logs), penalty)
    return np.exp(x @ coefficients), np.exp(at @ coefficients)
