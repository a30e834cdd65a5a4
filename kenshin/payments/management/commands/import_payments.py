from kenshin.common.imports import ImportCommand
from kenshin.payments.imports import import_payments


class Command(ImportCommand):
    help = "Import Zengin debit results, deposit statements, convenience-store results or payments.csv."
    importer = staticmethod(import_payments)
