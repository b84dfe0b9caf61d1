c Problem:    
c Rows:       1
c Columns:    2
c Non-zeros:  2
c Status:     INTEGER OPTIMAL
c Objective:  obj = 2.5 (MAXimum)
c
s mip 1 2 o 2.5
i 1 1.5
j 1 1
j 2 0.5
e o f
