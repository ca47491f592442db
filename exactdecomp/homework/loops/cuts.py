"""Judges a cut: whether it is valid, and whether it is tight where it should be."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from exactdecomp.homework.findings import Finding, Spot, show, show_linear, show_point
from exactdecomp.homework.key import Key, slack_of
from exactdecomp.homework.loops.methods import (
    Benders,
    CutForms,
    Excess,
    Lagrangian,
    Method,
    greatest,
)
from exactdecomp.homework.reading.names import symbol_of
from exactdecomp.homework.reading.relations import ESTIMATES
from exactdecomp.homework.reading.statements import Inequality
from exactdecomp.homework.regions import Condition, Form, Region, fit_at
from exactdecomp.homework.written import EXACT, OFF, ROUNDED, Written
from exactdecomp.model.dual import with_explicit_rows
from exactdecomp.model.errors import InputError
from exactdecomp.model.linear import Vector, without_zeros
from exactdecomp.model.numbers import ONE, ZERO


class Convention(NamedTuple):
    """How a student's run is written.

    `value` is -1 if a max was turned into a min. With `prices`, multipliers are signed as shadow
    prices. `slope` is -1 for the subgradient of a max's own φ. With `swaps`, θ stands for the whole
    value and z for the recourse. With `snaps`, a rounded point stands for the master's exact one.
    """

    value: int = 1
    prices: bool = False
    slope: int = 1
    swaps: bool = False
    snaps: bool = False

    def is_recourse(self, letter: str, method: Method) -> bool:
        if letter in ("q", "φ", "ψ", "") or not isinstance(method, Benders):
            return False
        return (letter in "θηα") != self.swaps

    def factor(self, method: Method, name: str) -> int:
        """What a coordinate is multiplied by to give the number written."""
        if not (self.prices and isinstance(method, Lagrangian)):
            return 1
        return -method.problem.sign * method.sides[method.names.index(name)].sign * self.value

    def shown(self, method: Method, point: Vector) -> str:
        return show_point({name: v * self.factor(method, name) for name, v in point.items()})


class Cut(NamedTuple):
    """q against `form` or, for feasibility, form <= 0. A `block`'s cut bounds only its share."""

    form: Form
    is_feasibility: bool = False
    block: int | None = None

    def __str__(self) -> str:
        """The same for all multiples of a cut."""
        form = self.form
        if self.is_feasibility:
            form = form.times(1 / abs(next(filter(None, form.coefficients.values()), ONE)))
        start = "0" if self.is_feasibility else f"q{self.block or ''}"
        return f"{start}: {show_linear(dict(sorted(form.coefficients.items())), form.constant)}"


@dataclass(frozen=True)
class TypedCut:
    """A cut as written, and how to write another one in the same way.

    The written terms are `weight` times those of the estimate minus the form, less `base`.
    """

    statement: Inequality
    method: Method
    convention: Convention
    cut: Cut
    estimate: str
    weight: Fraction
    base: Form
    coordinates: dict[str, str]

    @property
    def is_reversed(self) -> bool:
        relation = self.statement.relation
        way = (1 if relation == ">=" else -1) * (1 if self.weight > 0 else -1)
        return not self.cut.is_feasibility and relation != "=" and way != self.method.side

    def conditions(self, forms: CutForms) -> list[Condition]:
        """That the solution gives the coefficients that were written."""
        terms = {own: self.statement.terms[name] for name, own in self.coordinates.items()}
        constant = forms.constant.plus(Form({}, -self.base.constant)).times(self.weight)
        found = [Condition("the constant", constant, self.statement.rhs)]
        for name, slope in forms.slopes.items():
            form = slope.plus(Form({}, -self.base.coefficients.get(name, ZERO)))
            form = form.times(-self.weight * self.convention.factor(self.method, name))
            found.append(Condition(f"the term of {name}", form, terms.get(name, Written())))
        return found

    def rewritten(self, form: Form) -> str:
        """Another optimality cut, in the student's names and convention."""
        method, value = self.method, self.convention.value
        own = form.plus(self.base.times(-1)).times(value)
        spelt = {coordinate: name for name, coordinate in self.coordinates.items()}
        slopes = {
            spelt.get(n, n): own.coefficients.get(n, ZERO) * self.convention.factor(method, n)
            for n in method.names
        }
        relation = ">=" if method.side * value > 0 else "<="
        return f"{self.estimate or 'q'} {relation} {show_linear(slopes, own.constant)}"


def typed_cut(statement: Inequality, method: Method, convention: Convention) -> TypedCut:
    """Raises InputError for names that are neither the estimate nor the point's."""
    coordinates = {n: own for n in statement.terms if (own := method.coordinate(n))}
    others = [n for n, term in statement.terms.items() if n not in coordinates and term.value]
    symbol = symbol_of(others[0] if others else "")
    letter, block = symbol.letter, symbol.index
    is_doubled = len(set(coordinates.values())) < len(coordinates)
    if (
        is_doubled
        or len(others) > 1
        or (others and (letter not in ESTIMATES or others[0] in method.problem.variable_names))
    ):
        raise InputError(f"A cut is written in q and {', '.join(method.names[:12])} only.")
    if block is not None and not 0 < block <= len(method.blocks):
        raise InputError(f"There are {len(method.blocks)} blocks, so there is no {others[0]}.")
    if others:
        weight = statement.terms[others[0]].value * convention.value
    else:
        weight = -ONE if statement.relation == "<=" else ONE
    is_recourse = block is None and convention.is_recourse(letter, method)
    base = method.base if is_recourse else Form({})
    slopes = {
        own: -statement.terms[name].value * convention.factor(method, own) / weight
        for name, own in coordinates.items()
    }
    form = Form(without_zeros(slopes), statement.rhs.value / weight).plus(base)
    method = method if block is None else method.of_block(block)
    estimate = others[0] if others else ""
    return TypedCut(
        statement,
        method,
        convention,
        Cut(form, not others, block),
        estimate,
        weight,
        base,
        coordinates,
    )


class Setting(NamedTuple):
    """Where a cut stands. If `is_demanded`, it is the cut of `point` and must be tight there.

    `solution` is the student's own x̄, u or ray there, if it was wrong, named by `origin`.
    """

    point: Vector | None = None
    is_demanded: bool = False
    solution: Vector | None = None
    origin: str = ""


def judge_cut(typed: TypedCut, setting: Setting) -> tuple[Finding, Cut]:
    """The finding, and the cut that a master should go on with: the exact one for a rounded one."""
    spot = Spot(typed.statement.line, "cut")
    judge = _feasibility_cut if typed.cut.is_feasibility else _optimality_cut
    finding, form = judge(spot, typed, setting)
    if finding.verdict == "wrong" and setting.solution is not None:
        method = typed.method
        is_ray = typed.cut.is_feasibility
        forms = method.ray_forms if is_ray and isinstance(method, Benders) else method.forms
        if fit_at(typed.conditions(forms), setting.solution) != OFF:
            finding = spot.follows(setting.origin, finding.evidence)
    cut = typed.cut._replace(form=form)
    point = setting.point
    is_own = point is not None and is_tight(cut._replace(block=None), typed.method, point)
    is_complete = is_own or not finding.passed or _touches(cut, typed.method)
    is_complete = is_complete or (not cut.is_feasibility and _is_given(typed))
    return replace(finding, covers=(str(cut),), complete=is_complete), cut


def _touches(cut: Cut, method: Method) -> bool:
    """Whether a valid cut says anything: a slack enough one is valid for every problem."""
    if not cut.is_feasibility:
        return method.excess(cut.form).amount == 0
    is_benders = isinstance(method, Benders)
    breach = (
        greatest(method.key.relaxed, cut.form, method.names)
        if is_benders
        else method.breach(cut.form)
    )
    return breach.amount is None or breach.amount >= 0 or breach.point is None


def is_tight(cut: Cut, method: Method, point: Vector) -> bool:
    """For a feasibility cut: whether it cuts the point off."""
    if cut.is_feasibility:
        return cut.form.at(point) > 0
    return cut.form.at(point) == (
        method if cut.block is None else method.of_block(cut.block)
    ).value(point)


def _optimality_cut(spot: Spot, typed: TypedCut, setting: Setting) -> tuple[Finding, Form]:
    method, form, point = typed.method, typed.cut.form, setting.point
    if typed.is_reversed:
        way = "below" if method.side * typed.convention.value > 0 else "above"
        says = f"The inequality points the wrong way: a cut bounds {typed.estimate} from {way}."
        return spot.wrong(says), form
    excess = method.excess(form)
    value = None if point is None else method.value(point)
    if excess.is_valid and point is not None and value is not None and form.at(point) == value:
        says = f"This cut is valid, and tight at {_at(typed, point)}"
        if not _is_weakened(typed, point):
            return spot.right(EXACT, f"{says}."), form
        if exact := _rounded(typed, method.forms, [method.tight_solutions(point)]):
            return spot.right(ROUNDED, f"{says}.", f"it is {typed.rewritten(exact)}"), exact
        says += ", but weaker than the cut that the subproblem gives."
        evidence = _diagnosis(typed, point)
        return spot.wrong(says, evidence) if setting.is_demanded else spot.right(
            EXACT, says, evidence=evidence
        ), form
    is_strict = setting.is_demanded and value is not None
    if excess.amount != 0 or is_strict:
        points = [point] if is_strict else [point, excess.point]
        regions = [method.tight_solutions(near) for near in points if near is not None]
        regions += [] if is_strict or excess.is_valid else [method.all_solutions()]
        if exact := _rounded(typed, method.forms, regions):
            return spot.right(
                ROUNDED, "This cut is valid.", f"it is {typed.rewritten(exact)}"
            ), exact
    if not excess.is_valid:
        return spot.wrong("This cut is not valid.", _why_invalid(typed, excess, point)), form
    return _slack_cut(spot, typed, setting, excess), form


def _is_weakened(typed: TypedCut, point: Vector) -> bool:
    """At the edge of its domain, such as u = 0, a cut stays tight with too steep a slope."""
    method, form = typed.method, typed.cut.form
    region = method.tight_solutions(point)
    if (
        region is not None
        and region.known is not None
        and _same(method.forms.at(region.known), form)
    ):
        return False
    if isinstance(method, Lagrangian):
        return not method.excess(form, free=True).is_valid
    # A cut that only holds for integer y is a strengthened one.
    gap = form.plus(method.key.objective.times(-1)).times(method.side)
    if region is None or not greatest(method.key.relaxed, gap, method.names).is_valid:
        return False
    found = (
        region.match(t.conditions(method.forms)) for t in (typed, replace(typed, base=method.base))
    )
    return not any(match and match.fit == EXACT for match in found)


def _same(first: Form, second: Form) -> bool:
    return first.plus(second.times(-1)) == Form({})


def _rounded(typed: TypedCut, forms: CutForms, regions: Sequence[Region | None]) -> Form | None:
    conditions = typed.conditions(forms)
    if all(condition.written.places is None for condition in conditions):
        return None
    for region in filter(None, regions):
        if match := region.match(conditions):
            return forms.at(match.point) if match.fit == ROUNDED else None
    return None


def _slack_cut(spot: Spot, typed: TypedCut, setting: Setting, excess: Excess) -> Finding:
    """A valid cut that is not tight at the current point, or that has none."""
    method, form, point = typed.method, typed.cut.form, setting.point
    value = None if point is None else method.value(point)
    touches = excess.amount == 0 and excess.point is not None
    where = f"It is tight at {_at(typed, excess.point)}." if touches and excess.point else ""
    if point is not None and value is not None:
        says = f"This cut is valid, but not tight at {_at(typed, point)}."
        evidence = _gap(typed, point, value)
        if touches and not setting.is_demanded:
            return spot.right(EXACT, says, evidence=f"{evidence} {where}")
        if any(form.coefficients.values()) or setting.is_demanded:
            return spot.wrong(says, f"{evidence} {_diagnosis(typed, point)}")
    is_bound = not any(form.plus(typed.base.times(-1)).coefficients.values())
    if touches and excess.point and not is_bound and _is_too_steep(typed, excess.point):
        says = "This cut is valid, but weaker than any that a subproblem gives."
        return spot.wrong(says, _diagnosis(typed, excess.point))
    if touches or point is not None:
        return spot.right(EXACT, "This cut is valid.", evidence=where)
    if is_bound:
        return Spot(spot.line, "other").right(EXACT, f"This is a valid bound on {typed.estimate}.")
    if _is_given(typed):
        return spot.right(EXACT, "This cut is valid, but not tight anywhere.")
    says = "This cut is valid, but not tight anywhere, and no solution of a subproblem gives it."
    return spot.wrong(says, _diagnosis(typed, excess.point) if excess.point else "")


def _is_too_steep(typed: TypedCut, point: Vector) -> bool:
    """Whether a cut that is tight at the point is neither the point's own nor one rounded."""
    method = typed.method
    regions = [method.tight_solutions(point)]
    return _is_weakened(typed, point) and not _rounded(typed, method.forms, regions)


def _is_given(typed: TypedCut) -> bool:
    """Whether a point of X or a dual vertex gives the cut. Most slips fit some inner dual point."""
    method = typed.method
    conditions = typed.conditions(method.forms)
    if isinstance(method, Benders) and method.corners:
        return any(fit_at(conditions, vertex) != OFF for vertex in method.corners.vertices)
    return method.all_solutions().match(conditions) is not None


def _is_idle(typed: TypedCut) -> bool:
    """Whether a valid Benders feasibility cut touches nothing, and is no extreme ray's or bound."""
    method, cut, statement = typed.method, typed.cut, typed.statement
    is_rounded = any(n.places is not None for n in (statement.rhs, *statement.terms.values()))
    if not isinstance(method, Benders) or is_rounded or _touches(cut, method) or not method.corners:
        return False
    forms = [method.ray_forms.at(ray) for ray in method.corners.rays]
    forms += [slack_of(row).times(-1) for row in with_explicit_rows(method.domain).rows]
    forms += [Form.of(name).times(-1) for name in method.names]
    return str(cut) not in {str(cut._replace(form=form)) for form in forms}


def _at(typed: TypedCut, point: Vector) -> str:
    return typed.convention.shown(typed.method, point)


def _gap(typed: TypedCut, point: Vector, value: Fraction) -> str:
    base, sign = typed.base.at(point), typed.convention.value
    name = "the recourse" if typed.base != Form({}) else typed.method.symbol
    gives, true = (show(sign * (v - base)) for v in (typed.cut.form.at(point), value))
    return f"At {_at(typed, point)} it gives {gives}, whereas {name} is {true}."


def _why_invalid(typed: TypedCut, excess: Excess, current: Vector | None) -> str:
    method, point = typed.method, excess.point
    value = None if point is None else method.value(point)
    if point is None or value is None:
        shown = f"Far enough out, it cuts into {method.symbol}."
    else:
        shown = _gap(typed, point, value)
    nearest = point if current is None else current
    return shown if nearest is None else f"{shown} {_diagnosis(typed, nearest)}".strip()


def _nearest(region: Region, conditions: list[Condition]) -> Vector:
    """The solution whose cut agrees with the most of the written slopes, or else the constant."""
    orders = ([*conditions[1:], conditions[0]], conditions)
    _, solution = min(map(region.misfits, orders), key=lambda found: len(found[0]))
    return solution or next((match.point for match in [region.match([])] if match), {})


def cut_meant(typed: TypedCut, point: Vector | None) -> Cut | None:
    """The point's true cut that a wrong one is nearest to."""
    method = typed.method
    if point is None:
        return None
    if region := method.tight_solutions(point):
        solution = _nearest(region, typed.conditions(method.forms))
        return Cut(method.forms.at(solution), block=typed.cut.block)
    if isinstance(method, Benders) and method.subproblem(point).result.status == "infeasible":
        ray = _nearest(method.subproblem(point).farkas, typed.conditions(method.ray_forms))
        return Cut(method.ray_forms.at(ray), is_feasibility=True)
    return None


def _diagnosis(typed: TypedCut, point: Vector) -> str:
    """The true cut of the point that agrees most with the student's, and where the two differ."""
    method = typed.method
    region = method.tight_solutions(point)
    if region is None:
        return ""
    conditions = typed.conditions(method.forms)
    solution = _nearest(region, conditions)
    true, own = method.forms.at(solution), typed.cut.form
    terms = [c.label for c in conditions if fit_at([c], solution) == OFF]
    text = f"The cut of {_at(typed, point)} is {typed.rewritten(true)}"
    text += f": yours differs in {' and '.join(terms[:4])}." if terms else "."
    missing = true.plus(own.times(-1))
    if terms == ["the constant"] and not typed.statement.rhs.value:
        return f"{text} The constant was dropped."
    if missing.coefficients and missing.coefficients == without_zeros(method.base.coefficients):
        part = (
            "master's own costs were"
            if isinstance(method, Benders)
            else "right-hand side of the relaxed row was"
        )
        return f"{text} The {part} dropped."
    if isinstance(method, Benders) and terms == ["the constant"]:
        bounds = (limit.row for limit in method.subproblem(point).limits if limit.is_bound)
        if missing.constant == sum(row.rhs * solution[row.name] for row in bounds):
            return f"{text} The duals of the bounds were forgotten."
    return text


def _feasibility_cut(spot: Spot, typed: TypedCut, setting: Setting) -> tuple[Finding, Form]:
    method, form, point = typed.method, typed.cut.form, setting.point
    excess = method.breach(form)
    is_outside = point is not None and method.value(point) is None
    if excess.is_valid and point is not None and is_outside and form.at(point) > 0:
        return spot.right(EXACT, f"This cut is valid, and cuts off {_at(typed, point)}."), form
    if excess.is_valid and not (is_outside and setting.is_demanded):
        if _is_idle(typed):
            says = "This cut is valid, but not tight anywhere, and no ray of a subproblem gives it."
            return spot.wrong(says, "It leaves room to spare at every feasible point."), form
        return spot.right(
            EXACT, "This cut is valid.", evidence="It cuts off no feasible point."
        ), form
    evidence = ""
    if isinstance(method, Benders):
        rays = method.subproblem(point or dict.fromkeys(method.names, ZERO)).farkas
        rays = rays if is_outside else replace(rays, positive=None)
        if exact := _rounded(typed, method.ray_forms, [rays]):
            return spot.right(ROUNDED, "This cut is valid.", f"it is {_as_row(exact)}"), exact
        if is_outside and (ray := rays.match([])):
            evidence = f" One that does is {_as_row(method.ray_forms.at(ray.point))}."
    if excess.is_valid and point is not None:
        says = f"This cut is valid, but does not cut off {_at(typed, point)}."
        return spot.wrong(says, evidence.strip()), form
    where = (
        f"It cuts off {_at(typed, excess.point)}, where {method.symbol} is finite."
        if excess.point and form.at(excess.point) > 0
        else ""
    )
    return spot.wrong(
        "This cut is not valid.", where + evidence.replace("One that does", "A right one")
    ), form


def _as_row(form: Form) -> str:
    form = form.times(1 / abs(next(filter(None, form.coefficients.values()), ONE)))
    return f"{show_linear(form.coefficients)} <= {show(-form.constant)}"


def judge_inequality(key: Key, statement: Inequality) -> Finding:
    """A cut in the problem's own variables, such as Gomory's: it must keep every feasible point."""
    spot = Spot(statement.line, "cut")
    form = Form({n: term.value for n, term in statement.terms.items()}, -statement.rhs.value)
    sides = [form.times(way) for way in {"<=": (1,), ">=": (-1,)}.get(statement.relation, (1, -1))]
    for side in sides:
        excess = greatest(key, side, key.problem.variable_names)
        if not excess.is_valid:
            return spot.wrong(
                "This cut is not valid.", f"It cuts off {show_point(excess.point or {})}."
            )
    finding = spot.right(EXACT, "This cut is valid.", evidence="It cuts off no feasible point.")
    # One that the LP relaxation already implies cuts nothing off.
    slack = (greatest(key.relaxed, side, ()).is_valid for side in sides)
    return replace(finding, complete=not all(slack))
