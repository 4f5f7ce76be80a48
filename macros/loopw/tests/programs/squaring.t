\n. rec(n, 65536, \i x. let () = print(i, x) in x * x)
