"""Sign-in, for staff and customers alike."""

# In the database, so that a limit holds across processes and restarts. When full, the cache drops live entries too.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "cache",
        "OPTIONS": {"MAX_ENTRIES": 20_000},
    }
}
