// Ireland (2005): a New Keynesian model with a drifting inflation target.
//
// Peter N. Ireland, "Changes in the Federal Reserve's Inflation Target: Causes and Consequences",
// notes of January 2005. This is the stationary nonlinear system of section 1.7, and the tags give
// its equation numbers. A period is a quarter. Every variable is a natural logarithm, so 0.01 is
// one percent. Z is the level of technology and Pi* the inflation target.

var y       (long_name='output over Z')
    pi      (long_name='inflation over the target')
    r       (long_name='nominal interest rate over the target')
    q       (long_name='efficient output over Z')
    a       (long_name='preference shock')
    e       (long_name='cost-push shock, renormalised (a rise lowers inflation)')
    zt      (long_name='growth of technology')
    v       (long_name='transitory policy shock')
    pistar  (long_name='growth of the inflation target')
    lambda  (long_name='marginal utility of income times Z')
    gy      (long_name='output growth, less its mean')
    gpi     (long_name='change in inflation')
    gr      (long_name='change in the nominal interest rate')
    rpi     (long_name='nominal interest rate over inflation, less its mean')
    x       (long_name='output gap')
    c       (long_name='consumption over Z')
    th      (long_name='elasticity of demand');

varexo eps_a  (long_name='preference')
       eps_e  (long_name='cost push')
       eps_z  (long_name='technology')
       eps_v  (long_name='transitory policy')
       eps_pi (long_name='inflation target');

parameters z beta gamma alpha psi rho_pi rho_x rho_gy rho_a rho_e rho_v
           sig_a sig_e sig_z sig_v sig_pi delta_a delta_e delta_z theta;

// z and z/beta are the means of output growth and of R/Pi in US data, 1959Q3-2004Q2.
z       = 1.004675037827;
beta    = 0.999812780368;
psi     = 0.1;     // slope of the Phillips curve, (theta - 1)/phi
theta   = 6;       // mean elasticity of demand; given psi, it moves only the steady state

// The rest is a starting point for estimation, not an estimate.
gamma   = 0.25;    // habit
alpha   = 0.1;     // weight of past inflation, against the target, in indexation
rho_pi  = 0.9;     // policy responses to inflation, the gap and growth
rho_x   = 0.05;
rho_gy  = 0.25;
rho_a   = 0.9;     // persistence of the shocks
rho_e   = 0.1;
rho_v   = 0.1;
sig_a   = 0.03;    // their sizes; the paper's sigma_e is a reserved word in Dynare
sig_e   = 0.001;
sig_z   = 0.013;
sig_v   = 0.003;
sig_pi  = 0.0005;
delta_a = 0.0002;  // responses of the target; all zero makes it exogenous
delta_e = 0.001;
delta_z = 0.0002;

model;
  # phi = (theta - 1)/psi;

  // Inflation relative to the rate that costs nothing, now and next period.
  # drift      = exp(pi + alpha*(pistar - pi(-1)));
  # drift_next = exp(pi(+1) + alpha*(pistar(+1) - pi));

  [name='(1) resources']
  exp(y) = exp(c) + phi/2*(drift - 1)^2*exp(y);

  [name='(2) preference shock']
  a = rho_a*a(-1) + sig_a*eps_a;

  [name='(3) marginal utility']
  exp(lambda) = exp(a + zt)/(exp(zt + c) - gamma*exp(c(-1)))
              - beta*gamma*exp(a(+1))/(exp(zt(+1) + c(+1)) - gamma*exp(c));

  [name='(5) bonds']
  exp(lambda) = beta*exp(r + lambda(+1) - zt(+1) - pistar(+1) - pi(+1));

  [name='(7) cost-push shock']
  e = rho_e*e(-1) + sig_e*eps_e;

  [name='elasticity of demand']
  th = log(theta) + phi*e;

  [name='(9) technology']
  zt = log(z) + sig_z*eps_z;

  [name='(11) pricing']
  exp(th) - 1 = exp(th + a - lambda) - phi*(drift - 1)*drift
              + beta*phi*exp(lambda(+1) - lambda + y(+1) - y)*(drift_next - 1)*drift_next;

  [name='(12) output growth']
  gy = y - y(-1) + zt - log(z);

  [name='(13) change in inflation']
  gpi = pi - pi(-1) + pistar;

  [name='(14) change in the interest rate']
  gr = r - r(-1) + pistar;

  [name='(15) interest rate over inflation']
  rpi = r - pi - log(z/beta);

  [name='(16) efficient output']
  1 = exp(zt)/(exp(zt + q) - gamma*exp(q(-1)))
    - beta*gamma*exp(a(+1) - a)/(exp(zt(+1) + q(+1)) - gamma*exp(q));

  [name='(17) output gap']
  x = y - q;

  [name='(18) policy rule']
  r = r(-1) + rho_pi*pi + rho_x*(x - log((theta - 1)/theta)) + rho_gy*gy - pistar + v;

  [name='(19) inflation target']
  pistar = delta_a*eps_a - delta_e*eps_e - delta_z*eps_z + sig_pi*eps_pi;

  [name='(20) transitory policy shock']
  v = rho_v*v(-1) + sig_v*eps_v;
end;

// Section 1.8.
steady_state_model;
  a = 0; e = 0; v = 0; pi = 0; pistar = 0;
  gy = 0; gpi = 0; gr = 0; rpi = 0;
  zt = log(z);
  th = log(theta);
  r = log(z/beta);
  x = log((theta - 1)/theta);
  lambda = -x;
  q = log((z - beta*gamma)/(z - gamma));
  y = q + x;
  c = y;
end;

shocks;
  var eps_a = 1;
  var eps_e = 1;
  var eps_z = 1;
  var eps_v = 1;
  var eps_pi = 1;
end;

varobs gy gpi rpi;

// Name, starting value, lower and upper bound.
estimated_params;
  gamma,   0.25,   0,     0.99;
  alpha,   0.1,    0,     1;
  rho_pi,  0.9,    0.001, 10;
  rho_x,   0.05,   0,     5;
  rho_gy,  0.25,   0,     5;
  rho_a,   0.9,    0,     0.9999;
  rho_e,   0.1,    0,     0.9999;
  rho_v,   0.1,    0,     0.9999;
  sig_a,   0.03,   0,     1;
  sig_e,   0.001,  0,     0.1;
  sig_z,   0.013,  0,     0.1;
  sig_v,   0.003,  0,     0.1;
  sig_pi,  0.0005, 0,     0.1;
  delta_a, 0.0002, 0,     0.1;
  delta_e, 0.001,  0,     0.1;
  delta_z, 0.0002, 0,     0.1;
end;

stoch_simul(order=1, irf=20) y pi r x gy gpi rpi pistar;
