// run: 9 8 7 => sum = 7; count = 0
// run: y=2 x3=1 => sum = 3; count = 2
#name total
#inputs y x3
#positions x3=3
#default 0
#outputs sum count
\(a, b). (a + b, a)
