"""What a result carries so that it can be checked without solving anything.

Every bound comes from one idea. Weights on rows give a valid inequality: a positive weight takes
its row as `a·x <= upper`, a negative one as `a·x >= lower`. Adding that inequality to the objective
(negated for a max problem) and minimising the sum over the variables' bounds gives a lower bound.
So weights are the shadow prices of a max problem, and minus those of a min problem.
"""

from dataclasses import dataclass

from exactdecomp.model.linear import Vector


@dataclass(frozen=True, slots=True)
class Branch:
    """Splits on an integer variable: first the case variable <= at, then variable >= at + 1."""

    variable: str
    at: int


@dataclass(frozen=True, slots=True)
class Leaf:
    """Proves a bound, or with `infeasible` that no point is left, from weights by row name.

    An infeasible leaf proves a positive bound on the zero objective. What the weights leave of the
    objective on the variables of a part is bounded by that part's proof, not by variable bounds:
    this is how a Lagrangian bound over integer blocks is proven.
    """

    weights: Vector
    infeasible: bool = False
    parts: tuple["Part", ...] = ()


# A branching tree in preorder. It is flat because trees can be deeper than Python's stack.
Proof = tuple[Branch | Leaf, ...]


@dataclass(frozen=True, slots=True)
class Part:
    """A set of variables and a proof of a bound on their share of the objective."""

    variables: tuple[str, ...]
    proof: Proof


@dataclass(frozen=True)
class Certificate:
    """`proof` bounds the objective or shows infeasibility; `ray` shows unboundedness.

    An LP optimum needs neither, as its `x` and `duals` prove it. `relaxation` proves a result's
    `dual_bound` where `proof` or `duals` prove something else.
    """

    proof: Proof = ()
    ray: Vector | None = None
    relaxation: Leaf | None = None

    @classmethod
    def of_farkas(cls, weights: Vector) -> "Certificate":
        return cls(proof=(Leaf(weights, infeasible=True),))

    @property
    def farkas(self) -> Vector | None:
        """The Farkas vector, where a single sum of rows proves infeasibility."""
        match self.proof:
            case (Leaf(weights, infeasible=True, parts=()),):
                return weights
        return None
