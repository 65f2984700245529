"""The atlas, in a real browser where one is installed."""

import re
import shlex
import shutil
from functools import cache

import pytest

from mcoqls import explain, table
from mcoqls.certificates.store import STORE

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
PHONE, DESK = {"width": 320, "height": 568}, {"width": 1280, "height": 700}
pytestmark = pytest.mark.slow
screens = pytest.mark.parametrize("screen", [PHONE, DESK], ids=["phone", "desk"])


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@cache
def html(up_to, **options):
    return table(up_to, **options).render("html")


@pytest.fixture
def visit(browser, tmp_path):
    """Open an atlas offline. It may load nothing else, and may log no error."""
    page, trouble = browser.new_page(offline=True), []
    path = tmp_path / "atlas.html"
    page.on("pageerror", trouble.append)
    page.on("console", trouble.append)
    page.on("request", lambda r: r.url.startswith(path.as_uri()) or trouble.append(r.url))

    def visit(up_to=450, screen=DESK, fragment="", **options):
        path.write_text(html(up_to, **options), encoding="ascii")
        page.set_viewport_size(screen)
        page.goto(path.as_uri() + fragment)
        return page

    yield visit
    page.close()
    assert not trouble


def shown(page):
    """The page wraps lines in its own way, so only the words count."""
    return " ".join(page.locator("#derivation > div").all_text_contents()).split()


def ask(page, order):
    page.fill("#go input", str(order))
    page.keyboard.press("Enter")
    return page.inner_text("#detail h3"), " ".join(shown(page))


def arrives_at(page, order):
    page.wait_for_selector(f'#detail h3:text-matches("^Order {order},")')
    assert shown(page) == explain(order).text.split()
    assert is_in_view(page, "#detail h3")


def is_in_view(page, selector):
    box = page.locator(selector).bounding_box()
    return 0 <= box["y"] <= page.viewport_size["height"] - box["height"]


#: Scroll to each line of text in turn, and return those whose ends lie under something else.
COVERED = """() => [...document.querySelectorAll("header li, h2, h3, p, dd, #derivation div > *")]
  .filter((text) => text.checkVisibility() && text.textContent.trim()).filter((text) => {
    text.scrollIntoView({ block: "center" });
    const { left, right, top, bottom } = text.getBoundingClientRect();
    return [[left + 2, top + 2], [right - 2, top + 2], [right - 2, bottom - 2]]
      .some(([x, y]) => !text.contains(document.elementFromPoint(x, y)));
  }).map((text) => text.textContent)"""


@screens
def test_the_first_screen_has_the_headline_and_the_order_box(visit, screen):
    # The page stops before the smallest order, and still knows it.
    page, whole = visit(20, screen), table(table(2).n0)
    left = [row.order for row in whole.orders if row.status == "open"]
    smallest = min(row.order for row in whole.orders if row.status == "exists")
    headline = " ".join(page.inner_text("#headline").split())
    assert f"between {left[0]} and {smallest}. Open below it: {left[0]} to " in headline
    assert f"n₀ = {whole.n0:,} on exists. In all, {len(left):,} orders are open." in headline
    assert "No person has refereed the proofs." in headline
    assert is_in_view(page, "#headline") and is_in_view(page, "#go")
    terms = page.inner_text("#terms").lower()
    for term in "half pair", "split pair", "ingredient", "switch", "hole", "computed", "td(":
        assert term in terms


@screens
def test_a_click_shows_the_derivation_and_nothing_covers_it(visit, screen):
    page = visit(screen=screen)
    for order in 8, 36, 443:
        page.click(f'#grid [value="{order}"]')
        arrives_at(page, order)
        assert page.evaluate("document.documentElement.scrollWidth") <= screen["width"]
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("ArrowUp")
    arrives_at(page, 432 if screen is PHONE else 422)
    assert page.evaluate(COVERED) == []
    page.add_style_tag(content="footer { position: fixed; inset: 40% 0; z-index: 9 }")
    assert page.evaluate(COVERED)


@screens
def test_orders_are_links_and_back_returns(visit, screen):
    def parts(order):
        return [n for n in re.findall(r"MCOQLS\((\d+)\)", explain(order).text) if n != str(order)]

    # Prefer a derivation with a half pair, whose order must not be a link.
    derived = [row.order for row in table(450, start=300).orders if row.status == "exists"]
    order = max(filter(parts, derived), key=lambda n: "half pair" in explain(n).text)
    page = visit(screen=screen)
    ask(page, 27)
    page.click(f'#grid [value="{order}"]')
    assert page.locator("#derivation div a").all_inner_texts() == parts(order)
    page.locator("#derivation div a").last.click()
    for earlier in int(parts(order)[-1]), order, 27:
        arrives_at(page, earlier)
        page.go_back()
    page.wait_for_selector("#detail h3:empty", state="attached")


def test_an_order_past_the_page_gets_a_true_answer(visit):
    page, n0 = visit(20), table(2).n0
    for row in table(n0 + 1).orders[19:30] + table(n0 + 1).orders[-3:]:
        heading, text = ask(page, f"{row.order:,}")
        assert heading == f"Order {row.order:,}, {row.status}"
        assert text.endswith(f"mcoqls explain {row.order}")
    heading, text = ask(page, 10**30 + 1)
    assert heading == f"Order {10**30 + 1:,}, exists" and "mcoqls explain" not in text
    assert ask(page, 1)[0] == "Order 1, exists"
    for typed in 0, -27, 2.5, "1e1", "2,7", "<b>":
        assert ask(page, typed)[0] == "Not an order"


def test_the_papers_atlas_claims_nothing_of_ours(visit, run):
    page = visit(70, paper_only=True)
    assert "between 7 and 64" in page.inner_text("#headline")
    assert "n₀" not in page.inner_text("body")
    heading, text = ask(page, 5003)
    assert heading == "Order 5,003"
    assert "5003  open" in run(*shlex.split(text.partition("run: mcoqls")[2]))[1]


def test_each_order_shows_the_searches_that_bear_on_it(visit):
    page = visit(fragment="#8")
    page.click("#derivation p a")
    page.wait_for_selector("#search-8[open]")
    rows = page.locator("#search-8 tbody tr").all_inner_texts()
    assert rows and all(re.match(r"pattern.*\tnone, (\d+) of \1 cases", row) for row in rows)
    page.go_back()
    arrives_at(page, 8)

    noted = 0
    for order in (row.order for row in table(130, start=85).orders if row.status == "open"):
        tried = ask(page, order)[1].partition("What was tried")[2].partition("What would")[0]
        others = set(re.findall(r"pair of order (\d+):", tried)) - {str(order)}
        notes = " ".join(page.locator("#derivation p").all_inner_texts())
        assert set(re.findall(r"order (\d+) are listed because", notes)) >= others
        assert ("are listed because" in notes) <= ("no search is on record" not in tried)
        noted += len(others)
    assert noted


def test_a_half_pair_is_shown_as_close_and_never_as_an_mcoqls(visit):
    page = visit(screen=PHONE)
    rows = [re.findall(r"\d+", row) for row in page.locator("#closest tbody tr").all_inner_texts()]
    for order, first, second, needed in rows:
        assert f"has a pair with {first} and {second} states" in ask(page, order)[1]
        assert min(int(first), int(second)) < int(needed) == int(order) ** 2
    page.click('#closest a[href="#18"]')
    arrives_at(page, 18)
    assert "half 1\xa0found" in page.inner_text("#search-18 summary")


def test_each_order_stands_under_its_remainder_with_a_sign_and_a_colour(visit):
    page, rows = visit(), table(450).orders
    for order in 2, 19, 20, 443:
        cell = page.locator(f'#grid [value="{order}"]').bounding_box()
        column = page.locator("#across span").nth(order % 20).bounding_box()
        row = page.locator("#down span").nth(order // 20)
        assert (row.inner_text(), round(cell["x"] - column["x"])) == (str(order // 20 * 20), 0)
        assert 0 <= row.bounding_box()["y"] - cell["y"] < cell["height"] / 2
    classes = [row.construction or (row.status, "undecided" in row.reason) for row in rows]
    signs = page.locator("#grid b").all_text_contents()
    assert len(set(zip(classes, signs, strict=True))) == len(set(signs)) == len(set(classes))
    colours = page.eval_on_selector_all(
        "#grid button", "cells => cells.map(cell => getComputedStyle(cell).backgroundColor)"
    )
    assert len(set(zip(classes, colours, strict=True))) == len(set(colours)) == len(set(classes))
    assert sorted(page.locator(".key").all_text_contents()) == sorted(set(signs))
    here = sum(row.status == "exists" for row in rows[:99])
    line = page.locator("#coverage tbody tr").first.inner_text()
    assert line == f"100\t{here} ({here / 0.99:.1f}%)\t3 (3.0%)"


def test_the_name_of_a_users_file_stays_text(visit, tmp_path):
    folder = tmp_path / "<!--<script><" / "script><img src=x>"
    folder.mkdir(parents=True)
    shutil.copy(STORE / "factorization-27.json", folder)
    page = visit(100, extra=(folder,), paper_only=True)
    assert str(folder) in ask(page, 27)[1]
    assert shlex.split(ask(page, 101)[1].partition("run:")[2])[-2:] == ["--with", str(folder)]
    assert page.locator("img").count() == 0
