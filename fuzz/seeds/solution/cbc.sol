Optimal - objective value 2.50000000
      0 limit                1.5                       1
      0 a                      1                       1
      1 b                    0.5                       0
