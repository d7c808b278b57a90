"""What is proved of collaborative decoding past half the distance.

The bound is that of Schmidt, Sidorenko and Bossert, *Collaborative decoding of interleaved Reed-Solomon codes and
concatenated code designs*, IEEE Transactions on Information Theory 55 (2009). The manual proves it.
"""

from __future__ import annotations

from sage.rings.integer import Integer
from sage.rings.real_mpfr import RR, RealField

from ...support.hints import Element
from .rows import RowSystem

_REALS = RealField(128)  # so that the result is right to the last bit of RR


def why_no_bound(system: RowSystem) -> str | None:
    """Tell which assumption of the bound fails, if one does."""
    if len(system.points) > 1:
        return (
            "it needs one locator polynomial, but the eigenvalues of Gamma fall into "
            f"{len(system.points)} classes that do not align"
        )
    q = system.up.small.order
    Q = system.locator_order
    if Q**system.joint_rows != q**system.block_size:
        return (
            f"it needs error columns that are uniform over GF({Q})^{system.joint_rows}, "
            f"but the blocks over GF({q}) give only {q}^{system.block_size} of them"
        )
    return None


def failure_bound(system: RowSystem, t: int) -> Element:
    """Return a bound on the share of the patterns of ``t`` wrong blocks that are lost. It is 1 if none is known."""
    if 2 * t <= system.least_redundancy:
        return RR(0)
    if t > system.collaborative_radius() or why_no_bound(system):
        return RR(1)
    Q = _REALS(system.locator_order)
    r = system.joint_rows
    rho = [row.redundancy - t for row in system.rows]  # the key equations of each row
    if min(rho) == max(rho):
        bound = ((Q**r - 1 / Q) / (Q**r - 1)) ** t * Q ** (t - r * rho[0]) / (Q - 1)
    else:
        bound = _REALS(0)
        for h in range(min(rho) + 1, t + 1):
            second_solutions = Integer(t).binomial(h) * (Q - 1) ** (h - 1)
            errors_for_each = Q ** sum(max(h - equations, 0) for equations in rho)
            bound += second_solutions * errors_for_each / (Q**r - 1) ** h
    return min(RR(bound), RR(1))
