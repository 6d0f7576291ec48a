"""Means over strips along a flow, and measures of what they leave out."""

import numpy as np


def equal_bins(values: np.ndarray, count: int, span: np.ndarray | None = None) -> np.ndarray:
    """The index of each value among `count` equal parts of `span`, or of their own range."""
    low, high = (values.min(), values.max()) if span is None else span
    return np.minimum(((values - low) * (count / ((high - low) or 1))).astype(np.intp), count - 1)


class Moments:
    """For each cell: its visits, and the sums of weight × 1, value and value². They add up."""

    def __init__(self, sums: np.ndarray) -> None:
        self.sums = sums
        self.visits, self.total = sums[:2]
        with np.errstate(invalid="ignore"):
            self.mean = sums[2] / self.total  # NaN in a cell without values
            self.variance = np.maximum(sums[3] / self.total - self.mean**2, 0)

    def pattern(self, about: np.ndarray | float = 0.0) -> float:
        """The root mean square of the cells' means, less what sampling alone would give."""
        filled = self.total > 0
        square = (self.mean - about) ** 2 - self.variance / np.maximum(self.visits - 1, 1)
        return float(np.sqrt(max(np.average(square[filled], weights=self.total[filled]), 0)))


class Cells:
    """Weighted statistics of rows in numbered cells. Rows are in order of `floe`, then of time.

    A floe's rows are far from independent, so each visit of a floe to a cell is one sample.
    """

    def __init__(
        self, index: np.ndarray, weight: np.ndarray, floe: np.ndarray, count: int = 0
    ) -> None:
        self.index, self.weight = index, weight
        self.total = np.bincount(index, weight, count)
        arrives = np.append(True, (np.diff(index) != 0) | (np.diff(floe) != 0))
        self.visits = np.bincount(index[arrives], minlength=len(self.total))

    def sums(self, values: np.ndarray) -> np.ndarray:
        """What `Moments` takes."""
        total, count = self.total, len(self.total)
        if (gaps := np.isnan(values)).any():
            total = np.bincount(self.index, self.weight * ~gaps, count)
            values = np.where(gaps, 0, values)
        weighted = self.weight * values
        sums = (np.bincount(self.index, x, count) for x in (weighted, weighted * values))
        return np.array([self.visits, total, *sums])

    def mean(self, values: np.ndarray) -> np.ndarray:
        return np.asarray(Moments(self.sums(values)).mean)

    def variance(self, values: np.ndarray) -> np.ndarray:
        return self.mean((values - self.mean(values)[self.index]) ** 2)

    def pattern(self, values: np.ndarray) -> float:
        return Moments(self.sums(values)).pattern()


def velocity_sums(velocity: np.ndarray, weight: np.ndarray) -> np.ndarray:
    """The sums of weight × 1, v, |v|² and v², which add up over pieces."""
    weighted = weight * velocity
    return np.array(
        [weight.sum(), weighted.sum(), np.vdot(velocity, weighted), velocity @ weighted]
    )


def direction_of(sums: np.ndarray) -> float:
    """Degrees from x of the mean flow; of its main axis, where that cancels out."""
    mean, power, square = sums[1:] / sums[0].real
    if abs(mean) ** 2 > 0.25 * power.real:
        return float(np.degrees(np.angle(mean)))
    axis = np.sqrt(square)
    return float(np.degrees(np.angle(-axis if (mean * axis.conjugate()).real < 0 else axis)))


def flow_direction(velocity: np.ndarray, weight: np.ndarray) -> float:
    return direction_of(velocity_sums(velocity, weight))
