"""The path for large problems: floating point suggests a basis, exact arithmetic has the last word.

engine       the restartable problem, in the user's names
strategy     which LPs are solved, and how a suggestion is checked and repaired
simplex      the exact revised simplex, which ends every solve
vertex       the exact values and prices of one basis
system       exact linear equations, by `elimination` or by `lifting`
program      the problem in integers, and its bases
floating     the problem in floats, after `scaling`, as an advisor sees it
highs        the advisor with the extra `fast`; without it, `float_simplex` on `float_basis`
"""
