"""What a program written against a release may use is still there."""

import contextlib
import dataclasses
import inspect
import io
import json
import re
from pathlib import Path

import pytest

import mcoqls
from mcoqls.interface.cli import main

DATA = Path(__file__).parent / "data"


def parameters(thing):
    if isinstance(thing, type) and not dataclasses.is_dataclass(thing):
        return []
    found = inspect.signature(thing).parameters.values()
    return [[one.name, one.kind.name, one.default is one.empty] for one in found]


def members(thing):
    if not isinstance(thing, type):
        return []
    return [name for name in dir(thing) if name[0] != "_" and not hasattr(ValueError, name)]


def flags(command):
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        main([command, "--help"])
    return sorted(set(re.findall(r"(?<![\w-])--[a-z][\w-]*", text.getvalue())))


def surface():
    """Run under a release, this writes the file that the tests compare with."""
    things = {name: getattr(mcoqls, name) for name in mcoqls.__all__}
    commands = Path(inspect.getfile(main)).with_name("commands").glob("[!_]*.py")
    return {
        "parameters": {name: parameters(thing) for name, thing in things.items()},
        "members": {name: members(thing) for name, thing in things.items()},
        "flags": {path.stem: flags(path.stem) for path in sorted(commands)},
    }


@pytest.fixture(scope="module", params=["77e4a0f", "ac3395a"])
def then_and_now(request):
    return json.loads((DATA / request.param / "public.json").read_text()), surface()


@pytest.mark.parametrize("part", ["members", "flags"])
def test_no_name_is_lost(then_and_now, part):
    then, now = then_and_now
    for owner, names in then[part].items():
        assert set(names) <= set(now[part][owner]), owner


def test_every_call_still_binds(then_and_now):
    then, now = then_and_now
    for name, old in then["parameters"].items():
        new = now["parameters"][name]
        in_place = [one[0] for one in old if one[1] != "KEYWORD_ONLY"]
        assert [one[0] for one in new[: len(in_place)]] == in_place, name
        assert {one[0] for one in old} <= {one[0] for one in new}, name
        assert {one[0] for one in new if one[2]} <= {one[0] for one in old if one[2]}, name
