"""How phi, in which the covariance is linear, follows from the parameters theta of the search."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pyutil.common.arguments import Floats
from pyutil.regression.core.covariance import block_diagonal

# The search starts with no variance below this share of the residual variance.
_LEAST_START = 0.01
# A standard deviation below this share of the residual one is taken as 0.
_ZERO = 1e-5


class Mapped(NamedTuple):
    """phi and its derivatives."""

    phi: Floats
    #: One row per element of phi, and one column per element of theta.
    jacobian: Floats
    #: The Hessian of each element of phi, or None if they are all linear.
    hessians: Floats | None = None


class Parameters(ABC):
    """A family of covariances."""

    @property
    @abstractmethod
    def neutral(self) -> Floats:
        """A phi that is safe for any data."""

    @abstractmethod
    def near(self, phi: Floats) -> Floats:
        """Find a theta, away from any boundary, that gives roughly this phi."""

    def standard(self, theta: Floats) -> Floats:
        """Choose among the values of theta that give the same phi."""
        return theta

    @abstractmethod
    def __call__(self, theta: Floats) -> Mapped:
        """Give phi."""


@dataclass(frozen=True)
class Direct(Parameters):
    """phi is searched over as it stands."""

    count: int

    @property
    def neutral(self) -> Floats:
        """Independent rows."""
        return np.zeros(self.count)

    def near(self, phi: Floats) -> Floats:
        """Return phi itself."""
        return phi

    def __call__(self, theta: Floats) -> Mapped:
        """Return theta itself."""
        return Mapped(theta, np.eye(self.count))


@dataclass(frozen=True)
class Powers(Parameters):
    """The correlation at each lag is one correlation to the power of that lag."""

    lags: Floats

    @property
    def neutral(self) -> Floats:
        """Independent rows."""
        return np.zeros(len(self.lags))

    def near(self, phi: Floats) -> Floats:
        """Match the correlation at the shortest lag that has been seen."""
        first = int(np.argmax(phi != 0))
        size = np.clip(abs(phi[first]) ** (1 / self.lags[first]), 0.1, 0.99)
        return np.array([-size if phi[first] < 0 and self.lags[first] % 2 else size])

    def __call__(self, theta: Floats) -> Mapped:
        """Raise the correlation to each lag."""
        lags = self.lags
        second = lags * (lags - 1) * theta ** np.maximum(lags - 2, 0)
        return Mapped(theta**lags, (lags * theta ** (lags - 1))[:, None], second[:, None, None])


@dataclass(frozen=True)
class Roots(Parameters):
    """Covariance matrices of these sizes, each the square of a symmetric matrix.

    phi and theta are their lower triangles. A singular covariance is then an ordinary minimum,
    which needs no bounds. With a Cholesky factor, the search would crawl where a pivot nears 0.
    """

    sizes: Sequence[int]

    @cached_property
    def _pattern(self) -> Floats:
        return block_diagonal([np.tri(size) for size in self.sizes])

    @cached_property
    def _basis(self) -> Floats:
        return symmetric_basis(self._pattern)

    @property
    def neutral(self) -> Floats:
        """Independent effects, each as variable as the residuals."""
        return np.asarray(np.eye(len(self._pattern))[self._pattern > 0])

    def near(self, phi: Floats) -> Floats:
        """Raise any small or negative variance, and take the root."""
        return self._of_eigenvalues(phi, lambda each: np.sqrt(np.maximum(each, _LEAST_START)))

    def standard(self, theta: Floats) -> Floats:
        """Choose the positive root, and make exactly 0 what is all but 0."""
        return self._of_eigenvalues(theta, lambda each: np.abs(each) * (np.abs(each) > _ZERO))

    def __call__(self, theta: Floats) -> Mapped:
        """Square the roots. Each element of phi is a quadratic form in theta."""
        halves = np.einsum("iab,jbc->acij", self._basis, self._basis)[self._pattern > 0]
        hessians = halves + halves.swapaxes(1, 2)
        return Mapped(halves @ theta @ theta, hessians @ theta, hessians)

    def _of_eigenvalues(self, triangles: Floats, function: Callable[[Floats], Floats]) -> Floats:
        values, vectors = np.linalg.eigh(np.tensordot(triangles, self._basis, 1))
        return np.asarray((vectors * function(values)) @ vectors.T)[self._pattern > 0]


def symmetric_basis(pattern: Floats) -> Floats:
    """Give a symmetric matrix of 0s and 1s for each cell marked in a lower triangle, by row."""
    rows, columns = np.nonzero(pattern)
    basis, each = np.zeros((len(rows), *pattern.shape)), np.arange(len(rows))
    basis[each, rows, columns] = basis[each, columns, rows] = 1
    return basis
