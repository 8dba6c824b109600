// The three-equation New Keynesian model.
//
// Equations (61)-(64) of David Murakami, "PhD Macroeconomics: The New Keynesian Model" (2024), at
// the calibration of Gali (2015), chapter 3. A period is a quarter, and every variable is a log
// deviation from the steady state.

var ygap (long_name='output gap')
    pi   (long_name='inflation')
    i    (long_name='nominal interest rate')
    rn   (long_name='natural rate of interest')
    y    (long_name='output')
    a    (long_name='technology')
    z    (long_name='preference shock')
    v    (long_name='policy disturbance');

varexo eps_a (long_name='technology')
       eps_z (long_name='preference')
       eps_v (long_name='policy');

parameters beta sigma varphi alpha epsilon theta phi_pi phi_y rho_a rho_z rho_v;

beta    = 0.99;
sigma   = 1;      // risk aversion
varphi  = 5;      // inverse Frisch elasticity
alpha   = 0.25;   // returns to labour are 1 - alpha
epsilon = 9;      // elasticity of demand
theta   = 0.75;   // share of prices that stay fixed each quarter
phi_pi  = 1.5;    // policy responses to inflation and output
phi_y   = 0.125;
rho_a   = 0.9;
rho_z   = 0.5;
rho_v   = 0.5;

model(linear);
  # curvature = sigma*(1 - alpha) + alpha + varphi;
  # psi_ya = (1 + varphi)/curvature;
  # Theta  = (1 - alpha)/(1 - alpha + alpha*epsilon);
  # lambda = (1 - theta)*(1 - beta*theta)/theta*Theta;
  # kappa  = lambda*curvature/(1 - alpha);

  [name='(61) IS curve']
  ygap = ygap(+1) - (i - pi(+1) - rn)/sigma;

  [name='(62) Phillips curve']
  pi = beta*pi(+1) + kappa*ygap;

  [name='(63) Taylor rule']
  i = phi_pi*pi + phi_y*y + v;

  [name='(64) natural rate']
  rn = -sigma*(1 - rho_a)*psi_ya*a + (1 - rho_z)*z;

  [name='output']
  y = ygap + psi_ya*a;

  a = rho_a*a(-1) + eps_a;
  z = rho_z*z(-1) + eps_z;
  v = rho_v*v(-1) + eps_v;
end;

shocks;
  var eps_a; stderr 0.01;
  var eps_z; stderr 0.005;
  var eps_v; stderr 0.0025;
end;

stoch_simul(order=1, irf=12) ygap pi i rn y;
