function best = best_time(work, count)
  % The least time of work(1), work(2) and so on, over two seconds.
  best = Inf;
  began = tic;
  calls = 0;
  while toc(began) < 2
    start = tic;
    work(mod(calls, count) + 1);
    best = min(best, toc(start));
    calls += 1;
  end
end
