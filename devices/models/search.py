"""The index that `devices.search` reads. A trigger updates it with each revision, even one made by raw SQL."""

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.db import models

from devices.history.triggers import written_by_triggers
from devices.models.base import UNMANAGED
from devices.models.history import Revision


class Grams(models.Func):
    """The SQL function that splits text into the index's grams: its words' substrings of 1 to 3 characters."""

    function = "farfield_grams"
    output_field = ArrayField(models.TextField())


class SearchText(models.Model):
    """A device's searchable text, valid from revision `since` up to but not including `until`."""

    pk = models.CompositePrimaryKey("device", "since")
    device = models.ForeignKey("devices.Device", related_name="+", **UNMANAGED)
    since = models.IntegerField()
    until = models.IntegerField(null=True)
    typed = models.TextField()
    # Generated, so that after a restore on another server, text and queries are still normalised the same way.
    words = models.GeneratedField(
        expression=models.Func("typed", function="farfield_fold"),
        output_field=models.TextField(db_collation="C"),
        db_persist=True,
    )

    class Meta:
        triggers = written_by_triggers()
        # Every search reads all of the index's pending list, so it is kept as short as PostgreSQL allows (kB).
        indexes = [GinIndex(Grams("words"), name="search_text_by_gram", gin_pending_list_limit=64)]

    def __str__(self) -> str:
        return self.typed


class SearchedRevision(Revision):
    """A proxy that attaches the trigger which updates `SearchText` to the revision table.

    A revision is sealed while its device is locked, so the live rows that the trigger reads match the revision.
    """

    class Meta:
        proxy = True
        triggers = [
            pgtrigger.Trigger(
                name="note_search_text",
                when=pgtrigger.After,
                operation=pgtrigger.Insert,
                condition=pgtrigger.Condition("NEW.tally ?| ARRAY['device', 'antenna']"),
                declare=[("wanted", "text")],
                func="""
                    SELECT concat_ws(' ', fcc_id, ic_id, name, applicant, model, (
                        SELECT string_agg(DISTINCT part_number, ' ') FROM devices_antenna WHERE device_id = d.id
                    ))
                    INTO wanted FROM devices_device d WHERE d.id = NEW.device_id;
                    UPDATE devices_searchtext SET until = NEW.number
                    WHERE device_id = NEW.device_id AND until IS NULL AND typed IS DISTINCT FROM wanted;
                    INSERT INTO devices_searchtext (device_id, since, typed)
                    SELECT NEW.device_id, NEW.number, wanted WHERE wanted IS NOT NULL AND NOT EXISTS (
                        SELECT FROM devices_searchtext WHERE device_id = NEW.device_id AND until IS NULL
                    );
                    RETURN NULL;
                """,
            )
        ]
