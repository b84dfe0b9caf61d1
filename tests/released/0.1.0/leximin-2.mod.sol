c Problem:    reports
c Rows:       9
c Columns:    8
c Non-zeros:  16
c Status:     OPTIMAL
c Objective:  objective = 3.000000003 (MAXimum)
c
s bas 9 8 f f 3.000000003
i 1 b 3.000000003 0
i 2 u 6 1
i 3 b 6 0
i 4 s -0 -1
i 5 s -0 -1
i 6 s -0 0
i 7 l -0 -1
i 8 l -0 -0
i 9 b 0.635163 0
j 1 l 2.999999997 -1
j 2 b 3.000000003 0
j 3 b 3.000000003 0
j 4 b 6 0
j 5 b 2.999999997 0
j 6 b 3.000000003 0
j 7 b 3.000000003 0
j 8 s 0.635163 0
e o f
