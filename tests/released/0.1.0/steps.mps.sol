Optimal - objective value -9.33333111
      0 rate(video)                        7                       0
      1 rate(voice)                        3                       0
      2 flow(a,ab,a)                      10                       0
      3 gain(1,video,1)                    6                       0
      4 gain(1,video,2)                   10             -0.49999967
      5 gain(1,video,3)              0.99999                       0
      6 reached(1,video,2)                 1               2.0000067
      7 gain(1,voice,1)                    2             -0.16666556
      8 gain(1,voice,2)                    1              -2.6666656
      9 gain(1,voice,3)                    0              0.13333444
     10 reached(1,voice,2)                 1                       0
     11 wrong_sense                        0                       1
     12 model_stamp                 0.861326                       0
