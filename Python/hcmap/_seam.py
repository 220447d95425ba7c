"""Where patches meet."""

from __future__ import annotations

from dataclasses import dataclass

from . import _c
from ._call import decode


@dataclass(frozen=True)
class Seam:
    """A place where two sides lie on each other, or nearly do."""

    __module__ = "hcmap"

    patches: tuple[int, int]
    sides: tuple[int, int]
    """Side 2k is the lower end of axis k, and side 2k + 1 its upper end."""
    kind: str
    """The last that holds of "matching", "other_knots", "reparametrised", "partial" and "gap"."""
    gap: float
    """The widest that samples show, as a distance."""
    glued: bool
    reason: str | None
    """Why it is not glued."""

    @classmethod
    def _of(cls, seam: _c.Seam) -> Seam:
        reason = None if seam.glued else decode(seam.reason)
        kind = _c.SEAM_KINDS[seam.kind]
        return cls(tuple(seam.patch), tuple(seam.side), kind, seam.gap, seam.glued, reason)
