// Ireland (2004): the role of money in the monetary business cycle.
//
// Peter N. Ireland, "Money's Role in the Monetary Business Cycle", Journal of Money, Credit and
// Banking 36(6). This is the linear system of section 1.8 of the notes on that model, and the tags
// give its equation numbers. A period is a quarter, and every variable is a log deviation from
// the steady state. Real balances enter demand and marginal cost unless omega2 is zero.

var m  (long_name='real balances')
    r  (long_name='nominal interest rate')
    mu (long_name='money growth')
    y  (long_name='output')
    pi (long_name='inflation')
    a  (long_name='preference shock')
    e  (long_name='money demand shock')
    z  (long_name='technology');

varexo eps_a (long_name='preference')
       eps_e (long_name='money demand')
       eps_z (long_name='technology')
       eps_r (long_name='policy');

parameters omega1 omega2 psi gamma1 gamma2 gamma3 rho_r rho_y rho_pi rho_mu rho_a rho_e rho_z
           sig_a sig_e sig_z sig_r pi_ss r_ss implied_gamma3;

// The published estimates under the constraint omega2 = 0.25, as the Macroeconomic Model Data Base
// records them.
omega1 = 1;       // elasticity of intertemporal substitution
omega2 = 0.25;    // effect of real balances on the marginal utility of consumption
psi    = 0.1;     // slope of the Phillips curve
gamma1 = 0.0158;  // elasticities of money demand: to output,
gamma2 = 0.1251;  // to the interest rate,
gamma3 = 0.9977;  // and to its shock
rho_r  = 0.5481;  // policy responses to last quarter's interest rate, output, inflation and money
rho_y  = 0;
rho_pi = 0.568;
rho_mu = 0;
rho_a  = 0.9575;
rho_e  = 0.9867;
rho_z  = 0.9904;
sig_a  = 0.0187;
sig_e  = 0.0088;
sig_z  = 0.0098;
sig_r  = 0.0025;
pi_ss  = 1.0101;  // gross quarterly rates in the steady state
r_ss   = 1.0188;

// Set this to 1 to replace gamma3 by 1 - (r_ss - 1)*gamma2, as the theory implies.
implied_gamma3 = 0;

model(linear);
  # beta = pi_ss/r_ss;
  # shift = (1 - implied_gamma3)*gamma3 + implied_gamma3*(1 - (r_ss - 1)*gamma2);

  [name='(6) IS curve']
  y = y(+1) - omega1*(r - pi(+1)) + omega2*(m - m(+1)) - omega2*(e - e(+1)) + omega1*(a - a(+1));

  [name='(7) money demand']
  m = gamma1*y - gamma2*r + shift*e;

  [name='(11) Phillips curve']
  pi = beta*pi(+1) + psi*((y - omega2*(m - e))/omega1 - z);

  [name='(12) money growth']
  mu = m - m(-1) + pi;

  [name='(13) policy rule']
  r = rho_r*r(-1) + rho_y*y(-1) + rho_pi*pi(-1) + rho_mu*mu(-1) + sig_r*eps_r;

  [name='(2) preference shock']
  a = rho_a*a(-1) + sig_a*eps_a;

  [name='(3) money demand shock']
  e = rho_e*e(-1) + sig_e*eps_e;

  [name='(9) technology']
  z = rho_z*z(-1) + sig_z*eps_z;
end;

shocks;
  var eps_a = 1;
  var eps_e = 1;
  var eps_z = 1;
  var eps_r = 1;
end;

varobs y m pi r;

// Name, starting value, lower and upper bound.
estimated_params;
  omega2, 0.25,   0, 5;
  gamma1, 0.0158, 0, 5;
  gamma2, 0.1251, 0, 20;
  rho_r,  0.5481, 0, 1.5;
  rho_y,  0,      -1, 1;
  rho_pi, 0.568,  0, 5;
  rho_mu, 0,      -1, 1;
  rho_a,  0.9575, 0, 0.9999;
  rho_e,  0.9867, 0, 0.9999;
  rho_z,  0.9904, 0, 0.9999;
  sig_a,  0.0187, 0, 1;
  sig_e,  0.0088, 0, 1;
  sig_z,  0.0098, 0, 1;
  sig_r,  0.0025, 0, 1;
end;

stoch_simul(order=1, irf=20) y m pi r mu;
