// The nonlinear New Keynesian model with Calvo pricing and a Taylor rule.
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
    z      (long_name='preference shock')
    pistar (long_name='reset price over the previous price level')
    vp     (long_name='price dispersion')
    x1     (long_name='discounted costs of a firm that resets its price')
    x2     (long_name='discounted revenues of a firm that resets its price')
    v      (long_name='policy disturbance');

varexo eps_a (long_name='technology')
       eps_z (long_name='preference')
       eps_v (long_name='policy');

parameters beta sigma varphi varphi0 alpha epsilon theta eta Pi_ss rho_a rho_z rho_v phi_pi phi_y;

beta    = 0.99;
sigma   = 1;      // risk aversion
varphi  = 5;      // inverse Frisch elasticity
varphi0 = 1;      // weight of hours in utility
alpha   = 0.25;   // returns to labour are 1 - alpha
epsilon = 9;      // elasticity of demand
theta   = 0.75;   // share of prices that stay fixed each quarter
eta     = 3.77;   // interest elasticity of money demand
Pi_ss   = 1;      // gross quarterly trend inflation
rho_a   = 0.9;
rho_z   = 0.5;
rho_v   = 0.5;
phi_pi  = 1.5;    // policy responses to inflation and output
phi_y   = 0.125;

model;
  # markup = epsilon/(epsilon - 1);
  # curvature = sigma*(1 - alpha) + alpha + varphi;
  # b = alpha*epsilon/(1 - alpha);
  # discount = beta*exp(sigma*(c - c(+1)) + z(+1) - z);

  [name='(6) labour supply']
  exp(w) = varphi0*exp(varphi*n + sigma*c);

  [name='(7) Euler equation']
  1 = discount*exp(i - pi(+1));

  [name='(12) marginal cost']
  exp(mc) = exp(w - a + alpha/(1 - alpha)*(y - a))/(1 - alpha);

  [name='(22) resources']
  c = y;

  [name='(24) production']
  y = a + (1 - alpha)*n - vp;

  [name='(25) price level']
  exp((1 - epsilon)*pi) = (1 - theta)*exp((1 - epsilon)*pistar) + theta;

  [name='(26) price dispersion']
  exp((vp - epsilon*pi)/(1 - alpha))
    = (1 - theta)*exp(-epsilon*pistar/(1 - alpha)) + theta*exp(vp(-1)/(1 - alpha));

  [name='(27) reset price']
  (1 + b)*(pistar - pi) = log(markup) + x1 - x2;

  // The slides leave the preference shock out of these two.
  [name='(48) discounted costs']
  exp(x1) = exp(z - sigma*c + y + mc) + theta*beta*exp((epsilon + b)*pi(+1) + x1(+1));

  [name='(49) discounted revenues']
  exp(x2) = exp(z - sigma*c + y) + theta*beta*exp((epsilon - 1)*pi(+1) + x2(+1));

  [name='(32) output gap']
  ygap = y - ((1 - alpha)*log((1 - alpha)/(varphi0*markup)) + (1 + varphi)*a)/curvature;

  [name='(20) money demand']
  mreal = y - eta*i;

  [name='(56) money growth']
  dm = mreal - mreal(-1) + pi;

  [name='(60) Taylor rule']
  i = log(Pi_ss/beta) + phi_pi*(pi - log(Pi_ss)) + phi_y*(y - steady_state(y)) + v;

  v = rho_v*v(-1) + eps_v;
  a = rho_a*a(-1) + eps_a;
  z = rho_z*z(-1) + eps_z;
end;

steady_state_model;
  a = 0; z = 0; v = 0;
  pi = log(Pi_ss);
  dm = pi;
  i  = pi - log(beta);
  degree = sigma*(1 - alpha) + alpha + varphi;
  power  = epsilon/(1 - alpha);
  keep1  = 1 - theta*beta*Pi_ss^power;
  keep2  = 1 - theta*beta*Pi_ss^(epsilon - 1);
  pistar = log((Pi_ss^(1 - epsilon) - theta)/(1 - theta))/(1 - epsilon);
  vp = epsilon*(pi - pistar) + (1 - alpha)*log((1 - theta)/(1 - theta*Pi_ss^power));
  mc = (1 + alpha*power)*(pistar - pi) + log((epsilon - 1)/epsilon*keep1/keep2);
  y  = ((1 - alpha)*(mc + log((1 - alpha)/varphi0)) - varphi*vp)/degree;
  c  = y;
  n  = (y + vp)/(1 - alpha);
  x1 = (1 - sigma)*y + mc - log(keep1);
  x2 = (1 - sigma)*y - log(keep2);
  w  = log(varphi0) + varphi*n + sigma*c;
  mreal = y - eta*i;
  ygap  = y - (1 - alpha)*log((1 - alpha)*(epsilon - 1)/(varphi0*epsilon))/degree;
end;

shocks;
  var eps_a; stderr 0.01;
  var eps_z; stderr 0.005;
  var eps_v; stderr 0.0025;
end;

stoch_simul(order=1, irf=12) y ygap pi i n w mreal dm;
