"""Read answers, judge them, diagnose mistakes, grade, and generate exercises."""
