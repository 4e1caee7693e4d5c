"""Drawing the samples of a Monte Carlo run, a chunk at a time."""

import zlib

import numpy as np

from cestea_cli.ledger.operations import Value
from cestea_cli.ledger.program import Fetch
from cestea_cli.studies.uncertainty.declared import Uncertain, copula_weights


class Sampler:
    """`names` are the uncertain inputs, and after them the choices among sources, which are drawn from 0 up to 1."""

    def __init__(self, uncertain: list[Uncertain], names: list[str], seed: int) -> None:
        self._uncertain = uncertain
        # Each input has a stream of its own, so that neither the chunk size nor another input changes its draws.
        self._streams = [np.random.default_rng([seed, zlib.crc32(name.encode()), len(name)]) for name in names]
        self.correlated, self._weights = copula_weights(uncertain)

    def chunk(self, size: int) -> Fetch:
        """The next `size` samples of each input, drawn when they are asked for."""
        shares = self._correlated_shares(size)

        def draw(at: int) -> Value:
            if at >= len(self._uncertain):
                return self._streams[at].random(size)
            entry = self._uncertain[at]
            spread = entry.distribution
            column = spread.quantile(shares[at]) if at in shares else spread.draw(self._streams[at], size)
            return np.round(column) if entry.line.is_count else column

        return draw

    def _correlated_shares(self, size: int) -> dict[int, Value]:
        """The Gaussian copula u = Φ(L z), with z independent standard normals and L the copula's weights."""
        if not self.correlated:
            return {}
        from scipy.special import ndtr

        normals = [self._streams[at].standard_normal(size) for at in self.correlated]
        return {
            at: ndtr(sum(weight * normal for weight, normal in zip(row, normals, strict=True) if weight))
            for at, row in zip(self.correlated, self._weights, strict=True)
        }
