from kenshin.common.imports import ImportCommand
from kenshin.contracts.imports.contracts import import_contracts


class Command(ImportCommand):
    help = "Take over an existing book of contracts. Sends no notices."
    importer = staticmethod(import_contracts)
