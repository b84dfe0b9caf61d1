Model status
Optimal

# Primal solution values
Feasible
Objective 3
# Columns 2
a 1.5
b 0
# Rows 1
limit 1.5

# Dual solution values
Feasible
# Columns 2
a 0
b -1
# Rows 1
limit 2
