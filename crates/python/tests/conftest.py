"""What the tests share."""

from pathlib import Path

import pytest

import pellucid


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def hofstadter() -> pellucid.Machine:
    return pellucid.define("G(0)=0; G(n)=n-G(G(n-1))", base="msd_fib")


@pytest.fixture(scope="session")
def thue_morse() -> pellucid.Machine:
    return pellucid.define("0->01, 1->10")


@pytest.fixture(scope="session")
def stern() -> pellucid.Linear:
    linear = pellucid.define("s(0)=0; s(1)=1; s(2n)=s(n); s(2n+1)=s(n)+s(n+1)", base=2)
    assert isinstance(linear, pellucid.Linear)
    return linear
