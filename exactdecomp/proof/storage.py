"""A result's claims and certificate to and from JSON data. The format is in docs/proofs.md."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, TypeVar, get_args

from exactdecomp.model.errors import InputError
from exactdecomp.model.limits import MAX_NESTING
from exactdecomp.model.linear import Vector
from exactdecomp.model.numbers import format_number, parse_number
from exactdecomp.model.problem import Problem
from exactdecomp.proof.certificate import Branch, Certificate, Leaf, Part, Proof
from exactdecomp.proof.result import RelaxationResult, Result, Status

FORMAT_VERSION = 1
RESAVE = "Save the result again with --format json."

T = TypeVar("T")
_KINDS: dict[type, str] = {list: "a list", str: "a name", Mapping: "a JSON object"}


def result_data(result: Result) -> dict[str, Any]:
    """The keys that all solver results share, with numbers as strings."""
    data: dict[str, Any] = {
        "format_version": FORMAT_VERSION,
        "status": result.status,
        "objective": _optional(format_number, result.objective),
        "x": _optional(_vector_data, result.x),
        "duals": _optional(_vector_data, result.duals),
        "bound": _optional(format_number, result.bound),
    }
    if isinstance(result, RelaxationResult):
        data["dual_bound"] = _optional(format_number, result.dual_bound)
        data["multipliers"] = _optional(_vector_data, result.multipliers)
    data["certificate"] = _certificate_data(result.certificate)
    data["notes"] = [*result.problem.notes, *result.notes]
    return data


def _optional(convert: Callable[..., T], value: Any, *context: Any) -> T | None:
    return None if value is None else convert(value, *context)


def _vector_data(vector: Vector) -> dict[str, str]:
    return {name: format_number(value) for name, value in vector.items()}


def _certificate_data(certificate: Certificate) -> dict[str, Any]:
    data: dict[str, Any] = {}
    if certificate.proof:
        data["proof"] = [_node_data(node) for node in certificate.proof]
    if certificate.ray is not None:
        data["ray"] = _vector_data(certificate.ray)
    if certificate.relaxation is not None:
        data["relaxation"] = _node_data(certificate.relaxation)
    return data


def _node_data(node: Branch | Leaf) -> dict[str, Any]:
    if isinstance(node, Branch):
        return {"branch": node.variable, "at": format_number(node.at)}
    data: dict[str, Any] = {"farkas" if node.infeasible else "weights": _vector_data(node.weights)}
    if node.parts:
        data["parts"] = [
            {"variables": list(part.variables), "proof": [_node_data(n) for n in part.proof]}
            for part in node.parts
        ]
    return data


def result_from_data(data: Any, problem: Problem) -> Result:
    """The claims in JSON data, not yet verified. Keys that claim nothing are ignored."""
    data = _expect(data, Mapping, "the result")
    version = data.get("format_version")
    if type(version) is not int or version < 1:
        raise _malformed("format_version", "1")
    if version > FORMAT_VERSION:
        raise InputError("the result is in a newer format", "Upgrade exactdecomp to read it.")
    if data.get("status") not in get_args(Status):
        raise _malformed("status", "one of " + ", ".join(get_args(Status)))
    return RelaxationResult(
        problem=problem,
        status=data["status"],
        objective=_optional(_number, data.get("objective"), "objective"),
        x=_optional(_vector, data.get("x"), "x"),
        duals=_optional(_vector, data.get("duals"), "duals"),
        bound=_optional(_number, data.get("bound"), "bound"),
        dual_bound=_optional(_number, data.get("dual_bound"), "dual_bound"),
        multipliers=_optional(_vector, data.get("multipliers"), "multipliers"),
        certificate=_optional(_certificate, data.get("certificate")) or Certificate(),
    )


def _certificate(data: Any) -> Certificate:
    data = _expect(data, Mapping, "certificate")
    return Certificate(
        proof=_proof(data.get("proof", []), "certificate.proof", 0),
        ray=_optional(_vector, data.get("ray"), "certificate.ray"),
        relaxation=_optional(_leaf, data.get("relaxation"), "certificate.relaxation", 0),
    )


def _proof(data: Any, path: str, depth: int) -> Proof:
    if depth > MAX_NESTING:
        raise _malformed("certificate", f"nested at most {MAX_NESTING} deep")
    return tuple(
        _branch(node, f"{path}[{i}]")
        if isinstance(node, Mapping) and "branch" in node
        else _leaf(node, f"{path}[{i}]", depth)
        for i, node in enumerate(_expect(data, list, path))
    )


def _branch(data: Mapping[str, Any], path: str) -> Branch:
    at = _number(data.get("at"), f"{path}.at")
    if at.denominator != 1:
        raise _malformed(f"{path}.at", "an integer")
    return Branch(_expect(data["branch"], str, f"{path}.branch"), at.numerator)


def _leaf(data: Any, path: str, depth: int) -> Leaf:
    data = _expect(data, Mapping, path)
    key = "farkas" if "farkas" in data else "weights"
    parts = _expect(data.get("parts", []), list, f"{path}.parts")
    return Leaf(
        _vector(data.get(key), f"{path}.{key}"),
        infeasible=key == "farkas",
        parts=tuple(_part(part, f"{path}.parts[{i}]", depth) for i, part in enumerate(parts)),
    )


def _part(data: Any, path: str, depth: int) -> Part:
    data = _expect(data, Mapping, path)
    names = _expect(data.get("variables"), list, f"{path}.variables")
    return Part(
        tuple(_expect(name, str, f"each of {path}.variables") for name in names),
        _proof(data.get("proof"), f"{path}.proof", depth + 1),
    )


def _vector(data: Any, path: str) -> Vector:
    entries = _expect(data, Mapping, path).items()
    return {_expect(name, str, path): _number(value, f"{path}.{name}") for name, value in entries}


def _number(data: Any, path: str) -> Fraction:
    if not isinstance(data, str):
        raise _malformed(path, 'a number in quotes, such as "-112/17"')
    try:
        return parse_number(data)
    except InputError as error:
        raise InputError(f"{path}: {error.cause}", error.remedy) from None


def _expect(data: Any, kind: type, path: str) -> Any:
    if not isinstance(data, kind):
        raise _malformed(path, _KINDS[kind])
    return data


def _malformed(path: str, expected: str) -> InputError:
    return InputError(f"malformed result: {path} must be {expected}", RESAVE)
