"""Settings for the database, the Celery broker and the web processes."""

import re
from typing import Any
from urllib.parse import quote, urlencode

from compliance.runtime import embedded, home
from compliance.settings import environment

WEB_PROCESSES = environment.count("FARFIELD_WEB_PROCESSES", 2)
WEB_THREADS = environment.count("FARFIELD_WEB_THREADS", 8)


def database_settings(url: str | None) -> dict[str, Any]:
    """Return the `DATABASES` entry for this URL. None means that the embedded database is not running."""
    if url is None:
        # A socket folder that does not exist: commands that need no database work, and any other fails at once.
        return {"ENGINE": "django.db.backends.postgresql", "NAME": "farfield", "HOST": str(home.path() / "not-running")}
    database = environment.database(url)
    pool = {
        "min_size": 1,
        # Every thread can have a connection, so a request waits only when the database is down.
        "max_size": WEB_THREADS + 4,
        "timeout": 5,
        # Left alone, the pool waits ever longer between attempts, and service would return minutes late.
        "reconnect_timeout": 1,
    }
    options = {"connect_timeout": 5, "application_name": "farfield", **database.get("OPTIONS", {}), "pool": pool}
    # JIT compilation takes longer than our queries do. Options from DATABASE_URL come last, so they override this.
    options["options"] = f"-c jit=off {options.get('options', '')}".strip()
    return {**database, "OPTIONS": options, "CONN_HEALTH_CHECKS": True}


def database_broker_url(database: dict[str, Any]) -> str:
    """Return the URL that makes this database Celery's broker, through kombu's SQLAlchemy transport.

    The host goes in the query string, where it can also be the path of a Unix socket.
    """
    options = {name: value for name, value in database.get("OPTIONS", {}).items() if name != "pool"}
    server = {name.lower(): database[name] for name in ("HOST", "PORT") if database.get(name)}
    user, password, name = (quote(database.get(part, ""), safe="") for part in ("USER", "PASSWORD", "NAME"))
    return f"sqla+postgresql+psycopg://{user}:{password}@/{name}?{urlencode(server | options)}"


DATABASES = {"default": database_settings(embedded.database_url())}

# Without time-outs, a broker that vanished without closing its connections would be waited for without end.
_REDIS_OPTIONS = {"socket_connect_timeout": 5, "socket_timeout": 30, "socket_keepalive": True}
_BROKER_OPTIONS: dict[str, Any] = {"sqla": {"pool_pre_ping": True}, "redis": _REDIS_OPTIONS, "rediss": _REDIS_OPTIONS}

CELERY_BROKER_URL = environment.text("CELERY_BROKER_URL") or database_broker_url(DATABASES["default"])
CELERY_BROKER_TRANSPORT_OPTIONS = _BROKER_OPTIONS.get(re.split("[+:]", CELERY_BROKER_URL)[0], {})
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_DEFAULT_QUEUE = "default"
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
