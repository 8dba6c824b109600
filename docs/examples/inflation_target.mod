// The Federal Reserve's inflation target, 1959-2004, estimated from US data:
//
//     dsgekit run inflation_target.mod --report inflation_target.html
//
// This is the model of Peter N. Ireland, "Changes in the Federal Reserve's Inflation Target: Causes
// and Consequences" (2005), in linear form. The catalog's ireland_2005 has the nonlinear one. Here
// the target is a variable too. It is a random walk, so the filter starts diffuse. The
// estimates are the catalog model's. The log-likelihood is lower by 180 log(400), as inflation is
// in percent a year, and by log(2 pi)/2 for the diffuse period.

var target      (long_name='percent a year')
    inflation   (long_name='percent a year')
    output_gap  (long_name='percent')
    y           (long_name='output over technology')
    q           (long_name='efficient output over technology')
    lambda      (long_name='marginal utility of income')
    pi          (long_name='inflation less the target')
    r           (long_name='nominal interest rate less the target')
    pistar      (long_name='change in the target')
    gy          (long_name='output growth')
    rpi         (long_name='nominal interest rate less inflation')
    a e v;

varexo preference cost_push technology policy target_shock;

parameters z beta psi gamma alpha rho_pi rho_x rho_gy rho_a rho_e rho_v
           sig_a sig_e sig_z sig_v sig_pi delta_a delta_e delta_z;

// z and z/beta are the sample means of output growth and of the interest rate over inflation.
z = 1.004675037827;
beta = 0.999812780368;
psi = 0.1;

model(linear);
  # zt = sig_z*technology;
  # habit = z^2 + beta*gamma^2;

  [name='marginal utility']
  (z - gamma)*(z - beta*gamma)*lambda = gamma*z*(y(-1) + beta*y(+1) - zt) - habit*y
                                      + (z - gamma)*(z - beta*gamma*rho_a)*a;
  [name='bonds']
  lambda = lambda(+1) + r - pi(+1);

  [name='Phillips curve']
  (1 + beta*alpha)*pi = alpha*(pi(-1) - pistar) + beta*pi(+1) + psi*(a - lambda) - e;

  [name='efficient output']
  habit*q = gamma*z*(q(-1) + beta*q(+1) - zt) + beta*gamma*(z - gamma)*(1 - rho_a)*a;

  [name='policy rule']
  r = r(-1) + rho_pi*pi + rho_x*(y - q) + rho_gy*gy - pistar + v;

  [name='change in the target']
  pistar = delta_a*preference - delta_e*cost_push - delta_z*technology + sig_pi*target_shock;

  a = rho_a*a(-1) + sig_a*preference;
  e = rho_e*e(-1) + sig_e*cost_push;
  v = rho_v*v(-1) + sig_v*policy;

  gy = y - y(-1) + zt;
  rpi = r - pi;
  target = target(-1) + 400*pistar;
  inflation = target + 400*pi;
  output_gap = 100*(y - q);
end;

shocks;
  var preference = 1;
  var cost_push = 1;
  var technology = 1;
  var policy = 1;
  var target_shock = 1;
end;

varobs gy inflation rpi;

// Name, starting value, lower and upper bound.
estimated_params;
  gamma, 0.25, 0, 0.99;       // habit
  alpha, 0.1, 0, 1;           // indexation to past inflation
  rho_pi, 0.9, 0.001, 10;     // policy's responses to inflation, the gap and growth
  rho_x, 0.05, 0, 5;
  rho_gy, 0.25, 0, 5;
  rho_a, 0.9, 0, 0.9999;      // the shocks' persistence
  rho_e, 0.1, 0, 0.9999;
  rho_v, 0.1, 0, 0.9999;
  sig_a, 0.03, 0, 1;          // their sizes
  sig_e, 0.001, 0, 0.1;
  sig_z, 0.013, 0, 0.1;
  sig_v, 0.003, 0, 0.1;
  sig_pi, 0.0005, 0, 0.1;
  delta_a, 0.0002, 0, 0.1;    // the target's responses to them
  delta_e, 0.001, 0, 0.1;
  delta_z, 0.0002, 0, 0.1;
end;

estimation(datafile='inflation_target.csv', diffuse_filter, smoother, smoothed_state_uncertainty,
           forecast=20) target inflation output_gap;

shock_decomposition target inflation;

stoch_simul(order=1, irf=20, irf_shocks=(preference, cost_push, technology, policy), nofunctions,
            nomoments) target inflation output_gap;
