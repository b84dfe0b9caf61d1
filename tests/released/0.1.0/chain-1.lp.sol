c Problem:    
c Rows:       10
c Columns:    10
c Non-zeros:  19
c Status:     INTEGER OPTIMAL
c Objective:  objective = 12 (MAXimum)
c
s mip 10 10 o 12
i 1 0
i 2 -1
i 3 5
i 4 0
i 5 0
i 6 0
i 7 30
i 8 0
i 9 0
i 10 0.861674
j 1 7
j 2 5
j 3 7
j 4 7
j 5 2
j 6 5
j 7 5
j 8 5
j 9 0
j 10 0.861674
e o f
