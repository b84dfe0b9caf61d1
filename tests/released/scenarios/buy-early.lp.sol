Optimal - objective value 16.00000000
      0 bought(first,ab)                     12                       0
      1 bought(second,ab)                    20                       0
      2 flow(first,a,ab,a)                   10                       0
      3 rate(first,d)                        10                       0
      4 flow(second,a,ab,a)                  20                       0
      5 rate(second,d)                       20                       1
      6 model_stamp                    0.787759                       0
