from kenshin.common.imports import ImportCommand
from kenshin.contracts.imports.requests import import_requests


class Command(ImportCommand):
    help = "Apply contract changes from a file, in its order."
    importer = staticmethod(import_requests)
