"""Every example in the README, the docs and `--help` runs as printed, on the samples."""

import doctest
import re
import shlex

import pytest

from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMANDS = ["", "plan", "check", "separation", "compare", "capacity", "stress", "tours"]


def blocks(page, languages):
    pattern = rf"^ *```(?:{languages})\n(.*?)^ *```$"
    return "\n".join(re.findall(pattern, page.read_text("utf-8"), re.MULTILINE | re.DOTALL))


def shell_examples(text):
    """Each command's arguments, and its exit code: 0, unless a comment says `# exit code N`."""
    for line in re.findall(r"^ *(?:\$ )?runway-seq (.*)", text.replace("\\\n", ""), re.MULTILINE):
        arguments = shlex.split(line, comments=True)
        # A server runs until it is stopped, and a cluster is the reader's own.
        if not {"dashboard", "--dask"} & set(arguments):
            code = re.search(r"#.*exit code (\d)", line)
            yield shlex.join(arguments), int(code[1]) if code else 0


def run_all(cli, text):
    for arguments, code in shell_examples(text):
        reply = cli(arguments)
        assert reply.code == code, f"runway-seq {arguments}\n{reply.out}{reply.err}"


def pages_with(languages, mark):
    pages = [page for page in PAGES if mark in blocks(page, languages)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pages_with("pycon", ">>>")
def test_python_examples(page, workdir):
    examples = doctest.DocTestParser().get_doctest(blocks(page, "pycon"), {}, page.name, None, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert runner.run(examples).failed == 0


@pages_with("sh|bash|shell|console", "runway-seq ")
def test_shell_examples(page, cli):
    run_all(cli, blocks(page, "sh|bash|shell|console"))


@pytest.mark.parametrize("command", COMMANDS)
def test_help_examples(command, cli):
    text = cli(f"{command} --help").out
    assert list(shell_examples(text)), "the help has no example"
    run_all(cli, text)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
