c Problem:    
c Rows:       20
c Columns:    21
c Non-zeros:  47
c Status:     INTEGER OPTIMAL
c Objective:  objective = 478 (MINimum)
c
s mip 20 21 o 478
i 1 0
i 2 5
i 3 0
i 4 -40
i 5 -3
i 6 0
i 7 -47
i 8 0
i 9 -10
i 10 -57
i 11 12
i 12 0
i 13 0
i 14 0
i 15 0
i 16 0
i 17 478
i 18 0
i 19 0
i 20 0.613202
j 1 0
j 2 1
j 3 1
j 4 1
j 5 12
j 6 1
j 7 0
j 8 45
j 9 45
j 10 0
j 11 10
j 12 7
j 13 0
j 14 0
j 15 12
j 16 12
j 17 0
j 18 0
j 19 38
j 20 19
j 21 0.613202
e o f
