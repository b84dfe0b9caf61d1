=obj= 11
rate(d) 10
model_stamp 0.5
