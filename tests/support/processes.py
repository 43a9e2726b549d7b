"""The real `farfield` command, in processes of its own."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
import psutil
import pytest

from compliance.runtime.postgres import Cluster
from tests.support.tools import free_port, scratch_folder, wait_until

CHECKOUT = Path(__file__).resolve().parents[2]
FARFIELD = [sys.executable, "-m", "compliance"]


class Process:
    """A command that keeps running, with what it prints kept in a file."""

    def __init__(self, arguments, environment, log, port=None):
        self.log, self.port, self.url = log, port, f"http://127.0.0.1:{port}"
        with log.open("wb") as output:
            self.process = subprocess.Popen(
                [*FARFIELD, *arguments], env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output
            )

    @property
    def output(self):
        return self.log.read_text(encoding="utf-8", errors="replace")

    def wait_for(self, words):
        wait_until(lambda: words in self.output or self.process.poll() is not None, f'"{words}" in {self.log}')
        assert words in self.output, self.output

    def descendants(self, role=None):
        """Return its child processes and theirs, or only those of one role (`web`, `default`, `bulk`)."""
        children = psutil.Process(self.process.pid).children()
        chosen = [child for child in children if role is None or role in child.cmdline()]
        return [process for child in chosen for process in (child, *child.children(recursive=True))]

    def client(self, token=None):
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        return httpx.Client(base_url=self.url, headers=headers, timeout=60, trust_env=False)

    def sign_in(self, client):
        """Signs in as the administrator, with what the server printed."""
        username, password = re.search(r"Username: (\S+)\s+Password: (\S+)", self.output).groups()
        client.get("/admin/login/")
        form = {"username": username, "password": password, "csrfmiddlewaretoken": client.cookies["csrftoken"]}
        assert client.post("/admin/login/", data=form).status_code == 302

    def stop(self):
        """Stops it as a service manager would, and returns its exit status."""
        self.process.terminate()
        try:
            return self.process.wait(60)
        finally:
            self.process.kill()


class Installation:
    """Runs `farfield` commands against one data folder, with one set of environment variables."""

    def __init__(self, folder, **variables):
        self.folder = folder
        self.home = folder / "home"
        self.environment = {
            **{name: value for name, value in os.environ.items() if not name.startswith("DJANGO_")},
            "PYTHONPATH": str(CHECKOUT),
            "FARFIELD_HOME": str(self.home),
            "FARFIELD_WEB_PROCESSES": "1",
            **variables,
        }
        self.started = []

    @property
    def cluster(self):
        return Cluster(Path(self.environment["FARFIELD_HOME"]))

    def run(self, *arguments, status=0, **variables):
        """Runs a command to its end, checks its exit status, and returns the CompletedProcess."""
        done = subprocess.run(
            [*FARFIELD, *map(str, arguments)],
            env=self.environment | variables,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=300,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done

    def token(self, role="engineer", lab="Lab", user=None):
        return self.run("token", "--lab", lab, "--user", user or role, "--role", role).stdout.strip()

    def start(self, *arguments, port=None, **variables):
        log = self.folder / f"{arguments[0]}-{len(self.started)}.log"
        self.started.append(Process(list(map(str, arguments)), self.environment | variables, log, port))
        return self.started[-1]

    def serve(self, *arguments, command="serve", port=None, **variables):
        port = port or free_port()
        server = self.start(command, "--port", port, *arguments, port=port, **variables)
        server.wait_for("Farfield is ready")
        return server

    def worker(self, *arguments, **variables):
        worker = self.start("worker", *arguments, **variables)
        worker.wait_for("Worker is ready")
        return worker

    def close(self):
        for started in self.started:
            with suppress(subprocess.TimeoutExpired):
                started.stop()
            print(f"--- {started.log.name}\n{started.output[-8000:]}")
        self.cluster.stop()


@contextmanager
def installation(**variables):
    with scratch_folder() as folder:
        made = Installation(folder, **variables)
        try:
            yield made
        finally:
            made.close()


@pytest.fixture
def farfield(database_url):
    """The command on the test's own database: `farfield.run("verify")`, `farfield.serve()`, `farfield.worker()`."""
    with installation(DATABASE_URL=database_url) as made:
        yield made


@pytest.fixture
def new_farfield():
    """The command as on a new machine: an empty data folder, and an embedded database of its own."""
    with installation() as made:
        yield made
