Optimal - objective value -2.24604683
      0 rate(voice.a_d)                   8                       0
      1 rate(voice.b_d)                   6                       0
      2 gain(1,voice.a_d,1)               1             -0.50790634
      3 gain(1,voice.a_d,2)               2             -0.19244146
      4 gain(1,voice.a_d,3)               2            -0.061511708
      5 gain(1,voice.a_d,4)               2                       0
      6 gain(1,voice.b_d,1)               1             -0.44639463
      7 gain(1,voice.b_d,2)               2             -0.13092975
      8 gain(1,voice.b_d,3)               2                       0
      9 gain(1,voice.b_d,4)               0             0.061511708
     10 one                               1               1.2618595
     11 wrong_sense                       0                       1
     12 model_stamp                0.670241                       0
