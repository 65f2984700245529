"""Each kernel of the spectral method, beside a plain version of what it should compute."""

from collections import Counter
from functools import cache
from itertools import combinations, permutations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from spectral_reference import (
    as_set,
    bijections,
    character_sums,
    differences,
    group,
    groups,
    has_full_rank,
    new_search,
    stored_factors,
)

from mcoqls.constructions.algebra.morphisms import (
    automorphisms,
    count_automorphisms,
    random_automorphism,
)
from mcoqls.search.methods.spectral import levels, lifts, masks, planes, slices
from mcoqls.search.methods.spectral.antiperiodic import antiperiodic_factors, tight_factors
from mcoqls.search.methods.spectral.canonical import canonical_forms, classes_of, subset_classes
from mcoqls.search.methods.spectral.cases import cases
from mcoqls.search.methods.spectral.graphs import board, partners, sparse_factors
from mcoqls.search.methods.spectral.search import Question
from mcoqls.search.methods.spectral.tables import transversals
from mcoqls.search.methods.spectral.tower import complete_chain, level
from mcoqls.search.methods.spectral.wide import wide_factors

pytestmark = pytest.mark.slow

SEEDS = st.integers(0, 2**32 - 1).map(np.random.default_rng)
SMALL = ["8:4x2", "4x2:2x2x2", "2x2x2:4x2", "3x3:9", "9:3x3", "6x2:12", "12:6x2", "4x4:8x2"]
quick = settings(max_examples=20)


def level_of(spelling, depth=1, any_rank=False):
    rows, columns = groups(spelling)
    return level(rows, columns, complete_chain(columns), depth, any_rank)


@cache
def all_automorphisms(one):
    return np.array(list(automorphisms(one)))


@cache
def twists(step):
    """The automorphisms of K that keep the chain."""
    kernels = [step.at(i).labels == 0 for i in range(len(step.chain))]
    return [
        beta
        for beta in all_automorphisms(step.columns)
        if all((inside[beta] == inside).all() for inside in kernels)
    ]


def plain_masks(step, prefixes):
    characters = np.concatenate(step.characters)
    return abs(character_sums(step.rows, step.columns, characters, step.sections[prefixes])) > 1e-9


def unpacked(step, words):
    return words[:, step.bits // 64] >> step.bits % 64 & 1 == 1


def passes_rank_test(step, prefixes, characters):
    """No ψ∘f is a multiple of a character, which would give a sum of modulus n."""
    n = step.rows.order
    wanted = (step.rows.elements[:, None] * n + characters).ravel()
    sums = character_sums(step.rows, step.columns, wanted, step.sections[prefixes])
    return (abs(sums) < n - 1e-6).all(axis=1)


def plain_lifts(step, parent):
    """All lifts, by trying every digit at every point."""
    n, p = step.rows.order, step.prime
    labels = np.array(list(product([0], *[range(p)] * (n - 1))), np.uint8)
    if step.depth == 1:
        labels = labels[((labels > 0) == parent).all(axis=1)]
    else:
        labels += p * parent
    labels = labels[(np.sort(labels) == np.arange(n) * step.size // n).all(axis=1)]
    new = np.setdiff1d(step.visible, step.at(step.depth - 1).visible)
    return labels if step.any_rank else labels[passes_rank_test(step, labels, new)]


def images(step, prefix):
    """The prefix under all automorphisms of G and all twists."""
    moved = step.sections[prefix][all_automorphisms(step.rows)]
    return np.vstack([step.prefix(beta)[moved] for beta in twists(step)])


@pytest.mark.parametrize("spelling", ["12", "4x4", "8x2", "4x2x2", "6x2x2", "9x3", "5x5"])
def test_the_stabilizer_chain_gives_each_automorphism_once(spelling):
    one = group(spelling)
    tables = one.elements[None]
    for stage in transversals(one):
        tables = stage[:, tables].reshape(-1, one.order)
    assert len(tables) == count_automorphisms(one)
    assert as_set(tables) == as_set(all_automorphisms(one))


@quick
@given(st.sampled_from([*SMALL, "4x2x2:4x4", "12x2:6x2x2"]), st.integers(1, 2), SEEDS)
def test_a_canonical_form_is_the_least_image(spelling, depth, rng):
    step = level_of(spelling, depth)
    rows, columns = step.rows, step.columns
    prefix = step.prefix(rng.permutation(rows.order))
    f = step.sections[prefix]
    shifted = [
        step.prefix(columns.subtract(f[rows.add(rows.elements, s)], f[s])) for s in rows.elements
    ]
    least = tuple(min(min(map(bytes, images(step, one))) for one in shifted))
    assert tuple(canonical_forms(rows, prefix[None], step.moves)[0]) == least


@pytest.mark.parametrize(("spelling", "size"), [("4x2", 4), ("3x3", 3), ("6x2", 4), ("4x4", 3)])
def test_subset_classes_meet_each_orbit_once(spelling, size):
    one = group(spelling)
    maps = one.add(all_automorphisms(one)[:, None], one.elements[:, None]).reshape(-1, one.order)
    orbits = [as_set(np.sort(maps[:, row == 0])) for row in subset_classes(one, size)]
    assert sorted(subset for orbit in orbits for subset in orbit) == list(
        combinations(range(one.order), size)
    )


@quick
@given(st.sampled_from(SMALL), st.integers(1, 2), st.booleans(), SEEDS)
def test_lifts_and_their_masks(spelling, depth, any_rank, rng):
    step = level_of(spelling, depth, any_rank)
    f = np.array([0, *rng.permutation(step.rows.elements[1:])])
    parent = step.at(depth - 1).prefix(f) if depth > 1 else (step.prefix(f) > 0).astype(np.uint8)
    expected, found = plain_lifts(step, parent), lifts.all_lifts(step, parent[None])
    assert sorted(found.prefixes.tolist()) == sorted(expected.tolist())
    assert not any_rank or len(expected) == lifts.lifts_per_parent(step)
    assert (unpacked(step, found.masks) == plain_masks(step, found.prefixes)).all()
    n = step.rows.order
    every = (step.rows.elements[1:, None] * n + step.visible[1:]).ravel()
    loads = (
        abs(character_sums(step.rows, step.columns, every, step.sections[expected])) > 1e-9
    ).sum(1)
    assert (step.loads(expected) == loads).all()
    light = lifts.light_lifts(step, parent[None]).prefixes
    assert as_set(light) == as_set(expected[2 * loads <= len(every)])


@quick
@given(st.sampled_from([*SMALL, "4x4:2x2x2x2"]), SEEDS)
def test_the_tree_finds_the_disjoint_images(spelling, rng):
    step = level_of(spelling, 2)
    prefixes = step.prefix(np.array([rng.permutation(step.rows.order) for _ in range(3)]))
    own = plain_masks(step, prefixes)
    bits = np.zeros((len(own) + 1, 64 * step.words), bool)
    bits[:-1, step.bits] = own
    bits[-1, rng.choice(step.bits, 2)] = True
    *seeds, query = np.packbits(bits, axis=1, bitorder="little").view(np.int64)
    tree = masks.mask_tree(step, np.array(seeds))
    orbits = [frozenset(as_set(plain_masks(step, images(step, one)))) for one in prefixes]
    found = [as_set(unpacked(step, tree.masks[tree.orbits == i])) for i in set(tree.orbits)]
    assert set(map(frozenset, found)) == set(orbits)
    places = np.empty(len(tree.masks), np.int64)
    count = masks.disjoint_from(query, tree.masks, tree.common, places)
    assert places[:count].tolist() == np.flatnonzero(~(tree.masks & query).any(axis=1)).tolist()


@pytest.mark.parametrize("spelling", ["6x2:6x2", "12:6x2", "16:16"])
def test_the_filter_keeps_what_a_quadratic_one_keeps(spelling, monkeypatch):
    monkeypatch.setattr(levels, "_is_cheaper_unfiltered", lambda step, parents: False)
    monkeypatch.setattr(levels, "_PARENTS_PER_TASK", 7)
    step = level_of(spelling)
    search = new_search(step.rows, step.columns)
    parents, lonely = levels.first_fibres(search, step), 0
    for step in level_of(spelling, 1), level_of(spelling, 2):
        every = classes_of(step.rows, lifts.all_lifts(step, parents).prefixes, step.moves)
        closed = [plain_masks(step, images(step, one)).astype(np.float32) for one in every]
        own = plain_masks(step, every).astype(np.float32)
        disjoint = np.array([(orbit @ own.T == 0).any(axis=0) for orbit in closed])
        parents = levels.sift(search, step, parents)
        assert as_set(parents) == as_set(every[disjoint.any(axis=0)])
        light = step.loads(every) <= step.half
        lonely += (light & disjoint.any(axis=0) & ~disjoint[light].any(axis=0)).sum()
        parents = parents[:: len(parents) // 4 + 1] if step.rows.order > 12 else parents
    # Only at 16 does some light prefix have none but heavy partners, which is easy to lose.
    assert lonely or step.rows.order < 16


@quick
@given(st.sampled_from(["4x2:4x2", "2x2x2:4x2", "2x2x2:2x2x2", "7:7"]), SEEDS)
def test_partners_avoid_the_differences(spelling, rng):
    rows, columns = groups(spelling)
    every = bijections(rows.order)
    used = differences(rows, columns, every)
    # Only a factor with few differences has a partner.
    choice = rng.choice(np.argsort(used.sum(axis=1), kind="stable")[:40])
    expected = every[~(used & used[choice]).any(axis=1)].tolist()
    for any_rank in True, False:
        found = partners(board(rows, columns, any_rank), every[[choice]].astype(np.uint8), 999)[1]
        wanted = [g for g in expected if any_rank or has_full_rank(rows, columns, np.array(g))]
        assert sorted(found.tolist()) == wanted


@pytest.mark.parametrize("spelling", ["4x2:4x2", "2x2x2:4x2", "7:7"])
def test_no_factor_loses_a_partner_to_what_failed_before(spelling):
    """Classes that led nowhere are struck out, and so are factors with the same differences."""
    rows, columns = groups(spelling)
    every = bijections(rows.order)
    used = differences(rows, columns, every).astype(np.float32)
    f, g = np.nonzero(used @ used.T == 0)
    found = np.hstack(partners(board(rows, columns, True), every.astype(np.uint8), len(f) + 1))
    assert sorted(found.tolist()) == np.hstack([every[f], every[g]]).tolist() != []


@settings(max_examples=6)
@given(st.sampled_from([27, 32]), SEEDS)
def test_a_partner_of_full_rank_is_found_in_any_coordinates(order, rng):
    rows, columns, (f, _) = stored_factors(order)
    f = random_automorphism(columns, rng)[f[random_automorphism(rows, rng)]]
    (g,) = partners(board(rows, columns, False), f[None].astype(np.uint8), 1)[1]
    assert has_full_rank(rows, columns, g)
    assert not differences(rows, columns, np.array([f, g])).all(axis=0).any()


@pytest.mark.parametrize(("spelling", "budget"), [("7:7", 5), ("8:4x2", 9), ("4x2:4x2", 14)])
def test_sparse_factors_keep_to_the_budget(spelling, budget):
    rows, columns = groups(spelling)
    every = bijections(rows.order)[bijections(rows.order)[:, 1] == 2]
    tables = board(rows, columns, False)
    bits = 1 << np.unique(tables.classes, return_inverse=True)[1].reshape(rows.order, -1)
    spent = np.bitwise_or.reduce(differences(rows, columns, every) * bits.ravel(), axis=1)
    expected = [
        f for f in every[np.bitwise_count(spent) <= budget] if has_full_rank(rows, columns, f)
    ]
    assert 0 < len(expected) < len(every)
    assert (
        sorted(sparse_factors(tables, (0, 2), bits, budget, 999).tolist())
        == np.array(expected).tolist()
    )


def test_admissible_factors_have_full_rank():
    rows, columns = groups("4x2:2x2x2")
    factors = columns.add(bijections(8)[::25], 5).astype(np.uint8)
    expected = [f for f in bijections(8)[::25] if has_full_rank(rows, columns, f)]
    assert 0 < len(expected) < len(factors)
    assert as_set(Question(rows, columns, False).admissible(factors)) == as_set(expected)


@pytest.mark.parametrize("spelling", ["3x3:3x3", "9:3x3"])
@pytest.mark.parametrize("any_rank", [False, True])
def test_functions_within_a_support(spelling, any_rank):
    step = level_of(spelling, 1, any_rank)
    every = np.unique(step.prefix(bijections(9)), axis=0)
    every = every if any_rank else every[passes_rank_test(step, every, step.visible[1:])]
    supports = plain_masks(step, every) @ (1 << step.bits)
    for support in range(1, 1 << len(step.bits), 1 + len(step.bits) // 4):
        found = planes.functions_within(step, support)
        assert as_set((found + 3 - found[:, :1]) % 3) == as_set(every[supports & ~support == 0])


@settings(max_examples=10)
@given(SEEDS)
def test_planes_find_a_planted_function_at_25(rng):
    step = level_of("5x5:5x5", any_rank=True)
    x, y = step.rows.coordinates(random_automorphism(step.rows, rng)).T
    slopes = rng.choice(rng.choice([1, 2, 3, 4], 2), 5)
    h = ((rng.integers(5, size=5)[x] + slopes[x] * y) % 5).astype(np.uint8)
    inside = plain_masks(step, h[None])[0]
    inside[rng.permutation(np.flatnonzero(~inside))[: 12 - inside.sum()]] = True
    found = planes.functions_within(step, inside @ (1 << step.bits))
    assert not (plain_masks(step, found) & ~inside).any()
    assert tuple((h + 5 - h[0]) % 5) in as_set((found + 5 - found[:, :1]) % 5)


class PlainSlices:
    """The terms of the slice lemma for an array of factors, in complex numbers."""

    def __init__(self, first, factors):
        rows, columns, p, n = first.rows, first.columns, first.prime, first.rows.order
        self.first, whole = first, rows * columns
        self.chi, self.psi = np.array(list(product(*map(slices.sylow_two, (rows, columns))))).T[
            :, 1:
        ]
        twos = self.chi * n + self.psi
        points = rows.elements * n + factors.astype(int)
        # The values are Gaussian integers, since the exponent divides 4p.
        values = np.round(whole.characters(twos, whole.elements)).T
        parts = np.stack([values.real, values.imag]).astype(np.int8, order="C")
        cosets = whole.scale(n // p, whole.elements)[points]
        assert (cosets == cosets[:1]).all()
        sums = [
            sum(parts.take(column, axis=1) for column in points.T[cosets[0] == v])
            for v in np.unique(cosets[0])
        ]
        self.zeros = ~np.any(sums, axis=(0, 1)) & (self.chi > 0) & (self.psi > 0)
        self.residue = (sum(sums) // p * p != sum(sums)).any(axis=0)
        self.unflipped = (values[twos] != -1).astype(np.float32)

    def flipped(self, sets):
        return (sets.astype(np.float32) @ self.unflipped.T == 0).any(axis=1)

    def loose(self, sets):
        """On each side, some character of order 2 is trivial on all that the set misses."""
        found = True
        for one, parts in (self.first.rows, self.chi), (self.first.columns, self.psi):
            halves = one.pairing(np.flatnonzero(one.element_orders == 2), one.elements) > 0
            missed = sets.astype(np.float32) @ (parts[:, None] == one.elements) == 0
            missed[:, np.setdiff1d(one.elements, parts)] = False
            found &= (missed.astype(np.float32) @ halves.T == 0).any(axis=1)
        return found


def with_orderings(first, prefix, orderings):
    """The factors that order Q in these ways along the fibres of the prefix."""
    factors = np.empty((len(orderings), len(prefix)), int)
    factors[:, np.argsort(prefix, kind="stable")] = np.reshape(orderings, factors.shape)
    return first.columns.add(factors, slices.odd_values(first)[prefix])


@cache
def symmetries_of_q(first):
    columns, twos = first.columns, slices.sylow_two(first.columns)
    betas = [b for b in all_automorphisms(columns) if (first.labels[b] == first.labels).all()]
    return np.array([columns.add(b, s) for b in betas for s in twos])


def under_symmetries_of_q(first, factors):
    return as_set(symmetries_of_q(first)[:, factors].reshape(-1, factors.shape[1]))


@pytest.mark.parametrize("spelling", ["12x2:12x2", "12x2:6x2x2"])
def test_least_orderings_meet_each_orbit_once(spelling):
    first = level_of(spelling)
    every = slices.orderings(first.columns)
    least = every[slices.least_orderings(first.columns)]
    assert under_symmetries_of_q(first, least) == as_set(every)
    assert len(least) * len(under_symmetries_of_q(first, least[:1])) == len(every)


@pytest.mark.parametrize("spelling", ["6x2:6x2", "12:6x2", "6x2:12"])
def test_tight_and_antiperiodic_factors_are_all_listed(spelling):
    first, seen = level_of(spelling, any_rank=True), Counter()
    subsets = subset_classes(first.rows, 4)
    prefixes = classes_of(first.rows, lifts.all_lifts(first, subsets).prefixes, first.moves)
    orderings = np.array(list(product(permutations(slices.sylow_two(first.columns)), repeat=3)))
    tight, even, _ = cases(first, prefixes)
    for prefix, may_be_tight in zip(prefixes[tight | even], tight[tight | even], strict=True):
        factors = with_orderings(first, prefix, orderings)
        plain = PlainSlices(first, factors)
        loose = plain.residue.any(axis=1)
        assert may_be_tight == (not loose.all())
        if may_be_tight:
            listed = under_symmetries_of_q(first, tight_factors(first, prefix))
            assert listed == as_set(factors[~loose])
        wanted = factors[loose & plain.flipped(plain.residue) & plain.loose(plain.zeros)]
        assert under_symmetries_of_q(first, antiperiodic_factors(first, prefix)) == as_set(wanted)
        seen.update(tight=int(may_be_tight), antiperiodic=len(wanted))
    assert seen["tight"]
    assert seen["antiperiodic"]


def wide_prefix(first, rng):
    """A prefix of order 24 with six slices of four points, each a coset or a nearby set."""
    rows, cosets = first.rows, slices.odd_cosets(first.rows)
    halves = rows.pairing(np.flatnonzero(rows.element_orders == 2), cosets[:, 0]) > 0
    prefix = np.empty(24, np.uint8)
    prefix[cosets] = (np.arange(3) + halves[rng.integers(len(halves), size=3)].T) % 3
    return prefix


@pytest.mark.parametrize("spelling", ["12x2:12x2", "12x2:6x2x2"])
def test_the_last_two_cases_at_24_against_all_orderings_of_one_fibre(spelling):
    first = level_of(spelling)
    rows, columns, rng = first.rows, first.columns, np.random.default_rng(0)
    prefix = wide_prefix(first, rng)
    listed = antiperiodic_factors(first, prefix), wide_factors(first, prefix, (4,))
    p_part, q_part = slices.sylow_two(rows), slices.sylow_two(columns)
    fours = np.array([(0, *x) for x in combinations(p_part[1:], 3)])[:, None] * 24
    fours = (fours + np.array([(0, *y) for y in permutations(q_part[1:], 3)])).reshape(-1, 4)
    for case, found in enumerate(listed):
        # Vary one fibre of a listed factor, but not the one on which the symmetries are spent.
        model, label = found[rng.integers(len(found))], 1 + rng.integers(2)
        factors = np.tile(model, (40320, 1))
        factors[:, prefix == label] = list(permutations(model[prefix == label]))
        plain = PlainSlices(first, factors)
        own, room = plain.residue, plain.zeros
        wanted = own.any(axis=1) & plain.loose(room) & (plain.flipped(own) != case)
        if case:
            wanted &= ~plain.flipped(room) & (own.sum(axis=1) <= room.sum(axis=1))
            values = (rows * columns).characters(plain.chi * 24 + plain.psi, np.arange(576)).T
            wanted[wanted] = (~(own[wanted] @ (abs(values[fours].sum(axis=1)) > 1e-9).T)).any(
                axis=1
            )
        assert wanted.any()
        same = (found == model)[:, prefix != label].all(axis=1)
        listed_here, missing = as_set(found[same]), as_set(factors[wanted]) - as_set(found[same])
        assert listed_here <= as_set(factors[wanted])
        # An antiperiodic factor may be listed with other major values, up to the symmetries of Q.
        assert not (case and missing)
        everything = as_set(found) if missing else set()
        assert all(under_symmetries_of_q(first, np.array([f])) & everything for f in missing)
