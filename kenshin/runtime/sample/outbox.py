"""Only the latest bills are announced. The demo's workers mail them once it has started."""

from kenshin.billing.models import Bill
from kenshin.notifications.models import News, Source
from kenshin.runtime.sample.state import Sample

ANNOUNCED = 48


def fill(sample: Sample) -> None:
    latest = Bill.objects.order_by("-billed_on", "-pk").values_list("pk", flat=True)[:ANNOUNCED]
    News.objects.filter(source=Source.BILL).delete()
    News.objects.create(source=Source.BILL, keys=list(latest)[::-1])
