"""Chooses how to plan a batch, and keeps the best answer of the ways that it tries."""

from dataclasses import replace
from time import monotonic

from runway_seq.domain.inputs.arrivals import Batch
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.limits import MAX_LISTED_LANDINGS
from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.results.plan import OnProgress, Plan, Progress
from runway_seq.mvtsp.exact.construct import transport_bound
from runway_seq.mvtsp.tour import Tour
from runway_seq.mvtsp.watch import Watch
from runway_seq.planning.batches import rules, sequenced
from runway_seq.planning.batches.answer import Answer, checked_plan, no_plan, timed
from runway_seq.planning.batches.bounds import bound_under_rules
from runway_seq.planning.batches.closures import between_closures
from runway_seq.planning.batches.fcfs import first_come
from runway_seq.planning.batches.model import BatchModel, build_model
from runway_seq.planning.batches.tours import approximate_orders, best_queue, optimal_orders

# Under timed rules the tours only give a bound and a first plan, so they get little of the time.
_TOURS_SHARE = 0.1
_CLOSURES_SHARE = 0.6
# Listing and checking a landing, in the plan and in the baseline, takes about this long.
_LISTING_S = 30e-6
_TOO_MANY_STATES = (
    "wakes reach past their neighbours in too many ways to search them all, so the plan may not "
    "be the best; the bound is true, but may be out of reach"
)


def plan_batch(
    batch: Batch,
    scenario: Scenario,
    *,
    on_progress: OnProgress | None = None,
    threads: int | None = None,
) -> Plan:
    """The time limit, Ctrl-C and `on_progress` returning True all give the best plan so far."""
    began, model = monotonic(), build_model(batch, scenario)
    rules.refuse_unplannable(model)
    if reason := rules.why_infeasible(model):
        return no_plan(model, reason, proved=True)
    planner = _Planner(model, began, on_progress, threads)
    if rules.timed_rules(model):
        planner.under_timed_rules()
    else:
        planner.by_tours()
    return planner.plan()


class _Planner:
    def __init__(
        self, model: BatchModel, began: float, on_progress: OnProgress | None, threads: int | None
    ) -> None:
        self.model, self.on_progress, self.threads = model, on_progress, threads
        self.method, self.cap_s = model.scenario.method, model.scenario.max_delay_s
        self.began, self.limit_s = began, model.scenario.time_limit_for(flights=0)
        listing_s = _LISTING_S * model.aircraft if model.aircraft <= MAX_LISTED_LANDINGS else 0
        search_s = max(self.limit_s - listing_s, self.limit_s / 2) - (monotonic() - began)
        self.watch = Watch(search_s, self._report_tours)
        self.baseline: Answer | None = None
        self.best: Answer | None = None
        self.bound_s = 0
        self.reason = "the search was stopped before it had a plan"
        self.infeasible = self.is_relaxed = False
        self.setup_s = 0.0

    def by_tours(self) -> None:
        model = self.model
        if queued := first_come(model):
            self.baseline = timed(model, queued)
        if self.method == "optimal":
            orders, self.bound_s, self.is_relaxed = optimal_orders(model, self.watch)
            self.best = timed(model, orders)
        elif self.method == "approx":
            with self.watch.share():
                orders, self.bound_s, _ = approximate_orders(model, self.watch)
                self.best = timed(model, orders)
        else:
            self.bound_s = transport_bound(model.routing)
            self.reason = Message(
                "first come, first served leaves a runway idle; use ", Remedy("method", "optimal")
            )
        if self.method != "approx":
            self._offer(self.baseline)

    def under_timed_rules(self) -> None:
        model, watch = self.model, self.watch
        queued = sequenced.sequence(model, "fcfs", self.limit_s)
        self.setup_s = monotonic() - self.began
        self.best = self.baseline = sequenced.answer_of(model, queued.landings)
        if self.method == "fcfs":
            self.bound_s = transport_bound(model.routing)
            self.reason = queued.reason or ""
            return
        orders = None
        with watch.share(_TOURS_SHARE):
            orders, self.bound_s, _ = optimal_orders(model, watch)
        if orders and self._can_go_on():
            self._offer(sequenced.retimed(model, orders))
        if any(runway.closures for runway in model.airport.runways) and self._can_go_on():
            with watch.share(_CLOSURES_SHARE):
                self._between_closures()
        if self._can_go_on():
            with watch.share(_TOURS_SHARE):
                self.bound_s = bound_under_rules(model, self.bound_s, watch)
        queue = None
        if model.scenario.max_shift is None and self._can_go_on():  # a shift counts from the file
            with watch.share(_TOURS_SHARE):
                queue = best_queue(model, watch)
                dealt = sequenced.sequence(model, "fcfs", self.limit_s, queue)
                self._offer(sequenced.answer_of(model, dealt.landings))
        if self._can_go_on():
            self._sequence(queue)

    def _can_go_on(self) -> bool:
        """Work aircraft by aircraft cannot be cut short, and takes as long as the baseline did."""
        is_proved = self.best is not None and self.best.value_s == self.bound_s
        return not is_proved and self.watch.left_s > self.setup_s

    def _between_closures(self) -> None:
        below_s = self.best.value_s if self.best else (self.cap_s or 0) + 1
        for found in between_closures(self.model, self.bound_s, below_s, self.watch):
            if isinstance(found, int):
                self.bound_s = found
            else:
                self._offer(sequenced.retimed(self.model, found))

    def _sequence(self, queue: Tour | None = None) -> None:
        def report(progress: Progress) -> bool | None:
            meets_bound = progress.value is not None and progress.value <= self.bound_s
            return self._report(progress) or meets_bound

        left_s = self.watch.left_s
        plan = sequenced.sequence(self.model, "optimal", left_s, queue, report, self.threads)
        self._offer(sequenced.answer_of(self.model, plan.landings))
        self.reason, self.infeasible = plan.reason or self.reason, plan.status == "infeasible"
        if not self.infeasible:
            self.bound_s = max(self.bound_s, int(plan.bound or 0))

    def _offer(self, answer: Answer | None) -> None:
        if answer and (not self.best or answer.value_s < self.best.value_s):
            self.best = answer

    def _report_tours(self, value_s: int | None, bound_s: int | None) -> bool | None:
        if rules.timed_rules(self.model):
            value_s = None  # the tours do not keep the timed rules
        return self._report(Progress("searching", 0, 0, value_s, bound_s))

    def _report(self, progress: Progress) -> bool | None:
        if not self.on_progress:
            return None
        values_s = [v for v in (progress.value, self.best and self.best.value_s) if v is not None]
        return self.on_progress(
            Progress(
                progress.stage,
                monotonic() - self.began,
                self.limit_s,
                min(values_s, default=None),
                max(progress.bound or 0, self.bound_s),
            )
        )

    def plan(self) -> Plan:
        best, baseline, cap_s = self.best, self.baseline, self.cap_s
        if self.infeasible:
            return no_plan(self.model, self.reason, proved=True)
        if cap_s is not None:
            if baseline and baseline.value_s > cap_s:
                baseline = None
            if self.bound_s > cap_s or (best and best.value_s > cap_s):
                return no_plan(self.model, self._why_too_late(), proved=self.bound_s > cap_s)
        if best is None:
            return no_plan(self.model, self.reason, proved=False)
        plan = checked_plan(self.model, best, self.bound_s, baseline)
        if self.is_relaxed and plan.status != "optimal":
            return replace(plan, warnings=(*plan.warnings, _TOO_MANY_STATES))
        return plan

    def _why_too_late(self) -> str:
        """Every aircraft is due at 0, so the largest delay is the makespan."""
        cap = Message(Mention("max_delay_s", by_key=True), f" is {self.cap_s} s, but ")
        if self.best is None:
            return Message(cap, f"the last aircraft cannot land before {self.bound_s} s")
        value_s = self.best.value_s
        if value_s == self.bound_s:
            why = f"the batch takes longer: the smallest cap that works is {value_s} s"
        else:
            why = f"the plan found takes {value_s} s, and none takes under {self.bound_s} s"
        return Message(cap, why, offers=[Remedy("max_delay_s", value_s)])
