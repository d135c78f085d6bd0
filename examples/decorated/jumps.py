"""A heuristic for data ranges: cut where the best value of the first goal jumps most."""

import numpy as np
from numpy.typing import NDArray

import skywander

Array = NDArray[np.float64]


@skywander.variant("ranges")
def jumps(skylines: list[Array], b: int, reference: Array) -> NDArray[np.intp]:
    best = [skyline[:, 0].min(initial=reference[0]) for skyline in skylines]
    cuts = np.sort(np.argsort(-np.abs(np.diff(best)))[: b - 1] + 1)
    return np.diff([0, *cuts, len(skylines)])


if __name__ == "__main__":
    jumps.main()
