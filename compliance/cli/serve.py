"""`farfield serve` and `farfield demo`."""

import os
import sys
import webbrowser

import click

from compliance.runtime import embedded, home, server
from compliance.runtime.address import Address
from compliance.runtime.startup import until_stopped

host_option = click.option("--host", default="127.0.0.1", show_default=True, help="0.0.0.0 serves the lab's network.")
port_option = click.option("--port", default=8000, show_default=True, type=click.IntRange(1, 65535))


@click.command()
@host_option
@port_option
@click.option("--no-worker", is_flag=True, help="Leave background work to `farfield worker`.")
def serve(host: str, port: int, no_worker: bool) -> None:
    """Serve the lab's data: database, web server and worker."""
    address = Address.resolve(host, port)
    with until_stopped(), server.prepared(address, click.echo):
        if account := _first_run():
            _show_account(*account)
            click.echo(f"It is shown only this once. To set another: farfield manage changepassword {account[0]}\n")
        server.run(address, workers=not no_worker, on_ready=lambda: _show_ready(address))


@click.command()
@host_option
@port_option
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
def demo(host: str, port: int, no_browser: bool) -> None:
    """Serve example devices, apart from the lab's own data."""
    os.environ["FARFIELD_HOME"] = str(home.make(home.path()) / "demo")
    for name in ("DATABASE_URL", "CELERY_BROKER_URL", "FARFIELD_URL"):
        os.environ.pop(name, None)
    address = Address.resolve(host, port)
    with until_stopped(), server.prepared(address, click.echo):
        from compliance.demo import load_examples
        from devices.models import Lab

        _show_demo_account()
        load_examples(Lab.objects.earliest("pk"))

        def on_ready() -> None:
            _show_ready(address)
            if not no_browser and _has_desktop():
                webbrowser.open(address.url)

        server.run(address, workers=True, on_ready=on_ready)


def _first_run() -> tuple[str, str] | None:
    """Create the first administrator if there is none, and return the new username and password."""
    from compliance.accounts.services import first_run
    from compliance.runtime import schema

    with schema.locked():
        return first_run()


def _show_demo_account() -> None:
    """Print the demo's username and password, unless the password has been changed.

    The demo holds nothing of value, so its first password is kept in a file to be shown at each start.
    """
    from django.contrib.auth.models import User

    note = home.path() / "sign-in.txt"
    if account := _first_run():
        home.write_secret(note, "\n".join(account))
    if note.exists():
        username, password = note.read_text(encoding="utf-8").splitlines()
        if account or any(user.check_password(password) for user in User.objects.filter(username=username)):
            _show_account(username, password)


def _show_account(username: str, password: str) -> None:
    click.echo(f"\nSign in as the administrator.\n\n  Username: {username}\n  Password: {password}\n")


def _show_ready(address: Address) -> None:
    from django.conf import settings

    click.secho(f"Farfield is ready at {settings.PUBLIC_URL or address.url}", bold=True)
    click.echo(f"Data is kept in {embedded.describe_location()}. Ctrl-C stops the server.")


def _has_desktop() -> bool:
    # Without a desktop, `webbrowser` would start a text browser in this terminal.
    graphical = sys.platform in ("darwin", "win32") or os.environ.keys() & {"DISPLAY", "WAYLAND_DISPLAY"}
    return bool(graphical) and sys.stdout.isatty()
