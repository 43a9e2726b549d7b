"""The tests' database: real PostgreSQL, reached as a role that is no superuser.

Revisions are sealed at commit, so tests really commit, and a superuser wipes the tables afterwards. Each pytest
process starts an embedded cluster when a test first needs it, unless FARFIELD_TEST_DATABASE_URL names a server's
superuser.
"""

import os
import secrets
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import pytest
from django.conf import settings
from django.core.cache import cache
from django.db import connection
from psycopg import sql

from compliance.runtime import postgres
from compliance.settings.services import database_broker_url, database_settings
from tests.support.tools import require, scratch_folder

UNSAFE_BUT_FAST = {"fsync": "off", "full_page_writes": "off"}
KEPT_TABLES = ["django_migrations", "django_content_type", "auth_permission", "kombu_queue"]


@dataclass(frozen=True)
class Database:
    url: str
    superuser_url: str


@contextmanager
def new_database(server_url):
    """An empty database, with an owner of its own, on the server whose superuser this is."""
    name, password = f"farfield_test_{secrets.token_hex(6)}", secrets.token_hex(12)
    with psycopg.connect(server_url, autocommit=True) as superuser:
        postgres.make_database(superuser, name, password)
    server = urlsplit(server_url)._replace(path=f"/{name}")
    try:
        owner = server._replace(netloc=f"{name}:{password}@{server.netloc.rpartition('@')[2]}")
        yield Database(owner.geturl(), server.geturl())
    finally:
        with psycopg.connect(server_url, autocommit=True) as superuser:
            superuser.execute(f"DROP DATABASE {name} WITH (FORCE)")
            superuser.execute(f"DROP ROLE {name}")


class DebianCluster(postgres.Cluster):
    """The system's PostgreSQL 15, standing in for a lab's own server."""

    LOCALE = ("--locale=C.UTF-8",)

    def __init__(self, folder, settings):
        super().__init__(folder, {name: value for name, value in settings.items() if name != "io_method"})

    def programs(self):
        return Path(require("/usr/lib/postgresql/15/bin/initdb")).parent


@contextmanager
def scratch_cluster(kind=postgres.Cluster):
    with scratch_folder() as folder:
        cluster = kind(folder, postgres.SETTINGS | UNSAFE_BUT_FAST)
        try:
            cluster.start()
            yield cluster
        finally:
            cluster.stop()


def wipe(superuser):
    """Delete every row but those of `KEPT_TABLES`."""
    tables = superuser.execute(
        "SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> ALL(%s)", [KEPT_TABLES]
    )
    deletes = [sql.SQL("DELETE FROM {}").format(sql.Identifier(table)) for (table,) in tables]
    with superuser.transaction():
        # As a replica, the session fires no trigger: neither history's guards nor foreign keys.
        superuser.execute("SET LOCAL session_replication_role = replica; SET LOCAL lock_timeout = '30s'")
        superuser.execute(sql.SQL("; ").join(deletes))


@pytest.fixture(scope="session")
def postgres_server():
    """The superuser's URL."""
    if url := os.environ.get("FARFIELD_TEST_DATABASE_URL"):
        yield url
    else:
        with scratch_cluster() as cluster:
            yield cluster.access().superuser_url("postgres")


@pytest.fixture
def empty_database(postgres_server):
    """A second database, with no tables."""
    with new_database(postgres_server) as database:
        yield database


@pytest.fixture(scope="session")
def django_db_setup(postgres_server, django_test_environment, django_db_blocker):
    """The migrated database that the test process uses, for Django and for Celery's messages."""
    from compliance.celery import app
    from compliance.runtime import schema

    with new_database(postgres_server) as database:
        chosen = database_settings(database.url)
        chosen["OPTIONS"]["pool"].update(max_size=40, timeout=30)
        connection.settings_dict.update(chosen)
        settings.CELERY_BROKER_URL = database_broker_url(chosen)
        app.conf.update(CELERY_BROKER_URL=settings.CELERY_BROKER_URL)
        with django_db_blocker.unblock():
            schema.migrate()
        yield database
        with django_db_blocker.unblock():
            connection.close()
            connection.close_pool()


@pytest.fixture(scope="session")
def _wiper(django_db_setup):
    with psycopg.connect(django_db_setup.superuser_url, autocommit=True) as superuser:
        yield superuser


@pytest.fixture
def _django_db_helper(_wiper, django_db_blocker):
    """Replaces pytest-django's fixture behind `db`, `transactional_db`, `live_server` and the `django_db` mark."""
    with django_db_blocker.unblock():
        yield
        connection.close()
    wipe(_wiper)
    cache.clear()


@pytest.fixture
def database_url(db, django_db_setup):
    """The test's own database, for another connection or process."""
    return django_db_setup.url


@pytest.fixture
def superuser_connection(db, django_db_setup):
    """A psycopg connection, in autocommit, that can do what the application must not."""
    with psycopg.connect(django_db_setup.superuser_url, autocommit=True) as superuser:
        yield superuser
