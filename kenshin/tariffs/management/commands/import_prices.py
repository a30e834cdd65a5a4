from kenshin.common.imports import ImportCommand
from kenshin.tariffs.spot.importing import import_prices


class Command(ImportCommand):
    help = "Import the exchange's spot prices, from the summary that JEPX publishes."
    importer = staticmethod(import_prices)
