function time_resol()
  global M_ options_ oo_
  printf('timing %g 0 resol\n', best_time(@(unused) resol(0, M_, options_, oo_), 1));
end
