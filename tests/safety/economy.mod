// Small, but with a macro, a local, a lead, a steady state to search for and priors.
@#define inertia = 0.25
var y p g;
varexo e u;
parameters beta kappa rho mu;
beta = 0.99; kappa = 0.125; rho = 0.6; mu = 1.5;

model;
  # gap = log(g/mu);
  gap = rho*log(g(-1)/mu) + e;
  y = @{inertia}*y(-1) + gap - 0.1*p(+1);
  p = beta*p(+1) + kappa*y + u;
end;

initval; g = 1.25; end;

shocks;
  var e; stderr 0.5;
  var u; stderr 0.25;
  corr e, u = 0.1;
  var p; stderr 0.05;
end;

varobs y p;

estimated_params;
  rho, beta_pdf, 0.6, 0.1;
  stderr e, inv_gamma_pdf, 0.5, 0.25;
end;

steady;
stoch_simul(order = 1, irf = 3);
calib_smoother(datafile = 'economy.csv');
