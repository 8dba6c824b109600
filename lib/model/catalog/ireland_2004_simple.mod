// Ireland (2004), simplified: three equations, with no role for money.
//
// The simplified version in the notes on Peter N. Ireland, "Money's Role in the Monetary Business
// Cycle": logarithmic utility, which is separable in money, and a Taylor rule in current output and
// inflation. A period is a quarter, and every variable is a log deviation from the steady state.

var y  (long_name='output')
    pi (long_name='inflation')
    r  (long_name='nominal interest rate')
    z  (long_name='technology')
    a  (long_name='preference shock')
    v  (long_name='policy disturbance');

varexo eps_z (long_name='technology')
       eps_a (long_name='preference')
       eps_u (long_name='policy');

parameters beta psi rho_y rho_pi rho_z rho_a rho_v sig_z sig_a sig_u;

// The notes give no numbers; these are conventional ones.
beta   = 0.99;
psi    = 0.1;    // slope of the Phillips curve, (theta - 1)/phi
rho_y  = 0.125;  // policy responses to output and inflation
rho_pi = 1.5;
rho_z  = 0.95;
rho_a  = 0.9;
rho_v  = 0.5;
sig_z  = 0.01;
sig_a  = 0.02;
sig_u  = 0.0025;

model(linear);
  [name='IS curve']
  y = y(+1) - (r - pi(+1)) + a - a(+1);

  [name='Phillips curve']
  pi = beta*pi(+1) + psi*(y - z);

  [name='Taylor rule']
  r = rho_y*y + rho_pi*pi + v;

  z = rho_z*z(-1) + sig_z*eps_z;
  a = rho_a*a(-1) + sig_a*eps_a;
  v = rho_v*v(-1) + sig_u*eps_u;
end;

shocks;
  var eps_z = 1;
  var eps_a = 1;
  var eps_u = 1;
end;

stoch_simul(order=1, irf=20) y pi r;
