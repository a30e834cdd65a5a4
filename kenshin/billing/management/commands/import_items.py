from kenshin.billing.items.importing import import_items
from kenshin.common.imports import ImportCommand


class Command(ImportCommand):
    help = "Import one-off charges and credits, each for its contract's next bill."
    importer = staticmethod(import_items)
