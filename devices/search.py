"""Free-text search for devices, over the `SearchText` index."""

from typing import Any, TypeVar

from django.db import connection
from django.db.models import BooleanField, Exists, F, Func, Model, OuterRef, Q, QuerySet, Value

from devices.models import Device, SearchText
from devices.models.search import Grams

M = TypeVar("M", bound=Model)

# The index holds each word's substrings (grams) of up to this many characters.
GRAM = 3
# How many rows are sampled to estimate the share that match.
SAMPLE = 256
# The rows in a page of results, for comparing the cost of a scan with that of an index lookup.
PAGE = 50
# A row that is looked up is also joined and sorted, which costs several times as much as scanning one.
LOOKUP_COST = 4

# Ids are random, so the first few are a fair sample. The planner's own estimate treats a word's grams as
# independent, and so would think that any long word is rare.
_FOLD_AND_SAMPLE = r"""
    SELECT asked, (
        SELECT count(*) FROM (SELECT words FROM devices_searchtext ORDER BY device_id LIMIT %(sample)s) sample
        WHERE 0 < ALL (SELECT strpos(words, word) FROM unnest(asked) word)
    ), (SELECT reltuples FROM pg_class WHERE oid = 'devices_searchtext'::regclass)
    FROM array_remove(string_to_array(farfield_fold(%(text)s), ' '), '') asked
"""


class HasAll(Func):
    """A SQL condition: the column contains every one of the words.

    The planner estimates this to be true of a third of the rows.
    """

    template = "least(%(expressions)s) > 0"
    output_field = BooleanField()

    def __init__(self, column: str, words: list[str]) -> None:
        super().__init__(*(Func(F(column), Value(word), function="strpos") for word in words))


def search(devices: QuerySet[M], text: str) -> QuerySet[M]:
    """Filter devices to those that match every word of the text, ignoring case and hyphens.

    A word may be in the FCC ID, ISED number, name, applicant, model or an antenna's part number. `devices` may also be
    a queryset of past states, each of which is matched against its text at that revision.
    """
    words, is_common = _weigh(text)
    if not words:
        return devices
    texts: QuerySet[Any] = SearchText.objects.filter(HasAll("words", words))
    looked_up = texts.alias(grams=Grams("words")).filter(grams__contains=_grams(words))
    if devices.model is Device:
        return devices.filter(pk__in=(texts if is_common else looked_up).filter(until=None).values("device"))
    if not is_common:
        devices = devices.filter(device__in=looked_up.values("device"))
    in_force = Q(until=None) | Q(until__gt=OuterRef("revision"))
    return devices.filter(Exists(texts.filter(in_force, device=OuterRef("device"), since__lte=OuterRef("revision"))))


def _weigh(text: str) -> tuple[list[str], bool]:
    """Return the normalised words, and whether they are common enough that a scan beats an index lookup.

    A scan reads the list in order and stops at a full page. A lookup must sort all the matches.
    """
    with connection.cursor() as cursor:
        cursor.execute(_FOLD_AND_SAMPLE, {"text": " ".join(text.split()), "sample": SAMPLE})
        words, hits, texts = cursor.fetchone()
    share = hits / SAMPLE
    return words, share > 0 and PAGE / share < LOOKUP_COST * share * texts


def _grams(words: list[str]) -> list[str]:
    return sorted({word[start : start + GRAM] for word in words for start in range(max(1, len(word) - GRAM + 1))})
