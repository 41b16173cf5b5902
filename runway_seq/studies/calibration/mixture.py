"""Tells the gaps of waiting aircraft from those of an idle runway, by the shape of the data.

In a queue, a gap is the spacing that was flown, plus an idle time if nobody was waiting. So the
gaps of a pair are a hump with a long tail (Branston's model of road traffic, Transportation
Science 10, 1976). The pairs share the shape of hump and tail, and each has its own mean.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, signal, stats

from runway_seq.studies.calibration.result import CONFIDENCE

Floats = NDArray[np.float64]
Wholes = NDArray[np.int64]

LONGEST_GAP_S = 900  # any longer gap is idle for certain
_SECONDS = np.arange(LONGEST_GAP_S + 1)
_OFFSETS_S = np.arange(-LONGEST_GAP_S, LONGEST_GAP_S + 1)
# Mean idle times, in waiting gaps. None is below 1: traffic that came faster would queue.
_IDLE_SCALES = np.array([1.0, 1.7, 3.0, 6.0, 15.0])
_MOST_STRAYS = 0.01  # gaps far too short, as from a mistyped time or runway
_LEAST_SPREAD_S = 0.3  # what rounding to seconds leaves
_MOST_SKEW = 1.0  # a hump that may lean further swallows the start of the tail
_PRIOR_GAPS = 10  # a pair's share of waiting leans on that of all pairs by so many gaps
_SMOOTHING_S = 6
_STRETCHES = 20
_SETTLED_S = 0.002
_MOST_ROUNDS = 300


class Estimate(NamedTuple):
    waiting: float  # how many of the gaps were those of a waiting follower
    mean_s: float
    margin_s: float  # half the confidence interval


class _Model(NamedTuple):
    means_s: Floats  # by pair
    shares: Floats  # by pair: of waiting followers
    spread_s: float
    skew: float
    idle_weights: Floats  # by scale
    strays: float


def waiting_gaps(pairs: Wholes, gaps_s: Wholes) -> list[Estimate]:
    """For pairs numbered from 0, each of which occurs. The gaps come in order of time."""
    counts = _histogram(pairs, gaps_s, int(pairs.max()) + 1)
    model, _ = _fitted(counts, _first_guess(counts))
    model, waiting = _fitted(counts, _relocated(counts, model))
    # Wind and crews make neighbouring gaps alike, so whole stretches are left out in turn and
    # all is fitted again (a jackknife). That also counts the doubt about who was waiting.
    stretches = np.array_split(np.arange(len(pairs)), min(_STRETCHES, len(pairs)))
    refits_s = [
        _fitted(counts - _histogram(pairs[out], gaps_s[out], len(counts)), model)[0].means_s
        for out in stretches
    ]
    errors_s = np.maximum(
        np.std(refits_s, axis=0) * np.sqrt(len(stretches) - 1),
        model.spread_s / np.sqrt(np.maximum(waiting, 1)),
    )
    freedom = np.clip(waiting, 2, len(stretches)) - 1
    margins_s = errors_s * stats.t.ppf((1 + CONFIDENCE) / 2, freedom)
    return [
        Estimate(*map(float, each)) for each in zip(waiting, model.means_s, margins_s, strict=True)
    ]


def humps_s(gaps_s: Wholes) -> list[int]:
    """Where one pair's gaps bunch, beyond chance. The model allows for one such place."""
    counts = np.bincount(gaps_s, minlength=len(_SECONDS)).astype(float)
    a_second = ndimage.gaussian_filter1d(counts, _SMOOTHING_S)
    chance = np.sqrt(a_second.max() / (2 * np.sqrt(np.pi) * _SMOOTHING_S))
    peaks, _ = signal.find_peaks(a_second, prominence=max(a_second.max() / 10, 4 * chance))
    return [int(peak) for peak in peaks]


def _histogram(pairs: Wholes, gaps_s: Wholes, size: int) -> Floats:
    counts = np.zeros((size, len(_SECONDS)))
    np.add.at(counts, (pairs, gaps_s), 1)
    return counts


def _first_guess(counts: Floats) -> _Model:
    """Each hump starts where a quarter of the pair's gaps lie closest together."""
    middles_s, widths_s = [], []
    for row in counts:
        gaps_s = np.repeat(_SECONDS, row.astype(int))
        some = len(gaps_s) // 4
        spans_s = gaps_s[some:] - gaps_s[: len(gaps_s) - some]
        first = int(spans_s.argmin())
        middles_s.append(gaps_s[first + some // 2])
        widths_s.append(spans_s[first])
    spread_s = max(float(np.average(widths_s, weights=counts.sum(axis=1))), _LEAST_SPREAD_S)
    evenly = np.full(len(_IDLE_SCALES), 1 / len(_IDLE_SCALES))
    halves = np.full(len(counts), 0.5)
    return _Model(np.array(middles_s, float), halves, spread_s, 0.0, evenly, _MOST_STRAYS)


def _curves(model: _Model, typical_s: float) -> tuple[Floats, Floats]:
    """By offset from a pair's mean: the chance of a waiting gap, and of each kind of idle gap."""
    lag_s = model.spread_s * np.cbrt(model.skew / 2)
    bell = np.exp(-((_OFFSETS_S + lag_s) ** 2) / (2 * max(model.spread_s**2 - lag_s**2, 0.09)))
    hump = _delayed(bell / bell.sum(), lag_s)
    tails = [_delayed(hump, typical_s * scale) for scale in _IDLE_SCALES]
    return hump, np.array(tails) * model.idle_weights[:, None]


def _delayed(chances: Floats, mean_s: float) -> Floats:
    """The same chances, after an exponential wait in whole seconds."""
    stay = mean_s / (1 + mean_s)
    return np.asarray(signal.lfilter([1 - stay], [1, -stay], chances))


def _typical_s(counts: Floats, model: _Model) -> float:
    return max(1.0, float(np.average(model.means_s, weights=counts.sum(axis=1) + 1e-9)))


def _fitted(counts: Floats, model: _Model) -> tuple[_Model, Floats]:
    """The model that reproduces itself, and each pair's number of waiting gaps."""
    for _ in range(_MOST_ROUNDS):
        before = model
        model, waiting = _improved(counts, model)
        moved_s = np.average(abs(model.means_s - before.means_s), weights=waiting + 1e-9)
        if max(moved_s, abs(model.spread_s - before.spread_s)) < _SETTLED_S:
            break
    return model, waiting


def _improved(counts: Floats, model: _Model) -> tuple[_Model, Floats]:
    """Share each gap among hump, tails and strays by their chances; then measure each anew."""
    pairs, gaps_s = np.nonzero(counts)
    hump, tails = _curves(model, _typical_s(counts, model))
    offsets_s, shares = gaps_s - model.means_s[pairs], model.shares[pairs]
    chances = np.array(
        [
            np.interp(offsets_s, _OFFSETS_S, hump) * shares,
            *(np.interp(offsets_s, _OFFSETS_S, tail) * (1 - shares) for tail in tails),
            (offsets_s < 0) * model.strays / np.maximum(model.means_s[pairs], 1) + 1e-300,
        ]
    )
    parts = chances / chances.sum(axis=0) * counts[pairs, gaps_s]
    waiting = np.bincount(pairs, parts[0], len(counts)).astype(float)
    means_s = model.means_s + np.bincount(pairs, parts[0] * offsets_s, len(counts)) / (
        waiting + 1e-9
    )
    offsets_s, weights = gaps_s - means_s[pairs], parts[0] / (waiting.sum() + 1e-9)
    spread_s = max(float(np.sqrt(weights @ offsets_s**2)), _LEAST_SPREAD_S)
    # The tails go on beyond the longest gap, where none was counted.
    seen = 1 - np.exp(
        -LONGEST_GAP_S / (_typical_s(counts, model) * _IDLE_SCALES) + 1 / _IDLE_SCALES
    )
    idle = parts[1:-1].sum(axis=1) + 1e-9
    total = counts.sum() + 1e-9
    overall = (waiting.sum() + 0.5) / (total + 1)
    return _Model(
        means_s,
        (waiting + _PRIOR_GAPS * overall) / (counts.sum(axis=1) + _PRIOR_GAPS),
        spread_s,
        float(np.clip(weights @ offsets_s**3 / spread_s**3, 0, _MOST_SKEW)),
        idle / idle.sum() / np.maximum(seen, 0.01),
        float(np.clip(parts[-1].sum() / total, 1e-6, _MOST_STRAYS)),
    ), waiting


def _relocated(counts: Floats, model: _Model) -> _Model:
    """Move each hump to its likeliest place: a rare pair's first guess may be far off."""
    hump, tails = _curves(model, _typical_s(counts, model))
    share = np.average(model.shares, weights=counts.sum(axis=1))
    chances = share * hump + (1 - share) * tails.sum(axis=0) + model.strays / LONGEST_GAP_S
    by_gap_and_mean = np.log(chances)[_SECONDS[:, None] - _SECONDS + LONGEST_GAP_S]
    return model._replace(means_s=(counts @ by_gap_and_mean).argmax(axis=1).astype(float))
