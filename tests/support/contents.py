"""Read and restore a database's contents by plain SQL, to compare one database with another."""

import psycopg

NOT_THE_RECORD = ("django_migrations", "django_session", "kombu_message", "kombu_queue")


def rows_by_table(url):
    with psycopg.connect(url, options="-c timezone=UTC") as connection:
        tables = connection.execute("SELECT tablename FROM pg_tables WHERE schemaname = 'public'").fetchall()
        return {
            table: sorted(row for (row,) in connection.execute(f'SELECT whole::text FROM "{table}" whole'))
            for (table,) in tables
            if table not in NOT_THE_RECORD
        }


def triggers_and_keys(url):
    with psycopg.connect(url) as connection:
        return connection.execute(
            """SELECT pg_get_triggerdef(oid) || tgenabled::text FROM pg_trigger WHERE NOT tgisinternal
               UNION ALL SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint WHERE contype = 'f'
               ORDER BY 1"""
        ).fetchall()


class Checkpoint:
    """A copy of every table, kept in temporary tables of a superuser's session so that it can be restored."""

    def __init__(self, superuser):
        self.superuser = superuser
        self.columns = dict(
            superuser.execute(
                """SELECT relname, string_agg(quote_ident(attname), ', ')
                   FROM pg_class JOIN pg_attribute ON attrelid = oid
                   WHERE relnamespace = 'public'::regnamespace AND relkind = 'r' AND relname NOT LIKE 'kombu%'
                       AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
                   GROUP BY relname"""
            )
        )
        # As a replica, the session fires no trigger.
        superuser.execute("SET session_replication_role = replica")
        for table in self.columns:
            superuser.execute(f"CREATE TEMPORARY TABLE kept_{table} AS TABLE {table}")

    def restore(self):
        """Puts back the tables that differ, and returns their names."""
        rows = "ARRAY(SELECT whole::text FROM {} whole ORDER BY 1)".format
        query = " UNION ALL ".join(f"SELECT '{t}' WHERE {rows(t)} <> {rows(f'kept_{t}')}" for t in self.columns)
        changed = [table for (table,) in self.superuser.execute(query, prepare=True)]
        refill = "DELETE FROM {0}; INSERT INTO {0} ({1}) OVERRIDING SYSTEM VALUE SELECT {1} FROM kept_{0};".format
        self.superuser.execute("".join(refill(table, self.columns[table]) for table in changed))
        return changed
