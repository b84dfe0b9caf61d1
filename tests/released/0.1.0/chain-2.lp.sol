c Problem:    
c Rows:       11
c Columns:    10
c Non-zeros:  21
c Status:     INTEGER OPTIMAL
c Objective:  objective = 25.9999976 (MINimum)
c
s mip 11 10 o 25.9999976
i 1 0
i 2 0
i 3 7.9999988
i 4 0
i 5 0
i 6 2.9999988
i 7 25.9999976
i 8 0
i 9 0
i 10 11.9999988
i 11 0.495625
j 1 1
j 2 7.9999988
j 3 4
j 4 4
j 5 7.9999988
j 6 7.9999988
j 7 2.9999988
j 8 6.9999988
j 9 5
j 10 0.495625
e o f
