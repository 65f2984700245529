"""The two base pairs of Lv, Zhang and Cao, as their Section 4 prints them."""

from mcoqls.constructions.algebra.groups import Group
from mcoqls.constructions.endomorphism import EndomorphismTiling
from mcoqls.constructions.tiling import Tiling


def paper_64() -> EndomorphismTiling:
    """Its tiling is due to Haanpää, Östergård and Szabó."""
    return _from_digits(
        Group((4, 4, 2, 2)),
        a=_A64,
        b="0000 0010 1200 1311 2110 2300 3101 3210",
        images="2000 0200 0011 0011",
    )


def paper_128() -> EndomorphismTiling:
    return _from_digits(
        Group((4, 4, 2, 2, 2)),
        a=" ".join(word + z for word in _A64.split() for z in "01"),
        b="00000 00100 12000 13110 21100 23000 31011 32101",
        images="20000 02001 00110 00110 02000",
    )


_A64 = "0000 0001 0100 0301 1000 1110 3001 3311"


def _from_digits(group: Group, a: str, b: str, images: str) -> EndomorphismTiling:
    def elements(words: str) -> tuple[int, ...]:
        return tuple(group.index([[int(d) for d in word] for word in words.split()]).tolist())

    return EndomorphismTiling(Tiling(group, elements(a), elements(b)), elements(images))
