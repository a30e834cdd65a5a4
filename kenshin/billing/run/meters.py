"""The half-hours of a set of contracts, read a batch at a time as they are asked for, so that memory stays bounded."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from kenshin.billing.run._contract_power import Peak, PeakHistory, load_histories, store_histories
from kenshin.metering.half_hours import MeterDays, MeterHalfHours, read_rows
from kenshin.tariffs.rating import Period, Prices
from kenshin.tariffs.rating.periods import District

# About 4 MB.
DAYS_AT_ONCE = 10_000


def is_measured(prices: Prices) -> bool:
    """Whether a bill on this version needs half-hours."""
    return prices.needs.half_hours or prices.size_unit == "demand"


class MeterRequest(NamedTuple):
    """A contract's half-hours from period `first` through `last`, and `with_peaks` those of the periods before."""

    contract_id: int
    supply_point_id: int
    district: District
    supplied_from: date
    first: Period
    last: Period
    with_peaks: bool

    @property
    def days(self) -> MeterDays:
        return MeterDays(self.supply_point_id, start_on=self.first.start_on, end_on=self.last.end_on)

    def covers(self, period: Period) -> bool:
        return self.first.month <= period.month <= self.last.month


class Meter(NamedTuple):
    supply_point_id: int
    half_hours: MeterHalfHours
    history: PeakHistory | None

    def peak(self, *, month: date, end_on: date) -> Peak | None:
        assert self.history is not None
        return self.history.largest(month=month, end_on=end_on, half_hours=self.half_hours)


class Meters:
    """Ask for contracts in the order of their requests, and each batch is read once."""

    def __init__(self, requests: Iterable[MeterRequest]) -> None:
        self.requests = {request.contract_id: request for request in requests}
        self._ids = list(self.requests)
        self._rows: dict[int, bytes] = {}
        self._histories: dict[int, PeakHistory] = {}
        self._last: tuple[int, Meter] | None = None

    def of(self, contract_id: int) -> Meter:
        if self._last is None or self._last[0] != contract_id:
            if contract_id not in self._rows:
                self._read_from(contract_id)
            request = self.requests[contract_id]
            half_hours = MeterHalfHours(request.days, self._rows[contract_id])
            self._last = contract_id, Meter(request.supply_point_id, half_hours, self._histories.get(contract_id))
        return self._last[1]

    def store_peaks(self) -> None:
        """The caller holds the contracts' locks."""
        store_histories(list(self._histories.values()))

    def _read_from(self, contract_id: int) -> None:
        batch, days = [], 0
        for id_ in self._ids[self._ids.index(contract_id) :]:
            batch.append(request := self.requests[id_])
            if (days := days + (request.last.end_on - request.first.start_on).days) >= DAYS_AT_ONCE:
                break
        self._rows.clear()
        rows = read_rows([request.days for request in batch])
        self._rows = {request.contract_id: own for request, own in zip(batch, rows, strict=True)}
        histories = {request.contract_id: _history(request) for request in batch if request.with_peaks}
        load_histories(list(histories.values()))
        self._histories |= histories


def _history(request: MeterRequest) -> PeakHistory:
    return PeakHistory(
        contract_id=request.contract_id,
        supply_point_id=request.supply_point_id,
        district=request.district,
        supplied_from=request.supplied_from,
        first_month=request.first.month,
        read_from=request.first.start_on,
    )
