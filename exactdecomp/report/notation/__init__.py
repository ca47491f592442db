"""Mathematics spelled out as plain text, TeX and MathML."""
