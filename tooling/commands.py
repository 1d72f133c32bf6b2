"""The command lines of build.py and serve.py."""

import argparse
import sys
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http.server import ThreadingHTTPServer
from pathlib import Path
from threading import Thread

from tooling import site
from tooling.browser import prepare_other_browsers
from tooling.checks import check_all
from tooling.environment import DIST, SetupError, prepare_node, prepare_python, say
from tooling.server import address_of, file_server
from tooling.wheels import Sources

# Browsers keep saved jobs by address, so the port should be the same from one day to the next.
USUAL_PORT = 8471


def build() -> None:
    parser = _parser("Build the site into dist/, with the single file dist/trigpoint.html.")
    parser.add_argument("task", nargs="?", choices=["test"], help="then run the checks")
    parser.add_argument("--all", action="store_true", help="run the slow tests too")
    parser.add_argument("--all-browsers", action="store_true", help="the same, after installing WebKit and Firefox")
    arguments = parser.parse_args()
    with _plain_errors():
        if arguments.all_browsers:
            prepare_other_browsers()
        python = _build(arguments, tools=arguments.task == "test")
        if arguments.task == "test":
            check_all(python, thorough=arguments.all or arguments.all_browsers)


def serve() -> None:
    parser = _parser("Build Trigpoint, serve it on this computer and open it in the browser.")
    parser.add_argument("--port", type=int, help=f"default: {USUAL_PORT}, or any other if that is taken")
    parser.add_argument("--no-browser", action="store_true", help="do not open the page")
    arguments = parser.parse_args()
    with _plain_errors():
        _build(arguments, tools=False)
        with _listen(arguments.port) as server, suppress(KeyboardInterrupt):
            say(f"Trigpoint is at {address_of(server)} (Ctrl+C stops it)")
            if not arguments.no_browser:
                Thread(target=webbrowser.open, args=[address_of(server)], daemon=True).start()  # it may block
            server.serve_forever()


def _parser(description: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--pyodide", metavar="FOLDER_OR_URL", help="take NumPy and SciPy from this Pyodide distribution"
    )
    parser.add_argument("--no-single-file", action="store_true", help="leave out dist/trigpoint.html")
    parser.add_argument("--no-venv", action="store_true", help="use this interpreter as it is, instead of .venv")
    return parser


def _build(arguments: argparse.Namespace, *, tools: bool) -> Path:
    prepare_node()
    python = Path(sys.executable) if arguments.no_venv else prepare_python(tools=tools)
    site.build(DIST, Sources(python, arguments.pyodide), single_file=not arguments.no_single_file)
    say(f"Built {DIST}")
    return python


def _listen(port: int | None) -> ThreadingHTTPServer:
    try:
        return file_server(DIST, USUAL_PORT if port is None else port)
    except (OSError, OverflowError) as error:
        if port is not None:
            raise SetupError(f"Port {port} cannot be used ({error}). Choose another with --port.") from error
        say(f"Port {USUAL_PORT} is taken. Jobs that the browser saved there will not be listed at another port.")
        return file_server(DIST)


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except SetupError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Stopped.")
