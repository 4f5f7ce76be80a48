// error: 2
new(0)
