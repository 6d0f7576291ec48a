"""Means over strips along a flow, and measures of what they leave out."""

import numpy as np


def equal_bins(values: np.ndarray, count: int) -> np.ndarray:
    """The index of each value among `count` equal parts of their range."""
    scaled = (values - values.min()) * (count / (np.ptp(values) or 1))
    return np.minimum(scaled.astype(np.int32), count - 1)


class Cells:
    """Weighted statistics of rows in numbered cells. Rows are in order of `floe`, then of time.

    A floe's rows are far from independent, so each visit of a floe to a cell is one sample.
    """

    def __init__(self, index: np.ndarray, weight: np.ndarray, floe: np.ndarray) -> None:
        self.index, self.weight = index, weight
        self.total = np.bincount(index, weight)
        arrives = np.append(True, (np.diff(index) != 0) | (np.diff(floe) != 0))
        self.visits = np.bincount(index[arrives], minlength=len(self.total))

    def mean(self, values: np.ndarray) -> np.ndarray:
        """NaN in a cell without values."""
        total = self.total
        if (gaps := np.isnan(values)).any():
            values, total = np.where(gaps, 0, values), np.bincount(self.index, self.weight * ~gaps)
        with np.errstate(invalid="ignore"):
            return np.asarray(np.bincount(self.index, self.weight * values) / total)

    def variance(self, values: np.ndarray) -> np.ndarray:
        return self.mean((values - self.mean(values)[self.index]) ** 2)

    def pattern(self, values: np.ndarray) -> float:
        """The root mean square of the cells' means, less what sampling alone would give."""
        filled = self.total > 0
        noise = self.variance(values)[filled] / np.maximum(self.visits[filled] - 1, 1)
        square = np.average(self.mean(values)[filled] ** 2 - noise, weights=self.total[filled])
        return float(np.sqrt(max(square, 0)))


def flow_direction(velocity: np.ndarray, weight: np.ndarray) -> float:
    """Degrees from x of the mean flow; of its main axis, where that cancels out."""
    mean = np.average(velocity, weights=weight)
    if abs(mean) ** 2 > 0.25 * np.average(np.abs(velocity) ** 2, weights=weight):
        return float(np.degrees(np.angle(mean)))
    axis = np.sqrt(np.average(velocity**2, weights=weight))
    return float(np.degrees(np.angle(-axis if (mean * axis.conjugate()).real < 0 else axis)))
