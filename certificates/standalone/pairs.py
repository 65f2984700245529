"""Two squares that are given by their states: the kinds `pair`, `half` and `split`.

The entries lie in Z[z], where z = exp(2 pi i / N). We compute in the integers modulo M = Phi(B),
where Phi is the N-th cyclotomic polynomial, by the homomorphism that takes z to an integer B.

That decides whether a sum x of fewer than B - 1 terms +-z^e is zero. If x maps to zero, it lies in
an ideal of index M, so M divides its norm. But the norm is a product of phi(N) conjugates, each of
modulus below B - 1, and M is at least (B - 1)^phi(N). So the norm is zero, and x is too.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import product
from math import prod
from operator import mul

from .fields import Fields, Invalid, Vector, integers, kind_of, number, require

KINDS = "pair", "half", "split"
MAX_ORDER, MAX_ROOT = 128, 1024

Cell = tuple[int, int]


@cache
def cyclotomic(n: int, x: int) -> int:
    return int(x**n - 1) // prod(cyclotomic(d, x) for d in range(1, n) if n % d == 0)


class Square:
    """With a group G, cell (i|G| + x, j|G| + y) holds state (i, j), with each coordinate multiplied
    by the value of its character at (x, y). Without one, G is trivial."""

    def __init__(self, data: Fields, name: str) -> None:
        n, root = number(data["order"], 2, MAX_ORDER), number(data["root"], 1, MAX_ROOT)
        moduli = tuple(number(m, 1) for m in data.get("group", []))
        self.size = size = prod(moduli)
        k = len(data[name])
        require(k * size == n and all(len(row) == k for row in data[name]), "wrong order")
        require(all(root % m == 0 for m in moduli), "wrong group: a modulus must divide the root")
        characters = list(map(integers, data[f"{name}_characters"])) if size > 1 else []
        require(len(characters) == n or size == 1, "each coordinate needs a character")
        if any(len(character) != 2 * len(moduli) for character in characters):
            raise ValueError(f"a character must have {2 * len(moduli)} coordinates")
        states = [[[integers(term) for term in state] for state in row] for row in data[name]]
        terms = [term for row in states for state in row for term in state]
        require(all(0 <= t < n and 0 <= e < root for t, _, e in terms), "a term is out of range")

        # No sum below has more than 2 w^2 terms +-z^e, if no state has more than w.
        w = max(sum(abs(a) for _, a, _ in state) for row in states for state in row)
        base = 2 * number(w, 0, 10**100) ** 2 + 2
        self.modulus = cyclotomic(root, base)
        powers = [pow(base, e, self.modulus) for e in range(root)]

        def vector(cell: Cell, sign: int) -> list[int]:
            (i, x), (j, y), v = divmod(cell[0], size), divmod(cell[1], size), [0] * n
            place = places[x] + places[y]
            for t, a, e in states[i][j]:
                turn = sum(map(mul, characters[t], place)) if size > 1 else 0
                v[t] += a * powers[sign * (e + turn) % root]
            return [entry % self.modulus for entry in v]

        places = list(product(*(range(0, root, root // m) for m in moduli)))  # As powers of z.
        self.vectors = {(r, c): vector((r, c), 1) for r in range(n) for c in range(n)}
        # G x G acts on the cells by unitaries, so one cell of each orbit stands for all.
        self.conjugates = {x: vector(x, -1) for x in self.vectors if not x[0] % size + x[1] % size}
        require(all(any(v) for v in self.conjugates.values()), f"zero vector in the {name} square")

    def pairs(self) -> Iterator[tuple[Cell, Cell]]:
        """Up to the group: all pairs of different cells."""
        return ((x, y) for x in self.conjugates for y in self.vectors if x != y)

    def orthogonal(self, x: Cell, y: Cell) -> bool:
        return not sum(map(mul, self.conjugates[x], self.vectors[y])) % self.modulus

    def copies(self, x: Cell) -> list[Cell]:
        """Return the cells that hold the state of x, among them x."""
        u = self.vectors[x]
        p = next(t for t, entry in enumerate(u) if entry)
        return [
            y
            for y, v in self.vectors.items()
            if v[p]
            and all((a * v[p] - b * u[p]) % self.modulus == 0 for a, b in zip(u, v, strict=True))
        ]

    def cardinality(self) -> int:
        return int(sum(Fraction(self.size**2, len(self.copies(x))) for x in self.conjugates))


def require_split(first: Square, second: Square, parts: list[Vector], n: int) -> None:
    divide = sorted(t for part in parts for t in part) == list(range(n))
    require(
        divide and min(map(len, parts)) >= 2, "wrong parts: not a division into two or more each"
    )
    label = {t: k for k, part in enumerate(parts) for t in part}
    home = {x: {label[t] for t in range(n) if v[t]} for x, v in first.vectors.items()}
    for x in second.conjugates:
        require(len(home[x]) == 1, f"wrong parts: cell {x} lies in more than one")
        for y in second.copies(x):
            require(x == y or home[x] != home[y], f"repeated state: cells {x} and {y}")


def check(data: Fields) -> tuple[set[str], int, tuple[int, int]]:
    """Return all that the pair is, its order, and the numbers of states in its squares."""
    first, second, n = Square(data, "first"), Square(data, "second"), data["order"]
    for x, y in first.pairs():
        if x[0] == y[0] or x[1] == y[1]:
            if not (first.orthogonal(x, y) and second.orthogonal(x, y)):
                raise Invalid(f"not Latin: cells {x} and {y} are not orthogonal")
        elif not (first.orthogonal(x, y) or second.orthogonal(x, y)):
            raise Invalid(f"not orthogonal: cells {x} and {y} are so in neither square")
    counts, names = (first.cardinality(), second.cardinality()), {"pair"}
    if kind_of(data) == "half":
        require(counts[1] == n * n, "repeated state in the second square")
    if kind_of(data) == "split":
        require_split(first, second, list(map(integers, data["parts"])), n)
        names.add("split pair")
    if max(counts) == n * n:
        names |= {"half pair", "split pair"}
    if min(counts) == n * n:
        names.add("MCOQLS")
    return names, n, counts
