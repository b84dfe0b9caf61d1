solution status: optimal solution found
objective value:   3
a   1.5 	(obj:2)
