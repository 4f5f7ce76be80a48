λn. rec(n, 0, λi. λr. succ(succ(r)))
