"""The product's settings, on a home of this process's own and cut off from whatever the shell points at."""

import os
import secrets
import tempfile
from pathlib import Path

from kenshin.runtime.throw_away import REAL_SERVICES

for _name in [*REAL_SERVICES, *(name for name in os.environ if name.startswith(("KENSHIN_", "PG", "CELERY_")))]:
    os.environ.pop(_name, None)
os.environ["KENSHIN_HOME"] = str(Path(tempfile.gettempdir(), f"kenshin-test-{secrets.token_hex(8)}"))
os.environ["KENSHIN_LANGUAGE"] = "en"

from kenshin.config.settings import *  # noqa: E402, F403

LANGUAGE_CODE = "en"
STAFF_NEED_SECOND_STEP = False  # As in the demo. The tests of signing in turn it on.
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # Otherwise each test's client would first list every static file.
