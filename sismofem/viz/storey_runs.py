"""Several storeys, as a report or a plan names them."""

from collections.abc import Iterable, Sequence

from .._checks import joined
from ..errors import Note


def in_runs(names: Iterable[str], every: Sequence[str]) -> str:
    """Such as "0, 2 to 6". ``every`` has all the building's, in order. Any other name comes first, by itself."""
    level = {name: number for number, name in enumerate(every)}
    distinct = dict.fromkeys(names)
    runs = [[name] for name in distinct if name not in level]
    last_level = None
    for name in sorted(distinct.keys() & level, key=level.__getitem__):
        if level[name] - 1 == last_level:
            runs[-1].append(name)
        else:
            runs.append([name])
        last_level = level[name]
    return joined(map(_run, runs))


def _run(names: list[str]) -> str:
    return joined(names) if len(names) < 3 else Note("{first} to {last}", first=names[0], last=names[-1])
