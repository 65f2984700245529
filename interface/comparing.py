"""Tell whether two certificates are the same solution in other coordinates."""

from ..constructions.errors import InputError
from ..constructions.projections import Factorization
from ..search.structure import MAX_DESCRIBED_ORDER, are_equivalent
from .given import Name, find_certificate


def equivalent(first: Name, second: Name) -> bool | None:
    """Compare two certificates, as files or stored orders; None if that would take too long.

    They are equivalent if isomorphisms of the rows and of the columns, translating each factor,
    and exchanging the factors or the sides, turn one into the other.
    """
    return are_equivalent(_factorization(first), _factorization(second))


def _factorization(name: Name) -> Factorization:
    if (factorization := find_certificate(name).factorization) is None:
        raise InputError(f"{name} is neither a factorization nor an endomorphism certificate")
    if factorization.order > MAX_DESCRIBED_ORDER:
        raise InputError(f"{name} is past the limit of order {MAX_DESCRIBED_ORDER} for comparing")
    return factorization
