import gc
import os
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "kenshin.config.settings")
application = get_wsgi_application()
import_module(settings.ROOT_URLCONF)  # Before the server forks, so that its workers share the pages' code.
gc.freeze()
