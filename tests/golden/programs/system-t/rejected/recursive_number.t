// error: 2
fix x. x + 1
