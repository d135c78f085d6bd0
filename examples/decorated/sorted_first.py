"""A variant for skylines: in the order of their sums, each row that is left drops those that it beats."""

import numpy as np
from numpy.typing import NDArray

import skywander


@skywander.variant("skyline")
def sorted_first(rows: NDArray[np.float64]) -> list[int]:
    # In this order, no row dominates an earlier one.
    left = np.lexsort([*rows.T, rows.sum(axis=1)])
    skyline = []
    while len(left):
        best, left = left[0], left[1:]
        skyline.append(best)
        left = left[(rows[left] < rows[best]).any(axis=1) | (rows[left] == rows[best]).all(axis=1)]
    return skyline


if __name__ == "__main__":
    sorted_first.main()
