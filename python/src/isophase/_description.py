"""The jobs as they describe themselves."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ._errors import InputError
from ._java import JAVA, Child


@dataclass(frozen=True)
class Option:
    key: str
    label: str
    help: str
    kind: str
    arity: int
    operand: bool
    required: bool
    repeated: bool

    @property
    def keyword(self) -> str:
        return self.key.replace("-", "_")

    @property
    def takes_points(self) -> bool:
        return self.key.endswith("points") or self.key in ("check-fixed", "check-moving")

    @property
    def is_sided(self) -> bool:
        """Whether it takes something of the fixed side and then of the moving one."""
        return self.label == "FIXED MOVING"

    def items(self, value: Any) -> list[Any]:
        """The single values in what the caller gave."""
        if self.kind == "SETTING" and isinstance(value, Mapping):
            return [f"{key}={str(one).lower() if isinstance(one, bool) else one}" for key, one in value.items()]
        is_list = isinstance(value, (list, tuple))
        if is_list and self.takes_points and self.is_sided:
            return list(value)
        if is_list and (self.repeated or self.arity > 1):
            return [item for part in value for item in self.items(part)]
        return [value]


@dataclass(frozen=True)
class Job:
    """`pair` tells that it is one registration, which Java can keep in memory."""

    id: str
    summary: str
    pair: bool
    options: tuple[Option, ...]

    @property
    def output(self) -> Option | None:
        return next((option for option in self.options if option.key == "output"), None)

    def help(self) -> str:
        return "\n".join([self.summary, *(f"  {option.keyword}: {option.help}" for option in self.options)])

    def bind(self, operands: Sequence[Any], keywords: Mapping[str, Any]) -> dict[Option, list[Any]]:
        """The values of each option that has some, with the operands first."""
        for keyword in keywords.keys() - {option.keyword for option in self.options}:
            known = ", ".join(option.keyword for option in self.options if not option.operand)
            raise InputError(f"{keyword}: {self.id} has no such option; give one of {known}")
        values, rest = {}, list(operands)
        for option in sorted(self.options, key=lambda option: not option.operand):
            if option.operand and rest:
                if option.keyword in keywords:
                    raise InputError(f"{option.keyword}: it is given by its place and by its name; leave one out")
                count = len(rest) if option.repeated else option.arity
                values[option], rest = [item for one in rest[:count] for item in option.items(one)], rest[count:]
            elif keywords.get(option.keyword) is not None:
                values[option] = option.items(keywords[option.keyword])
        if rest:
            raise InputError(f"{self.id}: it has {len(rest)} arguments too many; give its options by name")
        return values


class Catalogue:
    """The installed jobs. Another process may have other drop-ins."""

    def __init__(self) -> None:
        self._known: tuple[Child | None, dict[str, Job]] = None, {}

    def jobs(self) -> dict[str, Job]:
        child, jobs = self._known
        if child is None or child is not JAVA.child or child.process.returncode is not None:
            jobs = {}
            for job in JAVA.ask("describe")["jobs"]:
                options = tuple(Option(**option) for option in job["options"])
                jobs.setdefault(job["id"], Job(job["id"], job["summary"], job["pair"], options))
            self._known = JAVA.child, jobs
        return jobs

    def job(self, name: str) -> Job:
        jobs = self.jobs()
        if name not in jobs:
            raise InputError(f"{name}: there is no such job; give one of {', '.join(jobs)}")
        return jobs[name]


CATALOGUE = Catalogue()
