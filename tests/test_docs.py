"""The examples in the README and the manual run, and their links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import trigpoint
from trigpoint.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def fences(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if fences(page, language)], ids=lambda page: page.name
    )


@pytest.fixture
def beside_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pages_with("trigpoint")
def test_jobs_adjust_and_do_not_fail(page):
    for text in fences(page, "trigpoint"):
        assert trigpoint.adjust(trigpoint.parse(text)).status != "failed"


@pages_with("csv")
def test_tables_are_read_without_a_warning(page):
    for text in fences(page, "csv"):
        assert trigpoint.parse(text).warnings == ()


@pages_with("python")
def test_python_runs(page, beside_examples, capsys):
    names = {}
    for code in fences(page, "python"):
        exec(code, names)
    assert capsys.readouterr().err == ""


@pages_with("console")
def test_commands_succeed_and_print_what_is_shown(page, beside_examples, capsys):
    for session in fences(page, "console"):
        for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n|\n)*)", session, re.MULTILINE):
            program, *arguments = shlex.split(command, comments=True)
            assert program == "trigpoint"
            assert main(arguments) == 0, command
            printed = " ".join(capsys.readouterr().out.split())
            for part in re.split(r"…|\n", shown):
                assert " ".join(part.split()) in printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_headings(page):
    def anchors(name):
        headings = re.findall(r"^#+ (.*)", (page.parent / name).read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}

    links = re.findall(r"\]\(([\w/-]+\.md)?#([^)]+)", page.read_text(encoding="utf-8"))
    assert [(name, anchor) for name, anchor in links if anchor not in anchors(name or page.name)] == []


def test_the_examples_that_the_manual_names_exist():
    manual = " ".join(" ".join(page.read_text(encoding="utf-8").split()) for page in PAGES)
    jobs = "".join(each.read_text(encoding="utf-8") for each in (ROOT / "examples").glob("*.trig"))
    titles = {title.strip() for title in re.findall(r"^title +(.*)", jobs, re.MULTILINE)}
    named = set(re.findall(r"(?:[Tt]he example|Examples\*\*, choose) \*([^*]+)\*", manual))
    assert named
    assert named - titles == set()
