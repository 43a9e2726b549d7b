"""Set up Django, the database and signal handling for a command."""

import gc
import os
import signal
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from compliance.runtime import embedded, home
from devices.errors import RefusedError
from devices.garbage import fewer_collections


def use_settings() -> None:
    """Point Django at Farfield's settings, whatever the environment had."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "compliance.settings"


@contextmanager
def loading() -> Iterator[None]:
    """Speed up the imports inside the block by running the garbage collector less often.

    What imports create lasts as long as the process, so it is then frozen out of later collections.
    """
    with fewer_collections():
        yield
        gc.freeze()


def set_up_django() -> None:
    with loading():
        import django

        use_settings()
        django.setup()


@contextmanager
def django_ready(*, check_schema: bool = True) -> Iterator[None]:
    """Set up Django and check that the database responds. Import models inside the block.

    The embedded database runs for as long as the block does. With `check_schema`, a new database gets its tables, and
    one from another release is refused.
    """
    with loading():
        from django.db import OperationalError, connection

        from compliance.runtime.outage import connection_failure

    home.ensure_secret_key()
    with ExitStack() as stack:
        if embedded.in_use():
            stack.enter_context(embedded.running())
        set_up_django()
        if failure := connection_failure():
            raise RefusedError(f"Cannot connect to the database: {failure}\nCheck DATABASE_URL.")
        stack.callback(connection.close_pool)  # type: ignore[attr-defined]
        stack.callback(connection.close)
        try:
            if check_schema:
                from compliance.runtime import schema

                schema.require_current()
            yield
        except OperationalError as error:
            raise RefusedError(f"The database stopped the command: {error}") from error


@contextmanager
def until_stopped() -> Iterator[None]:
    """Exit the block cleanly on Ctrl-C, SIGTERM or a closed terminal. A second signal cannot interrupt the clean-up."""
    signals = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGBREAK") if hasattr(signal, name)]
    # Under nohup the hang-up is ignored, and must stay so.
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signals.append(signal.SIGHUP)

    def interrupt(*_: object) -> None:
        for number in signals:
            signal.signal(number, lambda *_: None)
        raise KeyboardInterrupt

    for number in signals:
        signal.signal(number, interrupt)
    with suppress(KeyboardInterrupt):
        yield
