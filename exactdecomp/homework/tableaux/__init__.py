"""Judges of tableaux and pivots.

A tableau is right if it is the problem's own equations solved for some basis. So `systems` lists
the ways to write those equations, `layouts` and `fitting` find the way, basis and convention that
a typed tableau is nearest to, `moves` says whether a change of basis is legal, and `sequence`
gives the verdicts.
"""
