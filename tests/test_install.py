"""Installed as users install it, outside the checkout, it harvests and searches."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.conftest import missing
from tests.harvester.partner import Partner, serve

ROOT = Path(__file__).parents[1]


def run(*words, cwd):
    done = subprocess.run([*map(str, words)], cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def from_a_wheel(source, folder):
    run(sys.executable, "-m", "build", "--wheel", "--outdir", folder, source, cwd=folder)
    return next(folder.glob("*.whl"))


def from_a_git_url(source, folder):
    if not shutil.which("git"):
        missing("git is not installed")
    author = "-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"
    for step in (["init"], ["add", "."], [*author, "commit", "-m", "Test"]):
        run("git", *step, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.fixture(scope="module")
def venv(tmp_path_factory):
    """Shared, so that the dependencies are fetched once."""
    folder = tmp_path_factory.mktemp("venv")
    run(sys.executable, "-m", "venv", "--without-pip", folder, cwd=folder)
    return folder


@pytest.mark.parametrize("requirement", [from_a_wheel, from_a_git_url])
def test_it_harvests_and_searches(tmp_path, venv, requirement):
    source = tmp_path / "source"
    shutil.copytree(ROOT / "unioncat", source / "unioncat", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, source)
    pip = sys.executable, "-m", "pip", "--python", venv / "bin/python"
    run(*pip, "uninstall", "--yes", "unioncat", cwd=tmp_path)
    run(*pip, "install", "--no-compile", "-c", ROOT / "constraints.txt", requirement(source, tmp_path), cwd=tmp_path)
    packaged = {file.relative_to(source) for file in (source / "unioncat").rglob("*") if file.is_file()}
    shutil.rmtree(source)
    (site,) = venv.glob("lib/python*/site-packages")
    assert [file for file in packaged if not (site / file).exists()] == []

    unioncat = venv / "bin/unioncat"
    with serve(Partner(5)) as url:
        run(unioncat, "source", "add", "p", url, cwd=tmp_path)
        run(unioncat, "harvest", cwd=tmp_path)
    assert json.loads(run(unioncat, "search", "题", "--json", cwd=tmp_path))["total"] == 5
    run(venv / "bin/python", "-c", "import unioncat.server", cwd=tmp_path)
