# Solution for model obj
# Objective value = 3
a 1.5
b 0
