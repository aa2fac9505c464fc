"""Runs the `slackwater` command as a user would, in a process of its own."""

import subprocess
import sys


def slackwater(*arguments, cwd=None, stdin=None, code=0):
    done = subprocess.run(
        [sys.executable, "-m", "slackwater.cli", *map(str, arguments)],
        cwd=cwd,
        input=stdin,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == code, done.stderr
    assert "Traceback" not in done.stderr
    return done
