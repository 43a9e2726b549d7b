"""Background work: the job queue, which is in the database, and the Celery messages that wake a worker for it."""
