"""How a row of an evaluation came about, as figures and as steps in words. Worked out on demand, never stored."""
