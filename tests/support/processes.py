import os
import subprocess
import sys
import textwrap


def run_python(code, cwd=None, **environment):
    """The standard output of a fresh interpreter. An environment value of None unsets it."""
    env = {name: value for name, value in {**os.environ, **environment}.items() if value is not None}
    done = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code)], env=env, cwd=cwd, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()
