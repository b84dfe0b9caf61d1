c Problem:    
c Rows:       1
c Columns:    2
c Non-zeros:  2
c Status:     OPTIMAL
c Objective:  obj = 3 (MAXimum)
c
s bas 1 2 f f 3
i 1 u 1.5 2
j 1 b 1.5 0
j 2 l 0 -1
e o f
