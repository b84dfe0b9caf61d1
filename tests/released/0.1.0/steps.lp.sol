c Problem:    
c Rows:       10
c Columns:    12
c Non-zeros:  25
c Status:     INTEGER OPTIMAL
c Objective:  objective = 9.333331111 (MAXimum)
c
s mip 10 12 o 9.3333311111037
i 1 10
i 2 0
i 3 0
i 4 -2
i 5 0
i 6 0
i 7 0
i 8 -5
i 9 0
i 10 0.335022
j 1 9.99999999962142
j 2 0.99999
j 3 2
j 4 1
j 5 0
j 6 10
j 7 7
j 8 3
j 9 6
j 10 1
j 11 1
j 12 0.335022
e o f
