"""The examples of the docstrings and of the manual print what they show."""

import doctest
import inspect
import re

import pytest
from support import REPOSITORY

import pellucid

DOCSTRINGS = [
    test
    for name in pellucid.__all__
    for test in doctest.DocTestFinder().find(getattr(pellucid, name), name, module=False, globs={})
    if test.examples
]


def passes(test: doctest.DocTest) -> bool:
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    return attempted > 0 and failed == 0


@pytest.mark.parametrize("test", DOCSTRINGS, ids=lambda test: test.name)
def test_docstring(test: doctest.DocTest) -> None:
    assert passes(test)


def test_the_package_docstring() -> None:
    assert passes(doctest.DocTestParser().get_doctest(pellucid.__doc__, {}, "pellucid", None, 0))


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual(page: str) -> None:
    blocks = re.findall(r"```pycon\n(.*?)```", (REPOSITORY / page).read_text("utf-8"), re.DOTALL)
    assert passes(doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, None, 0))


@pytest.mark.parametrize("name", pellucid.__all__)
def test_all_that_is_public_is_documented(name: str) -> None:
    item = getattr(pellucid, name)
    members = [member for key, member in inspect.getmembers(item) if not key.startswith("_")]
    own = [member for member in members if inspect.isfunction(member) or isinstance(member, property)]
    assert all(each.__doc__ for each in [item, *own])
