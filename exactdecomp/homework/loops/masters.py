"""The master problem of the cuts that a student has written so far."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from exactdecomp.homework.final.vectors import Miss, Reading, Slot, VectorJudge
from exactdecomp.homework.findings import Finding, Spot, show, show_point
from exactdecomp.homework.key import Key
from exactdecomp.homework.loops.cuts import Convention, Cut
from exactdecomp.homework.loops.methods import Lagrangian, Method
from exactdecomp.homework.reading.names import Names
from exactdecomp.homework.reading.statements import Values
from exactdecomp.homework.regions import Form, with_rows
from exactdecomp.homework.written import EXACT
from exactdecomp.model.linear import Vector
from exactdecomp.model.numbers import ONE, ZERO
from exactdecomp.model.parts import Variable

# No reader gives a variable this name.
ESTIMATE = "q "


def master_of(method: Method, cuts: Sequence[Cut]) -> Key:
    rows = []
    for cut in cuts:
        estimate = Form({} if cut.is_feasibility else {f"{ESTIMATE}{cut.block or ''}": -ONE})
        form = cut.form.plus(estimate)
        rows.append(
            (form if cut.is_feasibility else form.times(method.side)).row("cut", None, ZERO)
        )
    shares = [f"{ESTIMATE}{k + 1}" for k in range(len(method.blocks)) if any(c.block for c in cuts)]
    if shares:
        total = method.base.plus(Form({ESTIMATE: -ONE, **dict.fromkeys(shares, ONE)}))
        rows.append(total.row("total", ZERO, ZERO))
    problem = replace(
        method.domain,
        sense="min" if method.side > 0 else "max",
        objective={ESTIMATE: ONE},
        variables=(*method.domain.variables, *(Variable(n, None) for n in (ESTIMATE, *shares))),
    )
    return Key(with_rows(problem, rows), method.key.clock, "the master")


def masters_of(method: Method, cuts: Sequence[Cut]) -> Iterator[Key]:
    """The master itself; also with the origin's cut, which may go unsaid, or LP-relaxed."""
    master = master_of(method, cuts)
    if isinstance(method, Lagrangian) and method.origin is not None:
        yield master_of(method, [*cuts, Cut(method.base)])
    yield master
    if master.problem.has_integers:
        yield Key(master.problem.relaxation(), master.clock, "the master's LP relaxation")


def point_slots(
    statement: Values, method: Method, names: Names, convention: Convention
) -> list[Slot] | None:
    """The coordinates that a statement gives."""
    if statement.name is not None or statement.index is not None:
        own = [method.coordinate(statement.name or f"u{statement.index}")]
    else:
        family = [name for name in names.families.get(statement.symbol, ()) if name in method.names]
        own = list(family if len(family) == len(statement.numbers) else method.names)
    if None in own or len(own) != len(statement.numbers):
        return None
    return [Slot(n, n, Form.of(n).times(convention.factor(method, n))) for n in filter(None, own)]


def master_reading(
    statements: Sequence[Values], method: Method, names: Names, convention: Convention
) -> Reading | None:
    slots = {}
    for statement in statements:
        if statement.topic in ("estimate", "objective"):
            share = statement.index if statement.topic == "estimate" else None
            form = Form.of(f"{ESTIMATE}{share or ''}")
            if (
                statement.topic == "estimate"
                and not share
                and convention.is_recourse(statement.symbol, method)
            ):
                form = form.plus(method.base.times(-1))
            label = f"{statement.symbol or 'q'}{share or ''}"
            found: list[Slot] | None = [Slot("", label, form.times(convention.value))]
        else:
            found = point_slots(statement, method, names, convention)
        if found is None or len(found) != len(statement.numbers):
            return None
        slots[statement] = found
    return Reading(slots)


def judge_master(master: Key, reading: Reading) -> tuple[list[Finding], Vector | None]:
    """The findings, and the optimum meant if all is right. Of an unbounded master, any point will do."""
    result = master.result
    if result.status == "unbounded":
        finite = {s: slots for s, slots in reading.slots.items() if slots[0].name}
        findings = [
            Spot(s.line, "master").right(EXACT, "The master is unbounded.")
            if s.numbers[0].word
            else Spot(s.line, "master").wrong("This is not the master's value.", "It is unbounded.")
            for s in reading.slots
            if s not in finite
        ]
        says = "This point is feasible in the master."
        judge = VectorJudge(
            master.feasible,
            lambda _: "master",
            lambda *_: (says, ""),
            lambda _: ("This point is not feasible in the master.", ""),
        )
        more, _, point = judge.judge([Reading(finite)]) if finite else ([], None, None)
        return more + findings, point
    if master.optimal is None:
        says, evidence = "This is not an optimum of the master.", "It is infeasible."
        return [Spot(s.line, "master").wrong(says, evidence) for s in reading.slots], None

    def blame(miss: Miss) -> tuple[str, str]:
        assert result.x is not None
        optimum = {c.label: c.form.at(miss.witness or result.x) for c in reading.conditions()}
        says = f"With the cuts so far, no optimum of the master has this {miss.labels}."
        return says, f"It has {show_point(optimum)}."

    def praise(statement: Values, point: Vector) -> tuple[str, str]:
        if reading.slots[statement][0].name:
            return f"This is optimal in {master.noun}.", ""
        return f"This is the optimal value of {master.noun}.", ""

    findings, _, point = VectorJudge(master.optimal, lambda _: "master", praise, blame).judge(
        [reading]
    )
    covers = tuple(show(point[name]) for name in point) if point else ()
    return [replace(finding, covers=covers) for finding in findings], point
