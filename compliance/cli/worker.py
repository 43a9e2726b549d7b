"""`farfield worker`: run Celery workers without the web server, or check that they are running."""

import os
from collections import Counter

import click

from compliance.celery import QUEUES
from compliance.runtime import django_ready, embedded
from compliance.runtime.startup import until_stopped


@click.command()
@click.option("--queue", "queues", multiple=True, type=click.Choice(QUEUES), default=QUEUES, help="Serve only this.")
@click.option("--concurrency", default=1, show_default=True, type=click.IntRange(1, 64), help="Processes per queue.")
@click.option("--check", is_flag=True, help="Start nothing; exit 0 if a worker is at work on this machine, else 1.")
def worker(queues: tuple[str, ...], concurrency: int, check: bool) -> None:
    """Run a Celery worker, on this or another machine."""
    with until_stopped(), django_ready():
        from django.db import Error, connection

        from compliance.runtime import worker_health
        from compliance.runtime.supervisor import Child, supervise

        def local_workers() -> list[worker_health.Worker]:
            try:
                return [each for each in worker_health.workers() if each.host == worker_health.this_host()]
            except Error:
                return []
            finally:
                connection.close()

        if check:
            missing = set(queues) - {each.queue for each in local_workers()}
            click.echo(f"No worker here serves {' or '.join(sorted(missing))}." if missing else "A worker is at work.")
            raise SystemExit(1 if missing else 0)

        def is_ready() -> bool:
            started = Counter(each.queue for each in local_workers() if each.supervisor_pid == str(os.getpid()))
            return all(started[queue] >= concurrency for queue in queues)

        children = [Child(queue) for queue in set(queues) for _ in range(concurrency)]
        ready = f"Worker is ready, on {' and '.join(queues)}, for {embedded.describe_location()}."
        supervise(children, is_ready, lambda: click.echo(ready))
