from kenshin.common.imports import ImportCommand
from kenshin.metering.imports.usage import import_usage


class Command(ImportCommand):
    help = "Import readings or half-hourly usage. The format is recognised from the content."
    importer = staticmethod(import_usage)
