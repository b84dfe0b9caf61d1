c Problem:    reports
c Rows:       24
c Columns:    22
c Non-zeros:  67
c Status:     OPTIMAL
c Objective:  objective = 1.9 (MAXimum)
c
s bas 24 22 f f 1.9
i 1 b 1.9 0
i 2 u -0 0.4
i 3 b 2 0
i 4 b 6.5 0
i 5 u 3 0.2
i 6 u 7 0.1
i 7 u 2 0.3
i 8 s -0 -0.3
i 9 s -0 -0.2
i 10 s -0 -0
i 11 s -0 -0.1
i 12 b 2.5 0
i 13 b 2.5 0
i 14 b 6.5 0
i 15 l -0 -0.1
i 16 l -0 -0.1
i 17 b 0 0
i 18 b 4 0
i 19 l -0 -0.1
i 20 l -0 -0.1
i 21 l -0 -0.1
i 22 b 4 0
i 23 l -0 -0.1
i 24 b 0.129469 0
j 1 b 2.5 0
j 2 b 2.5 0
j 3 b 6.5 0
j 4 b 0 0
j 5 b 2 0
j 6 b 0.5 0
j 7 b 2.5 0
j 8 b 6.5 0
j 9 l 0 -0.2
j 10 b 6.5 0
j 11 b 0 0
j 12 b 2.5 0
j 13 b 2.5 0
j 14 l 0 0
j 15 l 0 -0.1
j 16 l 0 -0.1
j 17 b 2.5 0
j 18 l 0 2.77555756156289e-17
j 19 l 0 2.77555756156289e-17
j 20 l 0 -0.1
j 21 b 2.5 0
j 22 s 0.129469 0
e o f
