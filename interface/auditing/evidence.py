"""What an audit looks at. Each file goes to the program's checker and to the standalone one."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from ...certificates import kinds
from ...certificates.facts import Facts
from ...certificates.files import certificate_files, read_json, write_text
from ...certificates.kinds import bundle
from ...certificates.standalone import command
from ...certificates.standalone.fields import Invalid
from ...certificates.store import STORE
from ...constructions.errors import HypothesisError, InputError
from ...search.running.options import Options
from ...search.running.results import Result
from ..orders.sources import sources
from ..searching import campaign_results


@dataclass(frozen=True)
class Checked:
    """With `facts`, both checkers accepted it, and `words` are the standalone one's.

    Without, `words` say why it was refused.
    """

    words: str
    facts: Facts | None = None


def check_twice(document: Any, folder: Path) -> Checked:
    try:
        facts = kinds.check(document, folder)
    except (InputError, HypothesisError) as error:
        return Checked(str(error))
    try:
        words = command.check(command.parse(json.dumps(document)), folder)
    except (Invalid, *command.UNREADABLE) as error:
        return Checked(f"the standalone checker refuses it: {error}")
    counts = "with {} and {} states".format(*facts.cardinality) if facts.cardinality else ""
    if (f"MCOQLS({facts.order})" if facts.order else counts) not in words:
        return Checked(f"the checkers disagree: {facts.words}, or {words}")
    return Checked(words, facts)


@dataclass
class Evidence:
    work: Path
    """Where searches keep their results."""
    full: bool
    jobs: int | None
    report: Callable[[str], None]
    files: dict[Path, Checked] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.jobs = Options(jobs=self.jobs).jobs

    def file(self, path: Path) -> Checked:
        if path not in self.files:
            self.report(f"checking {path.name}")
            try:
                self.files[path] = check_twice(read_json(path), path.parent)
            except InputError as error:
                self.files[path] = Checked(str(error))
        return self.files[path]

    def shipped(self, pattern: str = "*") -> dict[Path, Checked]:
        """Check the files of the store whose paths end like this."""
        return {path: self.file(path) for path in certificate_files([STORE]) if path.match(pattern)}

    def facts(self, pattern: str) -> list[Facts]:
        """As `shipped`, but raise HypothesisError if one is refused."""
        for path, checked in (found := self.shipped(pattern)).items():
            if checked.facts is None:
                raise HypothesisError(f"{path.name}: {checked.words}")
        return [checked.facts for checked in found.values() if checked.facts]

    @cached_property
    def bundle(self) -> tuple[dict[str, Any], Checked]:
        """All orders that the planner derives. The document is empty if the store is damaged."""
        self.report("deriving every order, and checking the steps")
        try:
            document = bundle.write(sources().planner, sources().stock)
        except (InputError, HypothesisError) as error:
            return {}, Checked(str(error))
        return document, check_twice(document, self.work)

    def search(self, name: str, **options: Any) -> list[Result]:
        """Run a campaign of one search, which goes on where it stopped unless the code changed."""
        lines = [f"{key} = {json.dumps(value)}\n" for key, value in options.items()]
        write_text(
            campaign := self.work / name / "campaign.toml", "".join(["[[search]]\n", *lines])
        )
        results = campaign_results(campaign, self.jobs, None, campaign.parent, True, self.report)
        return [result for _, result in sorted(results, key=lambda item: item[0])]
