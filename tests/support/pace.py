"""What keeps the whole suite short: the order of its files, the number of workers, and less garbage collection."""

import gc
import os
from collections import Counter

import pytest

# Roughly, the seconds that a test takes if it uses one of these.
COSTS_S = {"new_farfield": 10, "farfield": 5, "empty_database": 5, "page": 5, "recalculated": 1, "db": 0.2}
# What a file takes beyond that, where one of its tests is much longer than its fixtures suggest.
LONG_FILES_S = {
    "test_every_route.py": 80,
    "test_fuzzing.py": 60,
    "test_in_a_browser.py": 20,
    "test_compose.py": 20,
    "test_contents.py": 10,
    "test_pdf.py": 10,
    "test_word.py": 10,
}


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Run the longest files first, so that no worker starts one when the others are nearly done."""
    costs_s = Counter({item.path: LONG_FILES_S.get(item.path.name, 0) for item in items})
    for item in items:
        costs_s[item.path] += sum(COSTS_S.get(name, 0) for name in item.fixturenames)
    items.sort(key=lambda item: (-costs_s[item.path], item.path))


def pytest_collection_finish():
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """Use one worker more than there are cores, since a test that waits for a server leaves its core idle."""
    return (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()) + 1
