"""The geometry of arrays of cubics, of shape (n, 4, 2) or (n, 4, 3)."""

import numpy as np
from numpy.typing import NDArray

from ._points import Floats

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
# As a share of a cubic's size: how exactly its length is measured, and what counts as no speed at all.
_PRECISION = 1e-11
_REST = 1e-9
# So many halvings of a segment exhaust a float's digits.
_MOST_HALVINGS = 52


def at(controls: Floats, t: Floats) -> Floats:
    """Each Bézier's point at its own `t`, whatever their degree."""
    share = t[:, np.newaxis, np.newaxis]
    while controls.shape[1] > 1:
        controls = (1 - share) * controls[:, :-1] + share * controls[:, 1:]
    return controls[:, 0]


def bends(cubics: Floats, t: Floats) -> tuple[Floats, Floats]:
    """Unit tangents and curvatures, with the library's signs. The curvature is 0 where a cubic is at rest."""
    velocity, acceleration = at(3 * np.diff(cubics, axis=1), t), at(6 * np.diff(cubics, 2, axis=1), t)
    least, speed = _REST * _sizes(cubics), _norms(velocity)
    # From rest, a cubic sets off along its first derivative that is not zero.
    onward = np.where(t < 1, 1, -1)[:, np.newaxis] * acceleration
    tangents = np.zeros_like(velocity)
    for direction in (np.diff(cubics, 3, axis=1)[:, 0], onward, velocity):
        norms = _norms(direction)[:, np.newaxis]
        np.divide(direction, norms, out=tangents, where=norms > least[:, np.newaxis])
    if cubics.shape[2] == 3:
        bend = _norms(np.cross(tangents, acceleration))
    else:
        bend = tangents[:, 0] * acceleration[:, 1] - tangents[:, 1] * acceleration[:, 0]
    return tangents, np.divide(bend, speed**2, out=np.zeros_like(bend), where=speed > least)


def polyline(cubics: Floats, error: float) -> Floats:
    """Points whose lines are within `error` of a chain of cubics. A straight one gives only its ends."""
    # Wang's bound on the number of equal steps.
    steps = np.ceil(np.sqrt(0.75 * _norms(np.diff(cubics, 2, axis=1)).max(axis=1) / error))
    counts = np.where(_bulges(cubics) <= error, 1, steps).astype(np.intp)
    segment = np.repeat(np.arange(len(cubics)), counts)
    step = np.arange(len(segment)) - (counts.cumsum() - counts)[segment]
    return np.concatenate([at(cubics[segment], step / counts[segment]), cubics[-1:, 3]])


class Ruler:
    """Distances along a chain of cubics, which it cuts into pieces that one Gauss rule measures well."""

    def __init__(self, cubics: Floats) -> None:
        self._velocities, self._slack = 3 * np.diff(cubics, axis=1), _PRECISION * _sizes(cubics)
        segment, start, end = np.arange(len(cubics)), np.zeros(len(cubics)), np.ones(len(cubics))
        whole, pieces = self._measure(segment, start, end), []
        for halvings_left in reversed(range(_MOST_HALVINGS)):
            middle = (start + end) / 2
            first, second = self._measure(segment, start, middle), self._measure(segment, middle, end)
            is_rough = (np.abs(first + second - whole) > self._slack[segment]) & (halvings_left > 0)
            pieces.append(np.stack([segment, start, end, whole])[:, ~is_rough])
            if not is_rough.any():
                break
            segment = np.tile(segment[is_rough], 2)
            halves = np.array([[start, middle], [middle, end], [first, second]])
            start, end, whole = halves[..., is_rough].reshape(3, -1)
        table = np.hstack(pieces)
        self._pieces = table[:, np.lexsort([table[1], table[0]])]
        self._joints = np.append(0, self._pieces[3].cumsum())
        self.length = float(self._joints[-1])

    def locate(self, distances: Floats) -> tuple[NDArray[np.intp], Floats]:
        """The segment and the `t` at each distance, by Newton's method within a shrinking bracket."""
        piece = np.searchsorted(self._joints[1:-1], distances, side="right")
        number, start, end, size = self._pieces[:, piece]
        segment, rest = number.astype(np.intp), np.clip(distances - self._joints[piece], 0, size)
        share = np.divide(rest, size, out=np.ones_like(rest), where=distances < self._joints[piece + 1])
        t, low, high = start + share * (end - start), start, end
        for _ in range(_MOST_HALVINGS):
            excess = self._measure(segment, start, t) - rest
            is_off = (np.abs(excess) > self._slack[segment]) & (share < 1)
            if not is_off.any():
                break
            low, high = np.where(excess < 0, t, low), np.where(excess > 0, t, high)
            with np.errstate(divide="ignore", invalid="ignore"):
                better = t - excess / _norms(at(self._velocities[segment], t))
            t = np.where(is_off, np.where((low < better) & (better < high), better, (low + high) / 2), t)
        return segment, t

    def _measure(self, segment: NDArray[np.intp], start: Floats, end: Floats) -> Floats:
        velocities, half = self._velocities[segment], (end - start) / 2
        speeds = np.stack([_norms(at(velocities, start + half * (1 + node))) for node in _NODES])
        return half * (_WEIGHTS @ speeds)


def _norms(vectors: Floats) -> Floats:
    norms: Floats = np.linalg.norm(vectors, axis=-1)
    return norms


def _sizes(cubics: Floats) -> Floats:
    sizes: Floats = _norms(np.diff(cubics, axis=1)).sum(axis=1)
    return sizes


def _bulges(cubics: Floats) -> Floats:
    """How far each cubic's handles are from its chord, which the cubic itself never exceeds."""
    handles, chords = cubics[:, 1:3] - cubics[:, :1], cubics[:, 3:] - cubics[:, :1]
    squares = np.maximum((chords * chords).sum(axis=2, keepdims=True), np.finfo(float).tiny)
    along = np.clip((handles * chords).sum(axis=2, keepdims=True), 0, squares) / squares
    bulges: Floats = _norms(handles - along * chords).max(axis=1)
    return bulges
