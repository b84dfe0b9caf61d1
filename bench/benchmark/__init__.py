"""Times fairc against a hand-written linear model, whole process against whole process."""
