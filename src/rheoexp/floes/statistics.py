"""Errors of time means, and how steady a run is."""

import numpy as np


def standard_error(series: np.ndarray) -> np.ndarray:
    """The standard error of the mean over axis 0, allowing for correlation in time.

    Autocovariances are summed in pairs for as long as the pairs stay positive (Geyer's initial
    positive sequence), and never to less than the variance.
    """
    count = len(series)
    spectrum = np.fft.rfft(series - series.mean(axis=0), 2 * count, axis=0)
    covariance = np.fft.irfft(np.abs(spectrum) ** 2, axis=0)[:count] / count
    pairs = covariance[0 : count - 1 : 2] + covariance[1:count:2]
    total = 2 * (pairs * np.cumprod(pairs > 0, axis=0)).sum(axis=0) - covariance[0]
    return np.sqrt(np.maximum(total, covariance[0]) / max(count - 1, 1))


def distance_to_end(velocity: np.ndarray) -> np.ndarray:
    """The paper's ‖u(t) − u(T)‖, as a root mean square over cells that hold ice."""
    squares = ((velocity - velocity[-1]) ** 2).reshape(len(velocity), -1)
    return np.sqrt(np.nanmean(squares, axis=1))


def unsteadiness(distance: np.ndarray, speed: float) -> float:
    """By how much ‖u(t) − u(T)‖ changes between the halves of a window, relative to `speed`.

    The paper calls a run steady when that norm stays constant on average. The last sample, at
    which it is zero by definition, is left out.
    """
    early, late = np.array_split(distance[:-1], 2)
    return float(abs(early.mean() - late.mean()) / speed) if speed > 0 else 0.0


def change_on_halving(velocity: np.ndarray, samples: int, speed: float) -> float:
    """The RMS difference, over `speed`, between the mean of the last `samples` and the mean that a
    run of half the length would have given.

    Floes jam over a strain, so in slow flow they creep too slowly to show within one window.
    """
    half = velocity[: len(velocity) // 2][-max(samples // 2, 1) :]
    squares = (
        np.ma.masked_invalid(velocity[-samples:]).mean(0) - np.ma.masked_invalid(half).mean(0)
    ) ** 2
    return float(np.sqrt(squares.mean()) / speed) if speed > 0 else 0.0
