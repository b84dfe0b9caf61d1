c Problem:    
c Rows:       9
c Columns:    8
c Non-zeros:  17
c Status:     OPTIMAL
c Objective:  objective = 3 (MAXimum)
c
s bas 9 8 f f 3
i 1 u 6 0.5
i 2 b 6 0
i 3 s 0 -0.5
i 4 s 0 -0.5
i 5 s 0 -0
i 6 l 0 -0.5
i 7 l 0 -0.5
i 8 l 0 -0
i 9 b 0.80353 0
j 1 b 3 0
j 2 b 6 0
j 3 b 3 0
j 4 b 3 0
j 5 b 3 0
j 6 b 3 0
j 7 b 3 0
j 8 s 0.80353 0
e o f
