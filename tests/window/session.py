"""Starting QGIS under Xvfb with a scratch profile, and calling functions in it."""

import atexit
import inspect
import os
import shutil
import signal
import subprocess
import tempfile
from multiprocessing import Pipe
from pathlib import Path

from headless import CHECKOUT

SCREEN = "1440x900x24"
SETTINGS = """\
[PythonPlugins]
linesite=true
processing=true
MetaSearch=false
db_manager=false
grassprovider=false
otbprovider=false
sagaprovider=false

[core]
httpsfeedqgisorg\\disabled=true
NewsFeed\\httpsfeedqgisorg\\disabled=true

[app]
news-feed\\items\\httpsfeedqgisorg\\disabled=true
plugin_installer\\checkOnStart=false

[plugin-manager]
automatically-check-for-updates=false

[qgis]
askToSaveProjectChanges=false
checkVersion=false
"""
_shared = {}


class WindowError(AssertionError):
    """What went wrong inside QGIS."""


class Window:
    """One QGIS. Its plugin is a link to the checkout, or what `install(folder)` puts there."""

    def __init__(self, language="en", install=None):
        self.home = home = Path(tempfile.mkdtemp(prefix="linesite-window-"))
        profile = home / "profiles/default"
        for folder in ("QGIS", "python/plugins"):
            (profile / folder).mkdir(parents=True)
        (profile / "QGIS/QGIS3.ini").write_text(SETTINGS)
        (install or (lambda folder: folder.symlink_to(CHECKOUT)))(profile / "python/plugins/linesite")

        self._screen = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-screen", "0", SCREEN, "-nolisten", "tcp", "-terminate"],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        self._connection, theirs = Pipe()
        environment = os.environ | {
            "DISPLAY": f":{self._screen.stdout.readline().strip()}",
            "QT_QPA_PLATFORM": "xcb",
            "QGIS_CUSTOM_CONFIG_PATH": str(home),
            "TMPDIR": str(home),
            "LINESITE_TEST_PIPE": str(theirs.fileno()),
            "LINESITE_TEST_CHECKOUT": str(CHECKOUT),
        }
        options = ["--nologo", "--noversioncheck", "--lang", language, "--profiles-path", home]
        with (home / "output.txt").open("w") as output:
            self._qgis = subprocess.Popen(
                [
                    shutil.which("qgis.bin") or "qgis",
                    *options,
                    "--code",
                    Path(__file__).with_name("server.py"),
                ],
                env=environment,
                cwd=home,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                pass_fds=[theirs.fileno()],
            )
        theirs.close()
        atexit.register(self.close)

    @property
    def is_open(self):
        return self._qgis.poll() is None

    def call(self, function, timeout=300, **arguments):
        """`function(desktop, **arguments)` in QGIS. It must be at the top level of its file."""
        __tracebackhide__ = True
        try:
            self._connection.send((inspect.getsourcefile(function), function.__name__, arguments))
            if not self._connection.poll(timeout):
                self._qgis.send_signal(signal.SIGABRT)  # It prints the stacks of its threads.
                raise WindowError(f"QGIS did not answer in {timeout} s.\n{self._last_words()}")
            failure, result = self._connection.recv()
        except (EOFError, ConnectionError):
            raise WindowError(f"QGIS crashed.\n{self._last_words()}") from None
        if failure:
            raise WindowError(failure)
        return result

    def exit_code(self):
        """Once a call has asked QGIS to exit."""
        return self._qgis.wait(120)

    def close(self):
        for process in (self._qgis, self._screen):
            process.terminate()
            process.wait()
        self._screen.stdout.close()
        self._connection.close()
        shutil.rmtree(self.home, ignore_errors=True)

    def __enter__(self):
        return self

    def __exit__(self, *_error):
        self.close()

    def _last_words(self):
        try:
            self._qgis.wait(10)
        except subprocess.TimeoutExpired:
            self._qgis.kill()
            self._qgis.wait()
        return (self.home / "output.txt").read_text(errors="replace")[-6000:]


def shared_window(language):
    if language not in _shared or not _shared[language].is_open:
        _shared[language] = Window(language)
    return _shared[language]
