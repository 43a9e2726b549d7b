import subprocess
import sys

from tests.docs.pages import code_blocks, read_page
from tests.support.python_api import examples


def test_each_example_prints_what_the_page_shows(farfield):
    (farfield.folder / "sensor.json").write_text(code_blocks(read_page("api.md"), "json")[0], encoding="utf-8")
    farfield.token(lab="My lab")
    outputs = code_blocks(read_page("python.md"), "text")
    assert outputs
    for example, shown in zip(examples(), outputs, strict=True):
        if "django_ready" not in example:
            example += "import sys; assert 'django' not in sys.modules"
        done = subprocess.run(
            [sys.executable, "-X", "utf8", "-c", example],
            cwd=farfield.folder,
            env=farfield.environment,
            capture_output=True,
            encoding="utf-8",
            timeout=120,
        )
        assert (done.returncode, done.stdout) == (0, shown), done.stderr
