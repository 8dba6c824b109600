// The nonlinear New Keynesian model with Rotemberg pricing and a money growth rule.
//
// From David Murakami, "PhD Macroeconomics: The New Keynesian Model" (2024), whose equation numbers
// are in the tags, at the calibration of Gali (2015), chapter 3. A period is a quarter, and every
// variable is a natural logarithm. Prices are not indexed to trend inflation.

var y      (long_name='output')
    c      (long_name='consumption')
    n      (long_name='hours')
    w      (long_name='real wage')
    mc     (long_name='real marginal cost')
    pi     (long_name='inflation')
    i      (long_name='nominal interest rate')
    mreal  (long_name='real balances')
    dm     (long_name='money growth')
    ygap   (long_name='output over its level with flexible prices')
    a      (long_name='technology')
    z      (long_name='preference shock');

varexo eps_a (long_name='technology')
       eps_z (long_name='preference')
       eps_m (long_name='money growth');

parameters beta sigma varphi varphi0 alpha epsilon psi eta Pi_ss rho_a rho_z rho_m;

beta    = 0.99;
sigma   = 1;      // risk aversion
varphi  = 5;      // inverse Frisch elasticity
varphi0 = 1;      // weight of hours in utility
alpha   = 0.25;   // returns to labour are 1 - alpha
epsilon = 9;      // elasticity of demand
eta     = 3.77;   // interest elasticity of money demand
Pi_ss   = 1;      // gross quarterly trend inflation
rho_a   = 0.9;
rho_z   = 0.5;
rho_m   = 0.5;

// The cost of changing prices that matches Calvo pricing with theta = 0.75 at first order:
// (epsilon - 1)*theta*(1 - alpha + alpha*epsilon) / ((1 - theta)*(1 - beta*theta)*(1 - alpha)).
psi = 372.8155339805824;

model;
  # markup = epsilon/(epsilon - 1);
  # curvature = sigma*(1 - alpha) + alpha + varphi;
  # discount = beta*exp(sigma*(c - c(+1)) + z(+1) - z);

  [name='(6) labour supply']
  exp(w) = varphi0*exp(varphi*n + sigma*c);

  [name='(7) Euler equation']
  1 = discount*exp(i - pi(+1));

  [name='(12) marginal cost']
  exp(mc) = exp(w - a + alpha/(1 - alpha)*(y - a))/(1 - alpha);

  [name='(76) resources']
  exp(c - y) = 1 - psi/2*(exp(pi) - 1)^2;

  [name='(10) production']
  y = a + (1 - alpha)*n;

  // The slides have a spurious factor 1 - alpha on marginal cost.
  [name='(74) pricing']
  psi*(exp(pi) - 1)*exp(pi) = 1 - epsilon + epsilon*exp(mc)
                            + psi*discount*(exp(pi(+1)) - 1)*exp(pi(+1) + y(+1) - y);

  [name='(32) output gap']
  ygap = y - ((1 - alpha)*log((1 - alpha)/(varphi0*markup)) + (1 + varphi)*a)/curvature;

  [name='(20) money demand']
  mreal = y - eta*i;

  [name='(56) money growth']
  dm = mreal - mreal(-1) + pi;

  [name='(21) money rule']
  dm = (1 - rho_m)*log(Pi_ss) + rho_m*dm(-1) + eps_m;

  a = rho_a*a(-1) + eps_a;
  z = rho_z*z(-1) + eps_z;
end;

steady_state_model;
  a = 0; z = 0;
  pi = log(Pi_ss);
  dm = pi;
  i  = pi - log(beta);
  degree = sigma*(1 - alpha) + alpha + varphi;
  kept = log(1 - psi/2*(Pi_ss - 1)^2);
  mc = log((epsilon - 1 + psi*(1 - beta)*(Pi_ss - 1)*Pi_ss)/epsilon);
  y  = (1 - alpha)*(mc + log((1 - alpha)/varphi0) - sigma*kept)/degree;
  c  = y + kept;
  n  = y/(1 - alpha);
  w  = log(varphi0) + varphi*n + sigma*c;
  mreal = y - eta*i;
  ygap  = y - (1 - alpha)*log((1 - alpha)*(epsilon - 1)/(varphi0*epsilon))/degree;
end;

shocks;
  var eps_a; stderr 0.01;
  var eps_z; stderr 0.005;
  var eps_m; stderr 0.0025;
end;

stoch_simul(order=1, irf=12) y ygap pi i n w mreal dm;
