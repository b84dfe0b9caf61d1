Optimal - objective value -11.00000000
      0 rate(long)                   3                       1
      1 rate(left)                   3                       0
      2 rate(right)                 11                       0
      3 flow(a,ab,a)                 6                       0
      4 flow(a,bc,b)                 3                       0
      5 flow(b,bc,b)                11                       0
      6 wrong_sense                  0                       1
      7 model_stamp           0.486308                       0
