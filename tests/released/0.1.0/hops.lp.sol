c Problem:    
c Rows:       23
c Columns:    22
c Non-zeros:  52
c Status:     OPTIMAL
c Objective:  objective = 1.9 (MAXimum)
c
s bas 23 22 f f 1.9
i 1 u 0 0.4
i 2 b 2 0
i 3 b 6.5 0
i 4 u 3 0.2
i 5 u 7 0.1
i 6 u 2 0.3
i 7 s 0 -0.3
i 8 s 0 -0.2
i 9 s 0 -0
i 10 s 0 -0.1
i 11 b 2.5 0
i 12 b 2.5 0
i 13 b 6.5 0
i 14 l 0 -0.1
i 15 l 0 -0.1
i 16 b 0 0
i 17 b 4 0
i 18 l 0 -0.1
i 19 l 0 -0.1
i 20 l 0 -0.1
i 21 b 4 0
i 22 l 0 -0.1
i 23 b 0.2495 0
j 1 b 2.5 0
j 2 b 2.5 0
j 3 b 6.5 0
j 4 b 0 0
j 5 b -0 0
j 6 b 2.5 0
j 7 l 0 0
j 8 l 0 -0.1
j 9 l 0 -0.1
j 10 b 2.5 0
j 11 b 2.5 0
j 12 l 0 2.77555756156289e-17
j 13 l 0 2.77555756156289e-17
j 14 l 0 -0.1
j 15 b 2.5 0
j 16 b 2 0
j 17 b 6.5 0
j 18 b 0.5 0
j 19 b 2.5 0
j 20 b 6.5 0
j 21 l 0 -0.2
j 22 s 0.2495 0
e o f
